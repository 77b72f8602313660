using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Layout;
using StatArb.Core.Data.Reading.Vendors;

namespace StatArb.Core.Data.Reading;

/// <summary>The series of one source, in order of appearance, and which of them a column or a row belongs to.</summary>
internal sealed class SeriesIndex(Source source, TableLayout layout)
{
    private readonly Dictionary<string, Series> _byName = new(StringComparer.Ordinal);

    public List<Series> All { get; } = [];

    /// <summary>The series of a name in the header.</summary>
    public Series Named(string name, int? line, int column) => Find(source.CheckTicker(name, line, column), null, line);

    /// <summary>The series of a row in a long table, whose date has this id.</summary>
    public Series Of(Row row, int tickers, int dateId)
    {
        if (layout.IdColumns.Count > 0)
        {
            return Identified(row, tickers, dateId);
        }

        if (layout.SeriesColumn is { } codes && !Vendor.IsOrdinaryShare(row[codes]))
        {
            const string Message = "A series other than ordinary shares was added to its ticker, as in ABC-N1.";
            source.Note(DataFindingKind.Convention, Message);
            return Named($"{source.TickerIn(row, tickers)}-{row[codes]}", row.Line, tickers);
        }

        var isKnown = _byName.TryGetBySpan(row[tickers], out var series);
        return isKnown ? series! : Find(source.TickerIn(row, tickers), null, row.Line);
    }

    /// <summary>A code with the zeros that a spreadsheet dropped, and without the .0 that pandas added.</summary>
    private static string Restored(ReadOnlySpan<char> code, int digits) =>
        (code is [_, .., '.', '0'] ? code[..^2] : code).ToString().PadLeft(digits, '0');

    private Series Identified(Row row, int tickers, int dateId)
    {
        var ids = layout.IdColumns;
        var code = Restored(source.TickerIn(row, ids[0]), 0);
        var id = ids.Count > 1 ? $"{Restored(code, 6)}-{Restored(row[ids[1]], 2)}" : code;
        var series = Find(code, id, row.Line);
        var isAsBefore = series.Names.Count > 0 && row[tickers].SequenceEqual(series.Names[^1].Ticker);

        // NA is a ticker, but R writes it, as SAS writes a point, for the days on which a security has none.
        var isUnnamed = row[tickers] is "" or "." || (row[tickers] is "NA" && series.Names.Count > 0);
        if (tickers != ids[0] && !isAsBefore && !isUnnamed)
        {
            series.Names.Add((source.TickerIn(row, tickers), dateId));
        }

        return series;
    }

    private Series Find(string ticker, string? id, int? line)
    {
        if (!_byName.TryGetValue(id ?? ticker, out var series))
        {
            source.CheckLimit(All.Count + 1, Limits.Tickers, "tickers", line);
            series = new(ticker, id);
            _byName[id ?? ticker] = series;
            All.Add(series);
        }

        return series;
    }
}

using System.Runtime.CompilerServices;
using StatArb.Core.Data.Reading.Bytes;
using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Layout;

namespace StatArb.Core.Data.Reading;

/// <summary>
/// The one path from rows of cells to values by date and ticker, for every format. It reads each row once.
/// </summary>
internal sealed class BodyReader
{
    private readonly TableStart _start;
    private readonly TableLayout _layout;
    private readonly ValueReader _values;
    private readonly RowRules _rules;
    private readonly Dictionary<string, Series> _byName = new(StringComparer.Ordinal);
    private readonly Dictionary<Series, string> _permanentIds = [];
    private readonly Target[][] _targets;

    public BodyReader(Source source, TableStart start)
    {
        var headings = new ColumnHeadings(source, start);
        _layout = new LayoutDetector(source, start, headings).Decide();
        (Source, _start, Dates) = (source, start, new(source));
        _values = new(source, _layout.NegativeIsQuote);
        _rules = new(source, start, headings, _layout);
        _targets = new Target[_layout.Blocks.Count][];
        for (var i = 0; i < _targets.Length; i++)
        {
            _targets[i] =
            [
                .. _layout
                    .Blocks[i]
                    .Values.ConvertAll(value => new Target(
                        value.Index,
                        _layout.TickerColumn is null ? SeriesOf(value.Ticker, headings.Line, value.Index) : null
                    )),
            ];
        }
    }

    public Source Source { get; }

    public DateConvention Dates { get; }

    /// <summary>The values by the ids of <see cref="Dates"/>, with the tickers in order of appearance.</summary>
    public List<Series> Series { get; } = [];

    /// <summary>How many values repeated an earlier one of their date and ticker.</summary>
    public long Repeats { get; private set; }

    public bool IsNamedBySource => _layout.IsNamedBySource;

    /// <summary>The line and column of a value, where they can be told without having been kept.</summary>
    public (int? Line, int? Column) PlaceOf(string ticker, int id) =>
        _layout is { TickerColumn: null, Blocks: [var block] }
            ? (Dates.LineOf(id), block.Values.Find(value => value.Ticker == ticker)?.Index)
            : (null, null);

    public BodyReader ReadRows()
    {
        foreach (var row in _start.Sample)
        {
            foreach (var target in _targets[0])
            {
                _values.Observe(row, target.Column);
            }
        }

        _start.Sample.ForEach(_values.ObserveAll);
        foreach (var row in _start.Body())
        {
            ReadRow(row);
        }

        _rules.Finish();
        _values.Finish();
        return this;
    }

    private void ReadRow(Row row)
    {
        var isData = false;
        var undated = -1;
        for (var i = 0; i < _targets.Length; i++)
        {
            var dateColumn = _layout.Blocks[i].DateColumn;
            var id = Dates.Identify(row, dateColumn);
            if (id < 0)
            {
                // A block may end before its neighbours.
                undated = _targets.Length > 1 && IsEmptyBlock(row, i) ? undated : dateColumn;
                continue;
            }

            if (!isData)
            {
                _rules.CheckData(row);
                isData = true;
            }

            // CRSP has rows with neither ticker nor price before a listing.
            if (_layout.TickerColumn is { } named && row[named.Index].IsEmpty && HasNoValues(row, i))
            {
                continue;
            }

            var series = _layout.TickerColumn is { } tickers ? SeriesIn(row, tickers.Index) : null;
            if ((long)Dates.Count * Series.Count > Limits.Cells)
            {
                throw Source.PastLimit(row.Line, Limits.Cells, "cells, dates times tickers");
            }

            ReadValues(row, id, _targets[i], series);
        }

        if (!isData)
        {
            _rules.Skip(row);
        }
        else if (undated >= 0)
        {
            throw _start.NotADate(row, undated);
        }
        else if (_values.NeedsClue)
        {
            _values.ObserveAll(row);
        }
    }

    private bool IsEmptyBlock(Row row, int block) =>
        _values.IsMissing(row[_layout.Blocks[block].DateColumn]) && HasNoValues(row, block);

    private bool HasNoValues(Row row, int block) =>
        Array.TrueForAll(_targets[block], target => _values.IsMissing(row[target.Column]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadValues(Row row, int id, Target[] targets, Series? ofRow)
    {
        foreach (var target in targets)
        {
            var series = ofRow ?? target.Series!;
            var value = _values.Read(row, target.Column, series, id);
            if (double.IsNaN(value))
            {
                continue;
            }

            ref var kept = ref series[id];
            if (!double.IsNaN(kept))
            {
                Repeats += kept == value ? 1 : throw Conflict(row, target.Column, series, id, value);
            }

            kept = value;
        }
    }

    private PriceFileException Conflict(Row row, int column, Series series, int id, double value)
    {
        var sameRow = Dates.LineOf(id) == row.Line;
        var where =
            sameRow ? "in another column of this name"
            : _layout.TickerColumn is null ? $"on line {Dates.LineOf(id)}"
            : "on an earlier line";
        return Source.Error(
            row.Line,
            column,
            $"{Source.Quote(series.Ticker)} has conflicting {Source.Value}s "
                + $"for the date {Source.Quote(row[_start.DateColumn])}: "
                + $"{Source.Number(value)} here, and {Source.Number(series[id])} {where}. A ticker has one {Source.Value} a day.",
            !sameRow && (_layout.TickerColumn is not null || _layout.IsNamedBySource)
                ? nameof(PriceFileOptions.TickerColumn)
                : null
        );
    }

    private Series SeriesIn(Row row, int column)
    {
        var name = row[column];
        if (name.IsEmpty)
        {
            throw Source.Error(row.Line, column, "the ticker is missing.", nameof(PriceFileOptions.TickerColumn));
        }

        // An apostrophe keeps a code's leading zeros in a spreadsheet.
        name = name is ['\'', _, ..] && !name[1..].ContainsAnyExceptInRange('0', '9') ? name[1..] : name;

        // A share moves between these series as its trading is restricted, and keeps its history.
        if (
            _layout.SeriesColumn is { } codes
            && row[codes.Index] is not ("" or "EQ" or "BE" or "BZ" or "SM" or "ST" or "SZ")
        )
        {
            Source.Note(
                DataFindingKind.Convention,
                "A series other than ordinary shares was added to its ticker, as in ABC-N1."
            );
            name = $"{name}-{row[codes.Index]}";
        }

        if (!_byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var series))
        {
            series = SeriesOf(name.Length == row[column].Length ? row.Text(column) : name.ToString(), row.Line, column);
        }

        if (_layout.IdColumn is { } ids)
        {
            var known = _permanentIds.GetValueOrDefault(series) ?? (_permanentIds[series] = row.Text(ids.Index));
            if (!row[ids.Index].SequenceEqual(known))
            {
                throw Source.Error(
                    row.Line,
                    ids.Index,
                    $"{Source.Quote(series.Ticker)} stands for two securities, {Source.Quote(known)} and {Source.Quote(row[ids.Index])}. "
                        + $"Take {ids.Label} for the tickers.",
                    nameof(PriceFileOptions.TickerColumn)
                );
            }
        }

        return series;
    }

    private Series SeriesOf(string name, int? line, int column)
    {
        var ticker = CsvText.Unguard(name).ToString();
        if (ticker.Length > Limits.NameLength)
        {
            throw Source.PastLimit(line, Limits.NameLength, "characters in a ticker");
        }

        if (string.IsNullOrWhiteSpace(ticker) || TextEncoding.IsGarbled(ticker, Source))
        {
            var reason =
                $"the name {Source.Quote(ticker)} is damaged, or in another encoding, "
                + "such as gbk, big5, shift_jis, euc-kr or windows-1251.";
            throw Source.Error(line, column, reason, nameof(PriceFileOptions.Encoding));
        }

        if (!_byName.TryGetValue(ticker, out var series))
        {
            _byName[ticker] = series =
                Series.Count < Limits.Tickers ? new(ticker) : throw Source.PastLimit(line, Limits.Tickers, "tickers");
            Series.Add(series);
        }

        return series;
    }

    /// <summary>A column of values, and where they go unless the row says.</summary>
    private sealed record Target(int Column, Series? Series);
}

using StatArb.Core.Data.Reading.Dates;

namespace StatArb.Core.Data.Reading;

/// <summary>Joins what was read from each source by security and trading day.</summary>
internal sealed class SourceJoin
{
    private readonly Dictionary<int, int> _rowsByDay = [];
    private readonly Dictionary<(string? Id, string? Ticker), Series> _bySecurity = [];
    private readonly TradingDays _tradingDays = new();
    private readonly List<(BodyReader Part, Stamp[] Stamps)> _waiting = [];

    /// <summary>The day number of each row id, in order of appearance.</summary>
    public List<int> Days { get; } = [];

    public List<Series> Series { get; } = [];

    public List<Source> Sources { get; } = [];

    public void Add(BodyReader part)
    {
        Sources.Add(part.Source);
        foreach (var series in part.Series.Where(series => !_bySecurity.ContainsKey(Key(series))))
        {
            Series.Add(new(series.Ticker, series.Id));
            _bySecurity[Key(series)] = Series[^1];
        }

        part.Source.CheckLimit(Series.Count, Limits.Tickers, "tickers");
        var stamps = part.Dates.Resolve();
        _tradingDays.Remember(stamps);
        if (TradingDays.NeedsOthers(stamps))
        {
            _waiting.Add((part, stamps));
        }
        else
        {
            Merge(part, stamps);
        }
    }

    public void Finish() => _waiting.ForEach(waiting => Merge(waiting.Part, waiting.Stamps));

    private static (string? Id, string? Ticker) Key(Series series) =>
        (series.Id, series.Id is null ? series.Ticker : null);

    private int RowOf(int day)
    {
        if (_rowsByDay.TryAdd(day, Days.Count))
        {
            Days.Add(day);
        }

        return _rowsByDay[day];
    }

    private void Merge(BodyReader part, Stamp[] stamps)
    {
        var rows = Array.ConvertAll(_tradingDays.Of(stamps, part.Source), RowOf);
        part.Source.CheckLimit((long)Series.Count * Days.Count, Limits.Cells, "cells, dates times tickers");
        var keepsRows = rows.SequenceEqual(Enumerable.Range(0, rows.Length)) && !part.Source.Request.TakesLastOfDay;
        foreach (var series in part.Series)
        {
            var joined = _bySecurity[Key(series)];
            joined.IsAdjusted &= series.IsAdjusted;
            joined.Names.AddRange(series.Names.Select(name => (name.Ticker, rows[name.Row])));
            for (var field = 0; field < series.Fields.Length; field++)
            {
                if (keepsRows && joined.Fields[field] is null)
                {
                    joined.Fields[field] = series.Fields[field];
                }
                else if (series.Fields[field] is { } values)
                {
                    Copy(values, joined[(Field)field], series.Ticker);
                }
            }
        }

        void Copy(SparseColumn values, SparseColumn target, string ticker)
        {
            target.Repeats += values.Repeats;
            for (var id = 0; id < rows.Length; id++)
            {
                var time = values.Times?[id] - stamps[id].Second + stamps[id].Instant;
                if (double.IsNaN(values[id]) || target.TryAdd(rows[id], values[id], time))
                {
                    continue;
                }

                var (line, column) = part.PlaceOf(ticker, id);
                bool IsEarlierBar(int other) =>
                    rows[other] == rows[id]
                    && stamps[other].Instant != stamps[id].Instant
                    && !double.IsNaN(values[other]);
                var reason =
                    $"{Source.Quote(ticker)} has conflicting {part.Source.Noun}s for "
                    + $"{DateOnly.FromDayNumber(Days[rows[id]]):O}: {Source.Number(values[id])} here, and "
                    + $"{Source.Number(target[rows[id]])} in an earlier {(Sources.Count > 1 ? "file" : "row")}.";
                throw time is null && Enumerable.Range(0, id).Any(IsEarlierBar)
                    ? part.Source.Intraday(line, column, ticker)
                    : part.Source.Error(line, column, reason);
            }
        }
    }
}

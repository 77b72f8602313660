using System.Runtime.CompilerServices;
using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Dates;
using StatArb.Core.Data.Reading.Layout;

namespace StatArb.Core.Data.Reading;

/// <summary>Turns the rows of a source, in any format, into values by date and ticker, in one pass.</summary>
internal sealed class BodyReader
{
    private readonly TableStart _start;
    private readonly TableLayout _layout;
    private readonly ValueReader _values;
    private readonly RowRules _rules;
    private readonly SeriesIndex _series;
    private readonly Target[][] _targetsByBlock;

    public BodyReader(Source source, TableStart start)
    {
        var headings = new ColumnHeadings(source, start);
        Source = source;
        Dates = new(source);
        _start = start;
        _layout = new LayoutDetector(source, start, headings).Decide();
        _values = new(source);
        _rules = new(source, start, headings, _layout);
        _series = new(source, _layout);
        Series? SeriesOf(ValueColumn column) =>
            _layout.TickerColumn is null ? _series.Named(column.Ticker, headings.Line, column.Index) : null;
        Target[] TargetsOf(Block block) => [.. block.Values.Select(column => new Target(column, SeriesOf(column)))];
        _targetsByBlock = [.. _layout.Blocks.Select(TargetsOf)];
    }

    public Source Source { get; }

    public DateConvention Dates { get; }

    /// <summary>The values, by the ids of <see cref="Dates"/>.</summary>
    public List<Series> Series => _series.All;

    public bool IsNamedBySource => _layout.IsNamedBySource;

    /// <summary>The line and column of a value, where they can be told without having been kept.</summary>
    public (int? Line, int? Column) PlaceOf(string ticker, int id) =>
        _layout is { TickerColumn: null, Blocks: [var block] }
            ? (Dates.LineOf(id), block.Values.Find(value => value.Ticker == ticker)?.Index)
            : (null, null);

    public void ReadRows()
    {
        _start.Sample.ForEach(row => _layout.Blocks[0].Values.ForEach(value => _values.Observe(row, value.Index)));
        _start.Sample.ForEach(_values.ObserveAll);
        foreach (var row in _start.Body())
        {
            ReadRow(row);
        }

        _values.Finish();
        foreach (var targets in _targetsByBlock.SelectMany(block => block).GroupBy(target => target.Series))
        {
            var columns = targets.Select(target => target.Column).ToList();
            var filled = targets.Key is null ? Series : [targets.Key];
            filled.ForEach(series => FieldChoice.Settle(series, columns, Source));
        }

        _rules.Finish();
    }

    private void ReadRow(Row row)
    {
        var isData = false;
        int? undatedColumn = null;
        for (var i = 0; i < _targetsByBlock.Length; i++)
        {
            var block = _layout.Blocks[i];
            var id = Dates.Identify(row, block.DateColumn, i == 0 ? _layout.TimeColumn : null);
            if (id < 0)
            {
                // A block may end before its neighbours.
                var hasEnded = Source.IsMissing(row[block.DateColumn]) && HasNoValues(row, block);
                undatedColumn = hasEnded ? undatedColumn : block.DateColumn;
                continue;
            }

            if (!isData)
            {
                _rules.CheckData(row);
                isData = true;
            }

            // CRSP has rows with neither ticker nor price before a listing.
            if (_layout.TickerColumn is { } named && row[named].IsEmpty && HasNoValues(row, block))
            {
                continue;
            }

            var series = _layout.TickerColumn is { } tickers ? _series.Of(row, tickers, id) : null;
            Source.CheckLimit((long)Dates.Count * Series.Count, Limits.Cells, "cells, dates times tickers", row.Line);
            ReadValues(row, id, _targetsByBlock[i], series);
        }

        if (!isData)
        {
            _rules.Skip(row);
        }
        else if (undatedColumn is { } column)
        {
            throw Source.NotADate(row, column);
        }
        else if (_values.NeedsClue)
        {
            _values.ObserveAll(row);
        }
    }

    private bool HasNoValues(Row row, Block block) => block.Values.All(value => Source.IsMissing(row[value.Index]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadValues(Row row, int id, Target[] targets, Series? ofRow)
    {
        double? time = Source.Request.TakesLastOfDay ? Dates.LatestSecond : null;
        foreach (var target in targets)
        {
            var store = target.Store ?? ofRow![target.Column.Field];
            var value = _values.Read(row, target.Column, store, id);
            if (!double.IsNaN(value) && !store.TryAdd(id, value, time))
            {
                throw Conflict(row, target.Column, ofRow ?? target.Series!, id, value);
            }
        }
    }

    private PriceFileException Conflict(Row row, ValueColumn column, Series series, int id, double value)
    {
        if (Dates.LatestSecond != Dates.SecondOf(id) && !Source.Request.TakesLastOfDay)
        {
            return Source.Intraday(row.Line, column.Index, series.Ticker);
        }

        var isSameRow = Dates.LineOf(id) == row.Line;
        var earlier = _layout.TickerColumn is null ? $"on line {Dates.LineOf(id)}" : "on an earlier line";
        var reason =
            $"{Source.Quote(series.Ticker)} has conflicting {Source.Noun}s for the date "
            + $"{Source.Quote(row[_start.DateColumn])}: {Source.Number(value)} here, and "
            + $"{Source.Number(series[column.Field][id])} {(isSameRow ? "in another column of this name" : earlier)}. "
            + $"A ticker has one {Source.Noun} a day.";
        var mayMixTickers = !isSameRow && series.Id is null && (_layout.TickerColumn is not null || IsNamedBySource);
        return Source.Error(row.Line, column.Index, reason, mayMixTickers ? Option.TickerColumn : null);
    }

    /// <summary>A column of values, and where they go unless the row says.</summary>
    private sealed record Target(ValueColumn Column, Series? Series)
    {
        public SparseColumn? Store { get; } = Series?[Column.Field];
    }
}

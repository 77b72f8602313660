using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;
using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Numerics;

namespace StatArb.Core.Data.Reading;

/// <summary>Joins what was read from each source into one table, with its dates in order.</summary>
internal sealed class TableBuilder
{
    private readonly Dictionary<long, int> _idsByDay = [];
    private readonly List<int> _days = [];
    private readonly Dictionary<string, Series> _byTicker = new(StringComparer.Ordinal);
    private readonly List<Series> _series = [];
    private readonly List<Source> _sources = [];
    private readonly List<DataFinding> _notes = [];
    private long _repeats;

    public void Note(DataFindingKind kind, string message) => _notes.Add(new(kind, null, null, message));

    public void Add(BodyReader part)
    {
        var ids = part.Dates.Resolve();
        var sameIds = true;
        for (var i = 0; i < ids.Length; i++)
        {
            if (!_idsByDay.TryGetValue(ids[i], out var id))
            {
                _idsByDay[ids[i]] = id = _days.Count;
                _days.Add(ids[i]);
            }

            ids[i] = id;
            sameIds &= id == i;
        }

        foreach (var series in part.Series)
        {
            if (!_byTicker.TryGetValue(series.Ticker, out var target))
            {
                _series.Add(_byTicker[series.Ticker] = target = sameIds ? series : new(series.Ticker));
                if (_series.Count > Limits.Tickers)
                {
                    throw part.Source.PastLimit(null, Limits.Tickers, "tickers");
                }
            }

            if ((long)_series.Count * _days.Count > Limits.Cells)
            {
                throw part.Source.PastLimit(null, Limits.Cells, "cells, dates times tickers");
            }

            if (target != series)
            {
                Merge(part, series, ids, target);
            }
        }

        _repeats += part.Repeats;
        _sources.Add(part.Source);
    }

    public PriceTable ToPrices()
    {
        var (dates, cells) = Arrange();
        return new(dates, Tickers(), cells) { Notes = Notes() };
    }

    public ReturnTable ToReturns()
    {
        var (dates, cells) = Arrange();
        return new(new ArraySegment<DateOnly>(dates), Tickers(), cells) { Notes = Notes() };
    }

    public TradedValueTable ToTradedValues()
    {
        var (dates, cells) = Arrange();
        return new(dates, Tickers(), cells, Notes());
    }

    private TickerIndex Tickers() => new(_series.ConvertAll(series => series.Ticker));

    private void Merge(BodyReader part, Series series, int[] ids, Series target)
    {
        for (var i = 0; i < ids.Length; i++)
        {
            if (series.Block(i / Series.BlockSize)?[i % Series.BlockSize] is not { } value || double.IsNaN(value))
            {
                continue;
            }

            ref var kept = ref target[ids[i]];
            if (!double.IsNaN(kept) && kept != value)
            {
                var (line, column) = part.PlaceOf(series.Ticker, i);
                throw part.Source.Error(
                    line,
                    column,
                    $"{Source.Quote(series.Ticker)} has conflicting {part.Source.Value}s for {DateOnly.FromDayNumber(_days[ids[i]]):O}: "
                        + $"{Source.Number(value)} here, and {Source.Number(kept)} in an earlier {(_sources.Count > 0 ? "file" : "row")}."
                );
            }

            _repeats += double.IsNaN(kept) ? 0 : 1;
            kept = value;
        }
    }

    private (DateOnly[] Dates, Dense Cells) Arrange()
    {
        var sorted = _days.ToArray();
        Array.Sort(sorted);
        var dates = new DateOnly[sorted.Length];
        var rows = new int[sorted.Length];
        for (var row = 0; row < sorted.Length; row++)
        {
            dates[row] = DateOnly.FromDayNumber(sorted[row]);
            rows[_idsByDay[sorted[row]]] = row;
        }

        var cells = GC.AllocateUninitializedArray<double>(rows.Length * _series.Count);
        for (var start = 0; start < rows.Length; start += Series.BlockSize)
        {
            CopyBlock(
                start / Series.BlockSize,
                rows.AsSpan(start, Math.Min(Series.BlockSize, rows.Length - start)),
                cells
            );
        }

        return (dates, new(cells, 0, rows.Length, _series.Count, _series.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyBlock(int index, ReadOnlySpan<int> rows, double[] cells)
    {
        // A strip of columns at a time, so that both the blocks and the rows stay in the cache.
        var (width, blocks) = (_series.Count, new double[]?[32]);
        for (var first = 0; first < width; first += blocks.Length)
        {
            var count = Math.Min(blocks.Length, width - first);
            for (var j = 0; j < count; j++)
            {
                blocks[j] = _series[first + j].Block(index);
            }

            for (var i = 0; i < rows.Length; i++)
            {
                var strip = cells.AsSpan((rows[i] * width) + first, count);
                for (var j = 0; j < strip.Length; j++)
                {
                    strip[j] = blocks[j] is { } block ? block[i] : double.NaN;
                }
            }
        }
    }

    /// <summary>The sources' notes, each said once; among several sources, with the first that it applies to.</summary>
    private ReadOnlyCollection<DataFinding> Notes()
    {
        List<DataFinding> notes =
            _sources.Count == 1 ? [.. _sources[0].Notes, .. _notes] : [.. SharedNotes(), .. _notes];
        if (_repeats > 0)
        {
            var values = _repeats == 1 ? "1 value repeats another of its" : $"{_repeats} values repeat others of their";
            notes.Add(
                new(DataFindingKind.Duplicates, null, null, $"{values} date and ticker exactly; each was read once.")
            );
        }

        Dictionary<string, string> byFolded = [];
        foreach (var series in _series)
        {
            if (Folding.Fold(series.Ticker) is { Length: > 0 } folded && !byFolded.TryAdd(folded, series.Ticker))
            {
                var message =
                    $"{Source.Quote(series.Ticker)} is spelled much like {Source.Quote(byFolded[folded])}, but was kept apart.";
                notes.Add(new(DataFindingKind.SimilarTickers, series.Ticker, null, message));
            }
        }

        return notes.AsReadOnly();
    }

    private IEnumerable<DataFinding> SharedNotes() =>
        from source in _sources
        from note in source.Notes
        group Path.GetFileName(source.Name) by note into files
        let others = files.Count() > 1 ? $" and {files.Count() - 1} more" : ""
        select files.Key with
        {
            Message = $"{files.First()}{others}: {files.Key.Message}",
        };
}

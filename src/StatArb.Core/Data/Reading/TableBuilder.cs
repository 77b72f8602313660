using System.Runtime.CompilerServices;
using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Vendors;
using StatArb.Core.Numerics;

namespace StatArb.Core.Data.Reading;

/// <summary>Makes a table of the joined sources, with its dates in order and its notes.</summary>
internal sealed class TableBuilder
{
    private readonly List<DataFinding> _notes;
    private readonly DateOnly[] _dates;
    private readonly TickerIndex _tickers;
    private readonly Dense _cells;

    public TableBuilder(SourceJoin join, IEnumerable<DataFinding> notes, Quantity quantity)
    {
        join.Finish();
        _notes = [.. join.Sources is [var only] ? only.Notes : SharedNotes(join.Sources), .. notes];
        var renamed = PermanentNames.Assign(join.Series, join.Days);
        NoteAny(DataFindingKind.Convention, "Where a ticker was reused, the identifier was added to it", renamed);
        var series = quantity == Quantity.TradedValuesBesidePrices ? WithVolumes(join) : join.Series;
        NoteRepeats(series);
        NoteSimilarTickers(series);

        int[] days = [.. join.Days];
        int[] rowsInOrder = [.. Enumerable.Range(0, days.Length)];
        Array.Sort(days, rowsInOrder);
        _dates = Array.ConvertAll(days, DateOnly.FromDayNumber);
        var adjusted = series.Where(one => one.IsAdjusted).Select(one => one.Ticker);
        _tickers = new(series.ConvertAll(one => one.Ticker)) { Adjusted = adjusted.ToHashSet() };

        var values = series.ConvertAll(one => FieldCombination.Of(one, rowsInOrder, quantity));
        _cells = Arrange(values, rowsInOrder);
        bool Overflows(double cell) => double.IsInfinity(cell) || (cell == 0 && quantity == Quantity.Prices);
        for (var j = 0; j < values.Count; j++)
        {
            var isComputed = values[j] != series[j].Fields[(int)Field.Price];
            if (isComputed && _cells.Column(j).Any(Overflows))
            {
                throw join.Sources[0].Error(null, null, $"the values of {Source.Quote(series[j].Ticker)} overflow.");
            }
        }
    }

    public PriceTable ToPrices() => new(_dates, _tickers, _cells) { Notes = _notes.AsReadOnly() };

    public ReturnTable ToReturns() =>
        new(new ArraySegment<DateOnly>(_dates), _tickers, _cells) { Notes = _notes.AsReadOnly() };

    public TradedValueTable ToTradedValues() => new(_dates, _tickers, _cells, _notes);

    private static Dense Arrange(List<SparseColumn> columns, int[] rowsInOrder)
    {
        var positions = new int[rowsInOrder.Length];
        for (var i = 0; i < positions.Length; i++)
        {
            positions[rowsInOrder[i]] = i;
        }

        var cells = GC.AllocateUninitializedArray<double>(positions.Length * columns.Count);
        var block = 0;
        foreach (var blockPositions in positions.Chunk(SparseColumn.BlockSize))
        {
            CopyBlock(columns, block++, blockPositions, cells);
        }

        return new(cells, 0, positions.Length, columns.Count, columns.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyBlock(List<SparseColumn> columns, int index, int[] positions, double[] cells)
    {
        // A strip of columns at a time, so that both the blocks and the rows stay in the cache.
        var blocks = new double[]?[32];
        for (var first = 0; first < columns.Count; first += blocks.Length)
        {
            var count = Math.Min(blocks.Length, columns.Count - first);
            for (var j = 0; j < count; j++)
            {
                blocks[j] = columns[first + j].Block(index);
            }

            for (var i = 0; i < positions.Length; i++)
            {
                var strip = cells.AsSpan((positions[i] * columns.Count) + first, count);
                for (var j = 0; j < strip.Length; j++)
                {
                    strip[j] = blocks[j] is { } block ? block[i] : double.NaN;
                }
            }
        }
    }

    /// <summary>The notes of several sources, each said once, with the first source that it applies to.</summary>
    private static IEnumerable<DataFinding> SharedNotes(List<Source> sources)
    {
        var said = sources.SelectMany(source => source.Notes, (source, note) => (source.Name, Note: note));
        foreach (var files in said.GroupBy(one => one.Note, one => Path.GetFileName(one.Name)))
        {
            var others = files.Count() > 1 ? $" and {files.Count() - 1} more" : "";
            yield return files.Key with
            {
                Message = $"{files.First()}{others}: {files.Key.Message}",
            };
        }
    }

    private List<Series> WithVolumes(SourceJoin join)
    {
        var kept = join.Series.FindAll(one => one.Has(Field.Volume) || one.Has(Field.TradedValue));
        var others = join.Series.Except(kept).Select(one => one.Ticker);
        NoteAny(DataFindingKind.Skipped, "Left out for want of volumes", [.. others]);
        return kept.Count > 0 ? kept : throw join.Sources[0].Error(null, null, "no volumes stand beside the prices.");
    }

    private void NoteAny(DataFindingKind kind, string subject, List<string> names)
    {
        if (names.Count > 0)
        {
            _notes.Add(new(kind, null, null, $"{subject}: {Source.Quote(names)}."));
        }
    }

    private void NoteRepeats(List<Series> series)
    {
        var repeats = series.Sum(one => one.Fields.Max(values => values?.Repeats) ?? 0);
        if (repeats > 0)
        {
            var values = repeats == 1 ? "1 value repeats another of its" : $"{repeats} values repeat others of their";
            var message = $"{values} date and ticker exactly; each was read once.";
            _notes.Add(new(DataFindingKind.Duplicates, null, null, message));
        }
    }

    private void NoteSimilarTickers(List<Series> series)
    {
        Dictionary<string, string> byFolded = [];
        foreach (var ticker in series.Select(one => one.Ticker))
        {
            var folded = Folding.Fold(ticker);
            if (folded.Length > 0 && !byFolded.TryAdd(folded, ticker))
            {
                var likeness = $"{Source.Quote(ticker)} is spelled much like {Source.Quote(byFolded[folded])}";
                _notes.Add(new(DataFindingKind.SimilarTickers, ticker, null, $"{likeness}, but was kept apart."));
            }
        }
    }
}

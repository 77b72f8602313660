using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// Copies some columns of a return table. A day without a price carries the last one, so its return becomes 0.
/// </summary>
internal sealed class ColumnPicker
{
    // Neighbouring columns are copied together, with vectors.
    private readonly Run[] _runs;

    public ColumnPicker(int[] columns)
    {
        var runs = new List<Run>();
        var start = 0;
        for (var end = 1; end <= columns.Length; end++)
        {
            if (end == columns.Length || columns[end] != columns[end - 1] + 1)
            {
                runs.Add(new(columns[start], start, end - start));
                start = end;
            }
        }

        _runs = [.. runs];
        Count = columns.Length;
    }

    public int Count { get; }

    public Dense Copy(Dense rows) => Copy(rows, new(rows.Rows, Count));

    /// <summary>Where the columns ascend, the target may be the left part of the same rows.</summary>
    public Dense Copy(Dense rows, Dense target)
    {
        for (var t = 0; t < rows.Rows; t++)
        {
            var sourceRow = rows.Row(t);
            var targetRow = target.Row(t);
            foreach (var run in _runs)
            {
                Vectors.CopyWithoutNaN(sourceRow.Slice(run.From, run.Length), targetRow[run.To..]);
            }
        }

        return target;
    }

    private readonly record struct Run(int From, int To, int Length);
}

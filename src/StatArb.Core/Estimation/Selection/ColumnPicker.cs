using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// Copies some columns of a return table. A day without a price carries the last one, so its return becomes 0.
/// </summary>
internal sealed class ColumnPicker
{
    // Neighbouring columns are copied together, with vectors.
    private readonly (int From, int To, int Length)[] _runs;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ColumnPicker(int[] columns)
    {
        var runs = new List<(int, int, int)>();
        for (int start = 0, end = 1; start < columns.Length; end++)
        {
            if (end == columns.Length || columns[end] != columns[end - 1] + 1)
            {
                runs.Add((columns[start], start, end - start));
                start = end;
            }
        }

        (_runs, Count) = ([.. runs], columns.Length);
    }

    public int Count { get; }

    public Dense Copy(Dense rows) => Copy(rows, new(rows.Rows, Count));

    /// <summary>Where the columns ascend, the target may be the left part of the same rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Dense Copy(Dense rows, Dense target)
    {
        for (var t = 0; t < rows.Rows; t++)
        {
            Span<double> sourceRow = rows.Row(t),
                targetRow = target.Row(t);
            foreach (var (from, to, length) in _runs)
            {
                Span<double> source = sourceRow.Slice(from, length),
                    copy = targetRow.Slice(to, length);
                var j = 0;
                for (; Vector.IsHardwareAccelerated && j <= length - Vector<double>.Count; j += Vector<double>.Count)
                {
                    var values = Vector.LoadUnsafe(ref MemoryMarshal.GetReference(source), (nuint)j);
                    Vector
                        .AndNot(values, Vector.IsNaN(values))
                        .StoreUnsafe(ref MemoryMarshal.GetReference(copy), (nuint)j);
                }

                for (; j < length; j++)
                {
                    copy[j] = double.IsNaN(source[j]) ? 0 : source[j];
                }
            }
        }

        return target;
    }
}

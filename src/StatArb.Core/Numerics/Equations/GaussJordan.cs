using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// Inversion by Gauss–Jordan elimination with row pivoting. Every step updates whole rows of a panel of sixteen
/// columns, which suits vectors far better than the short, ragged rows of a triangular solve; one product then carries
/// the panel to the rest.
/// </summary>
internal static class GaussJordan
{
    private const int Panel = 16;

    /// <summary>Overwrites A with its inverse. False, with A spoilt, where a pivot is zero or not finite.</summary>
    public static bool TryInvert(Dense a)
    {
        var n = a.Rows;
        if (NativeProvider.TakesInverse(n))
        {
            return NativeProvider.TryInvert(a);
        }

        var pivots = n <= 512 ? stackalloc int[n] : new int[n];
        using var workspace = new Workspace(1, n, Panel);
        for (var left = 0; left < n; left += Panel)
        {
            var width = Math.Min(Panel, n - left);
            var columns = a.Slice(0, n, left, width);
            var padded = width < Panel ? workspace[0].Clear() : workspace[0];
            var panel = columns.CopyTo(padded.Slice(0, n, 0, width));
            if (!TryEliminate(panel, left, pivots))
            {
                return false;
            }

            if (width < n)
            {
                UpdateOtherColumns(a, panel, left, pivots);
            }

            panel.CopyTo(columns);
        }

        UndoPivoting(a, pivots);
        return true;
    }

    private static unsafe bool TryEliminate(Dense panel, int top, Span<int> pivots)
    {
        fixed (double* origin = &panel.Origin)
        fixed (int* pivotRows = pivots)
        {
            var kernel = new Elimination(origin, panel.Rows, panel.Columns, top, pivotRows);
            Simd.Run(ref kernel, Panel);
            return !kernel.Failed;
        }
    }

    /// <summary>Swapping two rows of a matrix swaps those columns of its inverse.</summary>
    private static void UndoPivoting(Dense inverse, ReadOnlySpan<int> pivots)
    {
        for (var j = inverse.Rows - 1; j >= 0; j--)
        {
            var other = pivots[j];
            for (var i = 0; other != j && i < inverse.Rows; i++)
            {
                (inverse[i, j], inverse[i, other]) = (inverse[i, other], inverse[i, j]);
            }
        }
    }

    private static void UpdateOtherColumns(Dense a, Dense panel, int top, ReadOnlySpan<int> pivots)
    {
        using var work = new Workspace(1, panel.Columns, a.Columns);
        for (var i = top; i < top + panel.Columns; i++)
        {
            // Row i is final once swapped, so it moves to the workspace and the product rebuilds it from zero.
            a.Row(pivots[i]).CopyTo(work[0].Row(i - top));
            a.Row(i).CopyTo(a.Row(pivots[i]));
            a.Row(i).Clear();
        }

        a.AddProduct(1, panel, work[0]);
    }

    /// <summary>
    /// Eliminates the columns of a panel whose rows are padded to <see cref="Panel"/> and whose first pivot is in row
    /// top.
    /// </summary>
    private unsafe struct Elimination(double* panel, int rows, int columns, int top, int* pivots) : IKernel
    {
        public bool Failed { get; private set; }

        // Sixteen elements from position 15 − j on are the j-th unit vector.
        private static ReadOnlySpan<double> Units =>
            [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TV>()
            where TV : struct, ISimd<TV>
        {
            var factors = stackalloc double[Panel];
            var mask = stackalloc double[Panel];
            ref var units = ref MemoryMarshal.GetReference(Units);
            for (var j = 0; j < columns; j++)
            {
                var best = LargestBelow(top + j, j);
                var source = panel + (best * Panel);
                var target = panel + ((top + j) * Panel);
                if (!double.IsNormal(source[j]))
                {
                    Failed = true;
                    return;
                }

                // Column j turns into a column of the inverse: the mask clears it, and the unit vector seeds it.
                pivots[top + j] = best;
                var reciprocal = TV.Broadcast(-1 / source[j]);
                for (var k = 0; k < Panel; k += TV.Width)
                {
                    var unit = TV.Load(ref units, Panel - 1 - j + k);
                    var others = TV.Broadcast(1) - unit;
                    TV.Store(others, ref *mask, k);
                    TV.Store(TV.MultiplyAdd(TV.Load(ref *source, k), others, unit) * reciprocal, ref *factors, k);
                    TV.Store(TV.Load(ref *target, k), ref *source, k);
                }

                UpdateRows<SimdPair<TV>>(j, factors, mask);
                for (var k = 0; k < Panel; k += TV.Width)
                {
                    TV.Store(default(TV) - TV.Load(ref *factors, k), ref *target, k);
                }
            }
        }

        /// <summary>The row, from the first on, whose entry in this column is largest in size.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly int LargestBelow(int first, int column)
        {
            var best = first;
            var largest = 0.0;
            for (var i = first; i < rows; i++)
            {
                var size = Math.Abs(panel[(i * Panel) + column]);
                if (size > largest)
                {
                    best = i;
                    largest = size;
                }
            }

            return best;
        }

        /// <summary>row = row∘mask + row[column]·factors, for every row.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly void UpdateRows<TV>(int column, double* factors, double* mask)
            where TV : struct, ISimd<TV>
        {
            var end = panel + (rows * Panel);
            for (var row = panel; row < end; row += Panel)
            {
                var entry = TV.Broadcast(row[column]);
                for (nint k = 0; k < Panel; k += TV.Width)
                {
                    var kept = TV.Load(ref *row, k) * TV.Load(ref *mask, k);
                    TV.Store(TV.MultiplyAdd(entry, TV.Load(ref *factors, k), kept), ref *row, k);
                }
            }
        }
    }
}

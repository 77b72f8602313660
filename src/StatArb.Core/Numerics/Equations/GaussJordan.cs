using System.Runtime.CompilerServices;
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryInvert(Dense a)
    {
        var n = a.Rows;
        if (NativeProvider.TakesInverse(n))
        {
            return NativeProvider.TryInvert(a);
        }

        var pivots = n <= 512 ? stackalloc int[n] : new int[n];
        using var panels = new Workspace(1, n, Panel);
        for (var left = 0; left < n; left += Panel)
        {
            var width = Math.Min(Panel, n - left);
            var columns = a.Slice(0, n, left, width);
            var panel = columns.CopyTo((width < Panel ? panels[0].Clear() : panels[0]).Slice(0, n, 0, width));
            var kernel = new Elimination(panel, left, pivots);
            Simd.Run(ref kernel, Panel);
            if (kernel.Failed)
            {
                return false;
            }

            if (width < n)
            {
                UpdateOtherColumns(a, panel, left, pivots);
            }

            panel.CopyTo(columns);
        }

        for (var j = n - 1; j >= 0; j--)
        {
            for (var i = 0; pivots[j] != j && i < n; i++)
            {
                (a[i, j], a[i, pivots[j]]) = (a[i, pivots[j]], a[i, j]);
            }
        }

        return true;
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
    private ref struct Elimination(Dense panel, int top, Span<int> pivots) : IKernel
    {
        private readonly Span<int> _pivots = pivots;

        public bool Failed { get; private set; }

        // Sixteen elements from position 15 − j on are the j-th unit vector.
        private static ReadOnlySpan<double> Units =>
            [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public unsafe void Run<TV>()
            where TV : struct, ISimd<TV>
        {
            var rows = panel.Rows;
            var factors = stackalloc double[2 * Panel];
            fixed (
                double* origin = &panel.Origin,
                    units = Units
            )
            {
                for (var j = 0; j < panel.Columns; j++)
                {
                    var (best, largest) = (top + j, 0.0);
                    for (var i = top + j; i < rows; i++)
                    {
                        if (Math.Abs(origin[(i * Panel) + j]) is var size && size > largest)
                        {
                            (best, largest) = (i, size);
                        }
                    }

                    if (!double.IsNormal(largest))
                    {
                        Failed = true;
                        return;
                    }

                    _pivots[top + j] = best;
                    double* target = origin + ((top + j) * Panel),
                        source = origin + (best * Panel),
                        keep = factors + Panel;
                    var reciprocal = TV.Broadcast(-1 / source[j]);
                    for (var k = 0; k < Panel; k += TV.Width)
                    {
                        // Column j turns into a column of the inverse: the mask clears it, and the unit vector seeds
                        // it.
                        var unit = TV.Load(ref *units, Panel - 1 - j + k);
                        var mask = TV.Broadcast(1) - unit;
                        TV.Store(mask, ref *keep, k);
                        TV.Store(TV.MultiplyAdd(TV.Load(ref *source, k), mask, unit) * reciprocal, ref *factors, k);
                        TV.Store(TV.Load(ref *target, k), ref *source, k);
                    }

                    for (double* row = origin, end = origin + (rows * Panel); row < end; row += Panel)
                    {
                        var entry = TV.Broadcast(row[j]);
                        for (var k = 0; k < Panel; k += 2 * TV.Width)
                        {
                            var next = k + TV.Width;
                            TV.Store(
                                TV.MultiplyAdd(
                                    entry,
                                    TV.Load(ref *factors, k),
                                    TV.Load(ref *row, k) * TV.Load(ref *keep, k)
                                ),
                                ref *row,
                                k
                            );
                            TV.Store(
                                TV.MultiplyAdd(
                                    entry,
                                    TV.Load(ref *factors, next),
                                    TV.Load(ref *row, next) * TV.Load(ref *keep, next)
                                ),
                                ref *row,
                                next
                            );
                        }
                    }

                    for (var k = 0; k < Panel; k += TV.Width)
                    {
                        TV.Store(default(TV) - TV.Load(ref *factors, k), ref *target, k);
                    }
                }
            }
        }
    }
}

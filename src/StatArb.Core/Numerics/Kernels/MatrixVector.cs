using System.Runtime.CompilerServices;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// Products of a matrix and a vector, four rows at a time. The product kernels would spend most of a tile on padding.
/// </summary>
internal static unsafe class MatrixVector
{
    /// <summary>y = A·x. A row's result does not depend on the other rows.</summary>
    public static void Multiply(Dense a, ReadOnlySpan<double> x, Span<double> y)
    {
        fixed (double* input = x[..a.Columns])
        fixed (double* output = y[..a.Rows])
        {
            var kernel = new RowDots(a, input, output);
            Simd.Run(ref kernel, a.Columns);
        }
    }

    /// <summary>y += scale·Aᵀ·x.</summary>
    public static void AddTransposeProduct(double scale, Dense a, ReadOnlySpan<double> x, Span<double> y)
    {
        fixed (double* input = x[..a.Rows])
        fixed (double* output = y[..a.Columns])
        {
            var kernel = new RowSum(scale, a, input, output);
            Simd.Run(ref kernel, a.Columns);
        }
    }

    private readonly struct RowDots(Dense a, double* x, double* y) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TV>()
            where TV : struct, ISimd<TV>
        {
            var input = x;
            nint whole = a.Columns / TV.Width * TV.Width;
            nint end = a.Columns - TV.Width;
            for (var i = 0; i < a.Rows; i += 4)
            {
                // At the bottom edge the last row is computed again and not stored.
                ref var a0 = ref Unsafe.Add(ref a.Origin, a.OffsetOfRowOrLast(i));
                ref var a1 = ref Unsafe.Add(ref a.Origin, a.OffsetOfRowOrLast(i + 1));
                ref var a2 = ref Unsafe.Add(ref a.Origin, a.OffsetOfRowOrLast(i + 2));
                ref var a3 = ref Unsafe.Add(ref a.Origin, a.OffsetOfRowOrLast(i + 3));
                TV y0 = default;
                TV y1 = default;
                TV y2 = default;
                TV y3 = default;
                if (whole < a.Columns)
                {
                    var tail = TV.DropFirst(TV.Load(ref *input, end), (int)(whole - end));
                    y0 = TV.Load(ref a0, end) * tail;
                    y1 = TV.Load(ref a1, end) * tail;
                    y2 = TV.Load(ref a2, end) * tail;
                    y3 = TV.Load(ref a3, end) * tail;
                }

                for (nint n = 0; n < whole; n += TV.Width)
                {
                    var values = TV.Load(ref *input, n);
                    y0 = TV.MultiplyAdd(TV.Load(ref a0, n), values, y0);
                    y1 = TV.MultiplyAdd(TV.Load(ref a1, n), values, y1);
                    y2 = TV.MultiplyAdd(TV.Load(ref a2, n), values, y2);
                    y3 = TV.MultiplyAdd(TV.Load(ref a3, n), values, y3);
                }

                var sums = TV.Sums(y0, y1, y2, y3);
                for (var lane = 0; lane < 4 && i + lane < a.Rows; lane++)
                {
                    y[i + lane] = sums[lane];
                }
            }
        }
    }

    private readonly struct RowSum(double scale, Dense a, double* x, double* y) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TV>()
            where TV : struct, ISimd<TV>
        {
            var whole = a.Columns / TV.Width * TV.Width;
            for (var i = 0; i < a.Rows; i += 4)
            {
                AddFourRows<TV>(i, 0, whole);
                AddFourRows<Scalar>(i, whole, a.Columns);
            }
        }

        /// <summary>Below the bottom edge the last row is added again, times 0.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private double Factor(int row) => row < a.Rows ? scale * x[row] : 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void AddFourRows<TV>(int i, nint from, nint to)
            where TV : struct, ISimd<TV>
        {
            var output = y;
            ref var a0 = ref Unsafe.Add(ref a.Origin, a.OffsetOfRowOrLast(i));
            ref var a1 = ref Unsafe.Add(ref a.Origin, a.OffsetOfRowOrLast(i + 1));
            ref var a2 = ref Unsafe.Add(ref a.Origin, a.OffsetOfRowOrLast(i + 2));
            ref var a3 = ref Unsafe.Add(ref a.Origin, a.OffsetOfRowOrLast(i + 3));
            var x0 = TV.Broadcast(Factor(i));
            var x1 = TV.Broadcast(Factor(i + 1));
            var x2 = TV.Broadcast(Factor(i + 2));
            var x3 = TV.Broadcast(Factor(i + 3));
            for (var n = from; n < to; n += TV.Width)
            {
                var sum = TV.MultiplyAdd(TV.Load(ref a0, n), x0, TV.Load(ref *output, n));
                sum = TV.MultiplyAdd(TV.Load(ref a1, n), x1, sum);
                sum = TV.MultiplyAdd(TV.Load(ref a2, n), x2, sum);
                sum = TV.MultiplyAdd(TV.Load(ref a3, n), x3, sum);
                TV.Store(sum, ref *output, n);
            }
        }
    }
}

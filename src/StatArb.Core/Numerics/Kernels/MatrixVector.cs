using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>y = A·x, four rows at a time. The product kernels would spend most of their tile on padding here.</summary>
internal readonly ref struct MatrixVector : IKernel
{
    private readonly Dense _a;
    private readonly ReadOnlySpan<double> _x;
    private readonly Span<double> _y;

    private MatrixVector(Dense a, ReadOnlySpan<double> x, Span<double> y)
    {
        _a = a;
        _x = x[..a.Columns];
        _y = y[..a.Rows];
    }

    public static void Multiply(Dense a, ReadOnlySpan<double> x, Span<double> y)
    {
        var kernel = new MatrixVector(a, x, y);
        Simd.Run(ref kernel, a.Columns);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TV>()
        where TV : struct, ISimd<TV>
    {
        ref var x = ref MemoryMarshal.GetReference(_x);
        nint stride = _a.Stride,
            whole = _x.Length - (_x.Length % TV.Width),
            end = _x.Length - TV.Width;
        for (int i = 0, last = _a.Rows - 1; i <= last; i += 4)
        {
            // At the bottom edge the last row is computed again.
            int i1 = Math.Min(i + 1, last),
                i2 = Math.Min(i + 2, last),
                i3 = Math.Min(i + 3, last);
            ref double a0 = ref Unsafe.Add(ref _a.Origin, i * stride),
                a1 = ref Unsafe.Add(ref _a.Origin, i1 * stride);
            ref double a2 = ref Unsafe.Add(ref _a.Origin, i2 * stride),
                a3 = ref Unsafe.Add(ref _a.Origin, i3 * stride);
            TV y0 = default,
                y1 = default,
                y2 = default,
                y3 = default;
            if (whole < _x.Length)
            {
                var tail = TV.DropFirst(TV.Load(ref x, end), (int)(whole - end));
                (y0, y1) = (TV.Load(ref a0, end) * tail, TV.Load(ref a1, end) * tail);
                (y2, y3) = (TV.Load(ref a2, end) * tail, TV.Load(ref a3, end) * tail);
            }

            for (nint n = 0; n < whole; n += TV.Width)
            {
                var v = TV.Load(ref x, n);
                y0 = TV.MultiplyAdd(TV.Load(ref a0, n), v, y0);
                y1 = TV.MultiplyAdd(TV.Load(ref a1, n), v, y1);
                y2 = TV.MultiplyAdd(TV.Load(ref a2, n), v, y2);
                y3 = TV.MultiplyAdd(TV.Load(ref a3, n), v, y3);
            }

            (_y[i], _y[i1], _y[i2], _y[i3]) = (TV.Sum(y0), TV.Sum(y1), TV.Sum(y2), TV.Sum(y3));
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// y = A·x for a symmetric A, reading little more than its lower triangle: each element left of a diagonal block serves
/// its row and its column. The product is bound by the cache's bandwidth, so that nearly halves its time.
/// </summary>
internal readonly ref struct SymmetricVector : IKernel
{
    private const int Block = 8;

    private readonly Dense _a;
    private readonly ReadOnlySpan<double> _x;
    private readonly Span<double> _y;

    private SymmetricVector(Dense a, ReadOnlySpan<double> x, Span<double> y)
    {
        _a = a;
        _x = x;
        _y = y;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Dense a, ReadOnlySpan<double> x, Span<double> y)
    {
        var (n, whole) = (a.Rows, a.Rows / Block * Block);
        var kernel = new SymmetricVector(a.Slice(0, whole, 0, whole), x[..whole], y[..whole]);
        Simd.Run(ref kernel, Block);
        for (var i = whole; i < n; i++)
        {
            y[i] = Vectors.Dot(a.Row(i), x);
            Vectors.AddScaled(x[i], a.Row(i), y[..whole]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TV>()
        where TV : struct, ISimd<TV>
    {
        ref double x = ref MemoryMarshal.GetReference(_x),
            y = ref MemoryMarshal.GetReference(_y);
        nint stride = _a.Stride;
        for (var i = 0; i < _x.Length; i += 4)
        {
            ref double a0 = ref Unsafe.Add(ref _a.Origin, i * stride),
                a1 = ref Unsafe.Add(ref a0, stride);
            ref double a2 = ref Unsafe.Add(ref a1, stride),
                a3 = ref Unsafe.Add(ref a2, stride);
            TV x0 = TV.Broadcast(_x[i]),
                x1 = TV.Broadcast(_x[i + 1]),
                x2 = TV.Broadcast(_x[i + 2]),
                x3 = TV.Broadcast(_x[i + 3]);
            TV y0 = default,
                y1 = default,
                y2 = default,
                y3 = default;
            nint diagonal = i / Block * Block;
            for (nint n = 0; n < diagonal + Block; n += TV.Width)
            {
                TV v = TV.Load(ref x, n),
                    r0 = TV.Load(ref a0, n),
                    r1 = TV.Load(ref a1, n),
                    r2 = TV.Load(ref a2, n),
                    r3 = TV.Load(ref a3, n);
                (y0, y1) = (TV.MultiplyAdd(r0, v, y0), TV.MultiplyAdd(r1, v, y1));
                (y2, y3) = (TV.MultiplyAdd(r2, v, y2), TV.MultiplyAdd(r3, v, y3));
                if (n < diagonal)
                {
                    TV.Store(
                        TV.MultiplyAdd(
                            r3,
                            x3,
                            TV.MultiplyAdd(r2, x2, TV.MultiplyAdd(r1, x1, TV.MultiplyAdd(r0, x0, TV.Load(ref y, n))))
                        ),
                        ref y,
                        n
                    );
                }
            }

            // Only later rows add to these four.
            (_y[i], _y[i + 1], _y[i + 2], _y[i + 3]) = (TV.Sum(y0), TV.Sum(y1), TV.Sum(y2), TV.Sum(y3));
        }
    }
}

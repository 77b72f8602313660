using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// y = A·x for a symmetric A, reading little more than its lower triangle: each element left of a diagonal block serves
/// its row and its column. The product is bound by the cache's bandwidth, so that nearly halves its time.
/// </summary>
internal readonly unsafe struct SymmetricVector(Dense a, double* x, double* y) : IKernel
{
    public static void Multiply(Dense a, ReadOnlySpan<double> x, Span<double> y)
    {
        fixed (double* input = x[..a.Rows])
        fixed (double* output = y[..a.Rows])
        {
            var kernel = new SymmetricVector(a, input, output);
            Simd.Run(ref kernel, int.MaxValue);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TV>()
        where TV : struct, ISimd<TV>
    {
        var block = Math.Max(4, TV.Width);
        var whole = a.Rows / block * block;
        for (var i = 0; i < whole; i += 4)
        {
            var diagonal = i / block * block;
            FourRows<TV>(i, diagonal, diagonal + block);
        }

        for (var i = whole; i < a.Rows; i++)
        {
            y[i] = Vectors.Dot(a.Row(i), new(x, a.Rows));
            Vectors.AddScaled(x[i], a.Row(i), new(y, whole));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FourRows<TV>(int i, nint blockStart, nint blockEnd)
        where TV : struct, ISimd<TV>
    {
        var input = x;
        var output = y;
        ref var a0 = ref Unsafe.Add(ref a.Origin, (nint)i * a.Stride);
        ref var a1 = ref Unsafe.Add(ref a0, a.Stride);
        ref var a2 = ref Unsafe.Add(ref a1, a.Stride);
        ref var a3 = ref Unsafe.Add(ref a2, a.Stride);
        var x0 = TV.Broadcast(input[i]);
        var x1 = TV.Broadcast(input[i + 1]);
        var x2 = TV.Broadcast(input[i + 2]);
        var x3 = TV.Broadcast(input[i + 3]);
        TV y0 = default;
        TV y1 = default;
        TV y2 = default;
        TV y3 = default;
        for (nint n = 0; n < blockStart; n += TV.Width)
        {
            var values = TV.Load(ref *input, n);
            var r0 = TV.Load(ref a0, n);
            var r1 = TV.Load(ref a1, n);
            var r2 = TV.Load(ref a2, n);
            var r3 = TV.Load(ref a3, n);
            y0 = TV.MultiplyAdd(r0, values, y0);
            y1 = TV.MultiplyAdd(r1, values, y1);
            y2 = TV.MultiplyAdd(r2, values, y2);
            y3 = TV.MultiplyAdd(r3, values, y3);
            var mirrored = TV.MultiplyAdd(r0, x0, TV.Load(ref *output, n));
            mirrored = TV.MultiplyAdd(r1, x1, mirrored);
            mirrored = TV.MultiplyAdd(r2, x2, mirrored);
            mirrored = TV.MultiplyAdd(r3, x3, mirrored);
            TV.Store(mirrored, ref *output, n);
        }

        for (var n = blockStart; n < blockEnd; n += TV.Width)
        {
            var values = TV.Load(ref *input, n);
            y0 = TV.MultiplyAdd(TV.Load(ref a0, n), values, y0);
            y1 = TV.MultiplyAdd(TV.Load(ref a1, n), values, y1);
            y2 = TV.MultiplyAdd(TV.Load(ref a2, n), values, y2);
            y3 = TV.MultiplyAdd(TV.Load(ref a3, n), values, y3);
        }

        // Only later rows add to these four.
        TV.Sums(y0, y1, y2, y3).Store(output + i);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// Operations on spans of equal length. None allocates. TensorPrimitives has several of them, but is slower on a
/// model's short rows, faster only at scaling long ones, and takes several times as long to compile; the benchmarks'
/// <c>vectors</c> comparison shows it.
/// </summary>
internal static class Vectors
{
    private static int Width => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        y = y[..x.Length];

        // Two sums, so that one addition need not wait for the last.
        var even = Vector<double>.Zero;
        var odd = Vector<double>.Zero;
        nint i = 0;
        for (; i + (2 * Width) <= x.Length; i += 2 * Width)
        {
            even = Simd.MultiplyAdd(Load(x, i), Load(y, i), even);
            odd = Simd.MultiplyAdd(Load(x, i + Width), Load(y, i + Width), odd);
        }

        if (i + Width <= x.Length)
        {
            even = Simd.MultiplyAdd(Load(x, i), Load(y, i), even);
            i += Width;
        }

        var rest = 0.0;
        for (var j = (int)i; j < x.Length; j++)
        {
            rest = Simd.MultiplyAdd(x[j], y[j], rest);
        }

        return Vector.Sum(even + odd) + rest;
    }

    /// <summary>Σ wᵢxᵢ².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double WeightedSquares(ReadOnlySpan<double> weights, ReadOnlySpan<double> x)
    {
        weights = weights[..x.Length];
        var sums = Vector<double>.Zero;
        nint i = 0;
        for (; i + Width <= x.Length; i += Width)
        {
            sums = Simd.MultiplyAdd(Load(weights, i) * Load(x, i), Load(x, i), sums);
        }

        var sum = Vector.Sum(sums);
        for (var j = (int)i; j < x.Length; j++)
        {
            sum += weights[j] * x[j] * x[j];
        }

        return sum;
    }

    /// <summary>y += scale·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double scale, ReadOnlySpan<double> x, Span<double> y)
    {
        x = x[..y.Length];
        var factor = new Vector<double>(scale);
        nint i = 0;
        for (; i + Width <= y.Length; i += Width)
        {
            Store(Simd.MultiplyAdd(factor, Load(x, i), Load(y, i)), y, i);
        }

        for (var j = (int)i; j < y.Length; j++)
        {
            y[j] = Simd.MultiplyAdd(scale, x[j], y[j]);
        }
    }

    /// <summary>y = fade·y − x, with each element of x held within ± its bound. Nothing may be NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FadeAndSubtractClamped(
        double fade,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> bounds,
        Span<double> y
    )
    {
        x = x[..y.Length];
        bounds = bounds[..y.Length];
        nint i = 0;
        for (; i + Width <= y.Length; i += Width)
        {
            var clamped = Simd.Smaller(Simd.Larger(Load(x, i), -Load(bounds, i)), Load(bounds, i));
            Store((fade * Load(y, i)) - clamped, y, i);
        }

        for (var j = (int)i; j < y.Length; j++)
        {
            y[j] = (fade * y[j]) - Math.Clamp(x[j], -bounds[j], bounds[j]);
        }
    }

    /// <summary>x *= scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(double scale, Span<double> x)
    {
        var factor = new Vector<double>(scale);
        nint i = 0;
        for (; i + Width <= x.Length; i += Width)
        {
            Store(factor * Load(x, i), x, i);
        }

        for (var j = (int)i; j < x.Length; j++)
        {
            x[j] *= scale;
        }
    }

    /// <summary>x *= scale, element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(ReadOnlySpan<double> scale, Span<double> x)
    {
        scale = scale[..x.Length];
        nint i = 0;
        for (; i + Width <= x.Length; i += Width)
        {
            Store(Load(scale, i) * Load(x, i), x, i);
        }

        for (var j = (int)i; j < x.Length; j++)
        {
            x[j] *= scale[j];
        }
    }

    /// <summary>Copies x to y, with 0 for each NaN. y may overlap x if it starts no later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CopyWithoutNaN(ReadOnlySpan<double> x, Span<double> y)
    {
        y = y[..x.Length];
        nint i = 0;
        for (; i + Width <= x.Length; i += Width)
        {
            var values = Load(x, i);
            Store(values & Simd.IsNumber(values), y, i);
        }

        for (var j = (int)i; j < x.Length; j++)
        {
            y[j] = double.IsNaN(x[j]) ? 0 : x[j];
        }
    }

    /// <summary>Scales x to a length of 1, and returns the length that it had.</summary>
    public static double Normalize(Span<double> x)
    {
        var length = Math.Sqrt(Dot(x, x));
        Scale(1 / length, x);
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> x, nint at) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(x), (nuint)at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<double> values, Span<double> x, nint at) =>
        values.StoreUnsafe(ref MemoryMarshal.GetReference(x), (nuint)at);
}

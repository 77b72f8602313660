using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>Operations on spans of equal length. None allocates.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        y = y[..x.Length];
        var (i, width) = (0, Vector<double>.Count);
        var sum = 0.0;
        if (Vector.IsHardwareAccelerated && x.Length >= width)
        {
            Vector<double> even = default, odd = default;
            for (; i <= x.Length - (2 * width); i += 2 * width)
            {
                even = Vector.MultiplyAddEstimate(Load(x, i), Load(y, i), even);
                odd = Vector.MultiplyAddEstimate(Load(x, i + width), Load(y, i + width), odd);
            }

            if (i <= x.Length - width)
            {
                even = Vector.MultiplyAddEstimate(Load(x, i), Load(y, i), even);
                i += width;
            }

            sum = Vector.Sum(even + odd);
        }

        for (; i < x.Length; i++)
        {
            sum = double.MultiplyAddEstimate(x[i], y[i], sum);
        }

        return sum;
    }

    /// <summary>y += scale·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double scale, ReadOnlySpan<double> x, Span<double> y)
    {
        x = x[..y.Length];
        var i = 0;
        for (; Vector.IsHardwareAccelerated && i <= y.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector.MultiplyAddEstimate(new Vector<double>(scale), Load(x, i), Load(y, i)).StoreUnsafe(
                ref MemoryMarshal.GetReference(y), (nuint)i);
        }

        for (; i < y.Length; i++)
        {
            y[i] = double.MultiplyAddEstimate(scale, x[i], y[i]);
        }
    }

    /// <summary>x *= scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(double scale, Span<double> x)
    {
        var i = 0;
        for (; Vector.IsHardwareAccelerated && i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (Load(x, i) * scale).StoreUnsafe(ref MemoryMarshal.GetReference(x), (nuint)i);
        }

        for (; i < x.Length; i++)
        {
            x[i] *= scale;
        }
    }

    /// <summary>x = (x − centre)·scale, element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Standardize(Span<double> x, ReadOnlySpan<double> centre, ReadOnlySpan<double> scale)
    {
        centre = centre[..x.Length];
        scale = scale[..x.Length];
        var i = 0;
        for (; Vector.IsHardwareAccelerated && i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            ((Load(x, i) - Load(centre, i)) * Load(scale, i)).StoreUnsafe(ref MemoryMarshal.GetReference(x), (nuint)i);
        }

        for (; i < x.Length; i++)
        {
            x[i] = (x[i] - centre[i]) * scale[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> x, int i) => Vector.LoadUnsafe(ref MemoryMarshal.GetReference(x), (nuint)i);
}

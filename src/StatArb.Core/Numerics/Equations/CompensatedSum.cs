using System.Numerics;
using System.Runtime.CompilerServices;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// A matrix High + Low, accumulated with about twice the digits of a double: Low collects the rounding errors of High.
/// </summary>
internal readonly record struct CompensatedSum(Dense High, Dense Low)
{
    public static CompensatedSum StartingAt(Dense start) => new(start.Copy(), new(start.Rows, start.Columns));

    /// <summary>this += A·B, in place.</summary>
    public CompensatedSum AddProduct(Dense a, Dense b)
    {
        for (var i = 0; i < a.Rows; i++)
        {
            for (var k = 0; k < a.Columns; k++)
            {
                if (a[i, k] != 0)
                {
                    AddScaled(a[i, k], b.Row(k), High.Row(i), Low.Row(i));
                }
            }
        }

        return this;
    }

    public Dense Round() => High + Low;

    // A fused multiply-add gives the exact error of a product, and Knuth's two-sum the exact error of a sum.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaled(double scale, ReadOnlySpan<double> x, Span<double> high, Span<double> low)
    {
        var j = 0;
        for (; Simd.IsFused && j <= x.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            var factor = new Vector<double>(x[j..]);
            var old = new Vector<double>(high[j..]);
            var product = scale * factor;
            var sum = old + product;
            var added = sum - old;
            var productError = Simd.MultiplyAdd(new(scale), factor, -product);
            var sumError = old - (sum - added) + (product - added);
            sum.CopyTo(high[j..]);
            (new Vector<double>(low[j..]) + (productError + sumError)).CopyTo(low[j..]);
        }

        for (; j < x.Length; j++)
        {
            var old = high[j];
            var product = scale * x[j];
            var sum = old + product;
            var added = sum - old;
            var productError = Math.FusedMultiplyAdd(scale, x[j], -product);
            var sumError = old - (sum - added) + (product - added);
            high[j] = sum;
            low[j] += productError + sumError;
        }
    }
}

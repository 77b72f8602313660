using System.Numerics;
using System.Runtime.CompilerServices;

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
        for (; Vector.IsHardwareAccelerated && j <= x.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            Vector<double> factor = new(x[j..]),
                old = new(high[j..]),
                product = scale * factor,
                sum = old + product,
                added = sum - old;
            var error =
                Vector.FusedMultiplyAdd(new(scale), factor, -product) + (old - (sum - added) + (product - added));
            sum.CopyTo(high[j..]);
            (new Vector<double>(low[j..]) + error).CopyTo(low[j..]);
        }

        for (; j < x.Length; j++)
        {
            double old = high[j],
                product = scale * x[j],
                sum = old + product,
                added = sum - old;
            high[j] = sum;
            low[j] += Math.FusedMultiplyAdd(scale, x[j], -product) + (old - (sum - added) + (product - added));
        }
    }
}

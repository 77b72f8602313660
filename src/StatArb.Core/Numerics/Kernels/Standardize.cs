using System.Runtime.CompilerServices;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// Gives each column of a matrix a mean of 0 and a sample variance of 1, in place. A strip of columns goes through all
/// three passes while it is in the level 1 cache.
/// </summary>
internal readonly struct Standardize(Dense x, double[] means, double[] deviations, int from, int to) : IKernel
{
    /// <summary>
    /// Returns the columns' means and standard deviations, with divisor n − 1. No column may be constant.
    /// </summary>
    public static (double[] Means, double[] Deviations) Columns(Dense x)
    {
        double[] means = new double[x.Columns],
            deviations = new double[x.Columns];
        var whole = x.Columns / 8 * 8;
        var kernel = new Standardize(x, means, deviations, 0, whole);
        Simd.Run(ref kernel, 8);
        new Standardize(x, means, deviations, whole, x.Columns).Run<Scalar>();
        return (means, deviations);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TV>()
        where TV : struct, ISimd<TV>
    {
        nint stride = x.Stride,
            end = stride * x.Rows;
        for (var j = from; j < to; j += TV.Width)
        {
            ref var column = ref Unsafe.Add(ref x.Origin, j);
            TV sum = default,
                squares = default;
            for (nint at = 0; at < end; at += stride)
            {
                sum += TV.Load(ref column, at);
            }

            var mean = sum * TV.Broadcast(1.0 / x.Rows);
            for (nint at = 0; at < end; at += stride)
            {
                var centred = TV.Load(ref column, at) - mean;
                squares = TV.MultiplyAdd(centred, centred, squares);
            }

            // The vector type has no root or division, so those go lane by lane, through the outputs' cells.
            TV.Store(squares, ref deviations[j], 0);
            for (var k = j; k < j + TV.Width; k++)
            {
                means[k] = 1 / (deviations[k] = Math.Sqrt(deviations[k] / (x.Rows - 1)));
            }

            var scale = TV.Load(ref means[j], 0);
            TV.Store(mean, ref means[j], 0);
            for (nint at = 0; at < end; at += stride)
            {
                TV.Store((TV.Load(ref column, at) - mean) * scale, ref column, at);
            }
        }
    }
}

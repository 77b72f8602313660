using System.Runtime.CompilerServices;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// Gives each column of a matrix a mean of 0 and a sample variance of 1, in place. A strip of columns goes through all
/// three passes while it is in the level 1 cache.
/// </summary>
internal readonly struct Standardize(Dense x, double[] means, double[] deviations) : IColumnKernel
{
    /// <summary>
    /// Returns the columns' means and standard deviations, with divisor n − 1. No column may be constant.
    /// </summary>
    public static (double[] Means, double[] Deviations) Columns(Dense x)
    {
        var means = new double[x.Columns];
        var deviations = new double[x.Columns];
        var kernel = new Standardize(x, means, deviations);
        Simd.RunColumns(ref kernel, x.Columns);
        return (means, deviations);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TV>(int column)
        where TV : struct, ISimd<TV>
    {
        nint stride = x.Stride;
        var end = stride * x.Rows;
        ref var top = ref Unsafe.Add(ref x.Origin, column);
        TV sum = default;
        for (nint at = 0; at < end; at += stride)
        {
            sum += TV.Load(ref top, at);
        }

        var mean = sum * TV.Broadcast(1.0 / x.Rows);
        TV squares = default;
        for (nint at = 0; at < end; at += stride)
        {
            var centred = TV.Load(ref top, at) - mean;
            squares = TV.MultiplyAdd(centred, centred, squares);
        }

        // The vector type has no root or division, so those go lane by lane.
        Span<double> lanes = stackalloc double[TV.Width];
        TV.Store(squares, ref lanes[0], 0);
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            deviations[column + lane] = Math.Sqrt(lanes[lane] / (x.Rows - 1));
            lanes[lane] = 1 / deviations[column + lane];
        }

        var scale = TV.Load(ref lanes[0], 0);
        TV.Store(mean, ref means[column], 0);
        for (nint at = 0; at < end; at += stride)
        {
            TV.Store((TV.Load(ref top, at) - mean) * scale, ref top, at);
        }
    }
}

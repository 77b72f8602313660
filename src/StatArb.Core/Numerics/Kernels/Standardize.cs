using System.Runtime.CompilerServices;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// Gives each column of a matrix a mean of 0 and a sample variance of 1, in place. A strip of columns goes through both
/// passes while it is in the level 1 cache.
/// </summary>
/// <remarks>
/// The sums are of the distances from the first row. That is one of the n values, so its squared distance from the mean
/// is at most the sum of them all, and at most a factor n of precision is lost however large the mean is.
/// </remarks>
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
        var first = TV.Load(ref top, 0);
        TV sum = default;
        TV squares = default;
        for (var at = stride; at < end; at += stride)
        {
            var distance = TV.Load(ref top, at) - first;
            sum += distance;
            squares = TV.MultiplyAdd(distance, distance, squares);
        }

        var meanDistance = sum * TV.Broadcast(1.0 / x.Rows);
        var mean = first + meanDistance;

        // The vector type has no root or division, so those go lane by lane.
        Span<double> lanes = stackalloc double[TV.Width];
        TV.Store(squares - (sum * meanDistance), ref lanes[0], 0);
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

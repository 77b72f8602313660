using System.Runtime.CompilerServices;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// The sums that describe each column of a matrix as a time series x with mean x̄. Vectors run across the columns, so
/// equal columns get equal sums. The mean is taken first, so a large level costs no digits.
/// </summary>
internal readonly struct ColumnMoments : IKernel
{
    private readonly Dense _series,
        _sums;

    /// <param name="series">At least one row.</param>
    public ColumnMoments(Dense series)
    {
        ArgumentOutOfRangeException.ThrowIfZero(series.Rows);
        (_series, _sums) = (series, new Dense(4, series.Columns));
        Simd.Run(ref this, series.Columns);
    }

    /// <summary>x̄.</summary>
    public ReadOnlySpan<double> Means => _sums.Row(0);

    /// <summary>Σ (xₜ − x̄)².</summary>
    public ReadOnlySpan<double> Squares => _sums.Row(1);

    /// <summary>Σ (xₜ − x̄)(xₜ₋₁ − x̄).</summary>
    public ReadOnlySpan<double> LagProducts => _sums.Row(2);

    /// <summary>Σ (xₜ − xₜ₋₁)².</summary>
    public ReadOnlySpan<double> ChangeSquares => _sums.Row(3);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void IKernel.Run<TV>()
    {
        nint stride = _series.Stride,
            end = stride * _series.Rows,
            width = _series.Columns;
        for (nint strip = 0; strip < width; strip += TV.Width)
        {
            // The last vector moves left to end with the row, and repeats some of its neighbour's work.
            var j = Math.Min(strip, width - TV.Width);
            ref var x = ref Unsafe.Add(ref _series.Origin, j);
            TV sum = default;
            for (nint at = 0; at < end; at += stride)
            {
                sum += TV.Load(ref x, at);
            }

            var mean = sum * TV.Broadcast(1.0 / _series.Rows);
            var previous = TV.Load(ref x, 0) - mean;
            TV squares = previous * previous,
                products = default,
                changes = default;
            for (var at = stride; at < end; at += stride)
            {
                var current = TV.Load(ref x, at) - mean;
                var change = current - previous;
                squares = TV.MultiplyAdd(current, current, squares);
                products = TV.MultiplyAdd(current, previous, products);
                changes = TV.MultiplyAdd(change, change, changes);
                previous = current;
            }

            TV.Store(mean, ref _sums.Origin, j);
            TV.Store(squares, ref _sums.Origin, width + j);
            TV.Store(products, ref _sums.Origin, (2 * width) + j);
            TV.Store(changes, ref _sums.Origin, (3 * width) + j);
        }
    }
}

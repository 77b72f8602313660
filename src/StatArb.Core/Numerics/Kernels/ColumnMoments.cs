using System.Runtime.CompilerServices;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// The sums that describe each column of a matrix as a time series x with mean x̄. Vectors run across the columns, so
/// equal columns get equal sums. The mean is taken first, so a large level costs no digits.
/// </summary>
internal readonly struct ColumnMoments : IColumnKernel
{
    private readonly Dense _series;
    private readonly Dense _sums;

    /// <param name="series">At least one row.</param>
    public ColumnMoments(Dense series)
    {
        ArgumentOutOfRangeException.ThrowIfZero(series.Rows);
        _series = series;
        _sums = new Dense(4, series.Columns);
        Simd.RunColumns(ref this, series.Columns);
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
    void IColumnKernel.Run<TV>(int column)
    {
        nint stride = _series.Stride;
        var end = stride * _series.Rows;
        ref var x = ref Unsafe.Add(ref _series.Origin, column);
        TV sum = default;
        for (nint at = 0; at < end; at += stride)
        {
            sum += TV.Load(ref x, at);
        }

        var mean = sum * TV.Broadcast(1.0 / _series.Rows);
        var previous = TV.Load(ref x, 0) - mean;
        var squares = previous * previous;
        TV products = default;
        TV changes = default;
        for (var at = stride; at < end; at += stride)
        {
            var current = TV.Load(ref x, at) - mean;
            var change = current - previous;
            squares = TV.MultiplyAdd(current, current, squares);
            products = TV.MultiplyAdd(current, previous, products);
            changes = TV.MultiplyAdd(change, change, changes);
            previous = current;
        }

        TV.Store(mean, ref _sums[0, column], 0);
        TV.Store(squares, ref _sums[1, column], 0);
        TV.Store(products, ref _sums[2, column], 0);
        TV.Store(changes, ref _sums[3, column], 0);
    }
}

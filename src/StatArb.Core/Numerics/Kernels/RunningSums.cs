using System.Runtime.CompilerServices;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// The sums that describe z, the running sum of each column of a matrix, from one pass and without storing z. Vectors
/// run across the columns, so equal columns get equal sums.
/// </summary>
/// <remarks>
/// It is for columns that add up to 0, as residuals do. Then z ends at 0, so its mean cannot be far from 0 in units of
/// its deviation, and taking the mean out afterwards costs at most a factor n of precision.
/// </remarks>
internal readonly struct RunningSums : IColumnKernel
{
    private readonly Dense _steps;
    private readonly Dense _sums;

    /// <param name="steps">At least one row.</param>
    public RunningSums(Dense steps)
    {
        ArgumentOutOfRangeException.ThrowIfZero(steps.Rows);
        _steps = steps;
        _sums = new Dense(5, steps.Columns);
        Simd.RunColumns(ref this, steps.Columns);
    }

    public double First(int column) => _sums[0, column];

    public double Last(int column) => _sums[1, column];

    /// <summary>z̄.</summary>
    public double Mean(int column) => _sums[2, column];

    /// <summary>Σ (zₜ − z̄)².</summary>
    public double Squares(int column) => _sums[3, column];

    /// <summary>Σ (zₜ − zₜ₋₁)², which leaves out the first step.</summary>
    public double ChangeSquares(int column) => _sums[4, column];

    /// <summary>Σ (zₜ − z̄)(zₜ₋₁ − z̄), from the expansion of <see cref="ChangeSquares"/>.</summary>
    public double LagProducts(int column)
    {
        var first = First(column) - Mean(column);
        var last = Last(column) - Mean(column);
        return Squares(column) - (0.5 * ((first * first) + (last * last) + ChangeSquares(column)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void IColumnKernel.Run<TV>(int column)
    {
        nint stride = _steps.Stride;
        var end = stride * _steps.Rows;
        ref var top = ref Unsafe.Add(ref _steps.Origin, column);
        var level = TV.Load(ref top, 0);
        var sum = level;
        var squares = level * level;
        TV changes = default;
        for (var at = stride; at < end; at += stride)
        {
            var step = TV.Load(ref top, at);
            level += step;
            sum += level;
            squares = TV.MultiplyAdd(level, level, squares);
            changes = TV.MultiplyAdd(step, step, changes);
        }

        var mean = sum * TV.Broadcast(1.0 / _steps.Rows);
        TV.Store(TV.Load(ref top, 0), ref _sums[0, column], 0);
        TV.Store(level, ref _sums[1, column], 0);
        TV.Store(mean, ref _sums[2, column], 0);
        TV.Store(squares - (mean * sum), ref _sums[3, column], 0);
        TV.Store(changes, ref _sums[4, column], 0);
    }
}

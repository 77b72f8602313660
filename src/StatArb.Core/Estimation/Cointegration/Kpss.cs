using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// The test of Kwiatkowski, Phillips, Schmidt and Shin. Its null hypothesis is that the series is stationary, so a
/// small p-value is evidence against mean reversion: the reverse of an <see cref="IStationarityTest"/>. It agrees with
/// statsmodels' <c>kpss</c>.
/// </summary>
/// <remarks>
/// It often rejects a stationary series that reverts slowly. Its table does not allow for a fitted hedge ratio.
/// </remarks>
public sealed record Kpss
{
    private static readonly double[] Levels = [0.10, 0.05, 0.025, 0.01];
    private static readonly double[] CriticalWithConstant = [0.347, 0.463, 0.574, 0.739];
    private static readonly double[] CriticalWithSlope = [0.119, 0.146, 0.176, 0.216];

    /// <summary>What the series is stationary about: a constant, which is the default, or a straight line.</summary>
    public Trend Trend
    {
        get;
        init =>
            field = value is Trend.Constant or Trend.Linear
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(Trend),
                    $"Trend must be Constant or Linear, but is {value}."
                );
    } = Trend.Constant;

    /// <summary>
    /// The autocovariances in the long-run variance. Null chooses them from the data, by the rule of Hobijn, Franses
    /// and Ooms.
    /// </summary>
    public int? Lags
    {
        get;
        init => field = value is { } lags ? Guard.AtLeast(lags, 0, nameof(Lags)) : null;
    }

    /// <summary>Tests one series. A constant or too short one gets a reason and no numbers.</summary>
    /// <param name="series">The levels, oldest first.</param>
    /// <exception cref="ArgumentException">A value is not finite.</exception>
    public KpssResult Test(ReadOnlySpan<double> series)
    {
        Guard.Finite(series);
        var length = series.Length;
        if (SeriesCheck.TooShort(length, (long)Trend + (Lags ?? 0)) is { } tooShort)
        {
            return new() { Failure = tooShort };
        }

        if (GramSchmidt.Regress(series.ToArray(), GramSchmidt.Terms(Trend, length)) is not { } regression)
        {
            return new() { Failure = "The series is constant or a straight line." };
        }

        var residuals = regression.Residuals;
        var lags = Lags ?? ChooseLags(residuals);
        var statistic = PartialSumSquares(residuals) / length / LongRunSquares(residuals, lags);
        var critical = Trend == Trend.Constant ? CriticalWithConstant : CriticalWithSlope;
        return new()
        {
            Statistic = statistic,
            PValue = Interpolate(statistic, critical),
            IsPValueClipped = statistic < critical[0] || statistic > critical[^1],
            CriticalValues = new(critical[3], critical[1], critical[0]),
            Lags = lags,
        };
    }

    private static double LagProducts(double[] residuals, int lag) =>
        Vectors.Dot(residuals.AsSpan(lag), residuals.AsSpan(0, residuals.Length - lag));

    private static double PartialSumSquares(double[] residuals)
    {
        var sum = 0.0;
        var squares = 0.0;
        foreach (var residual in residuals)
        {
            sum += residual;
            squares += sum * sum;
        }

        return squares;
    }

    /// <summary>n times the Newey–West long-run variance.</summary>
    private static double LongRunSquares(double[] residuals, int lags)
    {
        var squares = LagProducts(residuals, 0);
        for (var lag = 1; lag <= lags; lag++)
        {
            squares += 2 * (1 - (lag / (lags + 1.0))) * LagProducts(residuals, lag);
        }

        return squares;
    }

    private static int ChooseLags(double[] residuals)
    {
        var length = residuals.Length;
        var total = LagProducts(residuals, 0);
        var weighted = 0.0;
        for (var lag = 1; lag <= (int)Math.Pow(length, 2.0 / 9); lag++)
        {
            var products = 2 * LagProducts(residuals, lag);
            total += products;
            weighted += lag * products;
        }

        var ratio = weighted / total;
        return (int)Math.Min(1.1447 * Math.Cbrt(ratio * ratio * length), length - 1);
    }

    private static double Interpolate(double statistic, double[] critical)
    {
        var clipped = Math.Clamp(statistic, critical[0], critical[^1]);
        var above = Array.FindIndex(critical, 1, value => value >= clipped);
        var share = (clipped - critical[above - 1]) / (critical[above] - critical[above - 1]);
        return double.Lerp(Levels[above - 1], Levels[above], share);
    }
}

/// <summary>The outcome of <see cref="Kpss"/>. An unfit series has a <see cref="Failure"/> and no numbers.</summary>
public sealed record KpssResult
{
    /// <summary>The test statistic. The higher, the stronger the evidence against stationarity.</summary>
    public double? Statistic { get; init; }

    /// <summary>
    /// The asymptotic probability of a statistic this high from a stationary series, interpolated in a table that
    /// runs from 0.01 to 0.10.
    /// </summary>
    public double? PValue { get; init; }

    /// <summary>Whether the statistic is off the table, so that 0.10 means "more" and 0.01 means "less".</summary>
    public bool IsPValueClipped { get; init; }

    /// <summary>The asymptotic statistics above which stationarity is rejected.</summary>
    public CriticalValues? CriticalValues { get; init; }

    /// <summary>The number of autocovariances used.</summary>
    public int Lags { get; init; }

    /// <summary>Why there is no statistic, or null where there is one.</summary>
    public string? Failure { get; init; }
}

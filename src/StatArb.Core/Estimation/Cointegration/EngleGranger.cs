using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// Engle and Granger's test: regress the first series on the others, and test the residual spread for a unit root. A
/// low statistic is evidence of cointegration. It agrees with statsmodels' <c>coint</c>. The default has a constant
/// and one lag.
/// </summary>
/// <remarks>Another series in first place gives another answer. <see cref="Johansen"/> treats all alike.</remarks>
public sealed record EngleGranger
{
    /// <summary>The deterministic terms of the regression in levels. The default is a constant.</summary>
    public Trend Trend
    {
        get;
        init => field = Guard.Defined(value, nameof(Trend));
    } = Trend.Constant;

    /// <inheritdoc cref="DickeyFuller.LagSelection"/>
    public LagSelection LagSelection
    {
        get;
        init => field = Guard.Defined(value, nameof(LagSelection));
    }

    /// <summary>
    /// The number of the spread's lagged changes, or with a criterion the most to try. Null means one, or with a
    /// criterion ⌈12(n/100)^¼⌉ as far as the series' length allows.
    /// </summary>
    public int? Lags
    {
        get;
        init => field = value is { } lags ? Guard.AtLeast(lags, 0, nameof(Lags)) : null;
    }

    /// <summary>Tests 2 to 12 series. Constant, collinear or too short ones get a reason and no numbers.</summary>
    /// <param name="series">The levels, such as log prices: a column for each series, oldest row first.</param>
    /// <exception cref="ArgumentException">The number of series is wrong, or a value is not finite.</exception>
    public EngleGrangerResult Test(Matrix<double> series) => Test(SeriesCheck.Columns(series));

    /// <summary>Tests 2 to 12 series. Constant, collinear or too short ones get a reason and no numbers.</summary>
    /// <param name="series">The levels, such as log prices: an array for each series, oldest first.</param>
    /// <exception cref="ArgumentException">
    /// The number of series is wrong, their lengths differ, or a value is not finite.
    /// </exception>
    public EngleGrangerResult Test(params double[][] series) => TestNamed(series, null);

    /// <summary>The points that the lags and the coefficients use up.</summary>
    internal static long PointsUsedUp(int series, Trend trend, int lags) => series + (int)trend + (2L * lags) + 1;

    /// <summary>The rows in which a deviation with this lag-one autocorrelation halves, if it decays.</summary>
    internal static double? HalfLife(double autocorrelation) =>
        OrnsteinUhlenbeck.Reverts(autocorrelation) ? -Math.Log(2) / Math.Log(autocorrelation) : null;

    internal EngleGrangerResult TestNamed(double[][] series, IReadOnlyList<string>? names)
    {
        SeriesCheck.Require(series);
        var length = series[0].Length;
        var failure = SeriesCheck.TooShort(length, PointsUsedUp(series.Length, Trend, Lags ?? 1))
            ?? SeriesCheck.Degenerate(series, names);
        if (failure is not null)
        {
            return new() { Failure = failure };
        }

        var terms = GramSchmidt.Terms(Trend, length);
        if (GramSchmidt.Regress(series[0], [.. terms, .. series[1..]]) is not { } regression)
        {
            return new() { Failure = "The series are collinear once the trend is taken out." };
        }

        var unitRoot = SpreadTest(series.Length, length).Test(regression.Residuals);
        if (unitRoot.Statistic is not { } statistic)
        {
            return new() { Failure = "The spread has no noise to test: its own past predicts it exactly." };
        }

        var hasPValue = series.Length <= EngleGrangerDistribution.MostSeriesWithPValue;
        return new()
        {
            Statistic = statistic,
            PValue = hasPValue ? EngleGrangerDistribution.PValue(statistic, Trend, series.Length) : null,
            CriticalValues = EngleGrangerDistribution.Critical(Trend, series.Length, length - 1),
            HedgeRatios = Array.AsReadOnly(regression.Coefficients[terms.Length..]),
            Intercept = terms.Length > 0 ? regression.Coefficients[0] : 0,
            SlopePerPeriod = terms.Length > 1 ? regression.Coefficients[1] : 0,
            HalfLifePeriods = OrnsteinUhlenbeck.Fit(regression.Residuals, periodsPerYear: 1)?.HalfLife,
            Lags = unitRoot.Lags,
            Observations = unitRoot.Observations,
        };
    }

    private DickeyFuller SpreadTest(int series, int length)
    {
        var lags = Lags ?? 1;
        if (Lags is null && LagSelection != LagSelection.Fixed)
        {
            lags = UnitRootRegression.UsualLags(length);
            while (length < SeriesCheck.PointsNeeded(PointsUsedUp(series, Trend, lags)))
            {
                lags--;
            }
        }

        return new() { Lags = lags, LagSelection = LagSelection };
    }
}

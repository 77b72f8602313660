using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>The regressions behind <see cref="Johansen"/>: of Δxₜ on a trend, xₜ₋₁ and Δxₜ₋₁ … Δxₜ₋ₚ.</summary>
internal sealed class ErrorCorrection
{
    private readonly JohansenTrend _trend;
    private readonly double[][] _levels;
    private readonly double[][] _changes;

    /// <param name="series">Levels of one length, none of them a straight line.</param>
    /// <param name="trend">The deterministic terms.</param>
    public ErrorCorrection(double[][] series, JohansenTrend trend)
    {
        _trend = trend;
        _levels = trend == JohansenTrend.Detrended ? Array.ConvertAll(series, Detrend) : series;
        _changes = Array.ConvertAll(_levels, levels => levels.Skip(1).Zip(levels, (now, then) => now - then).ToArray());
    }

    /// <summary>The points lost to the lags, to an equation's coefficients, and to the noise's covariance.</summary>
    public static long PointsUsedUp(int series, int lags) => (lags + 1L) + (series * (lags + 1L)) + 2 + series;

    /// <summary>
    /// The triangular factor of the levels, any restricted term and then the changes, once the lags and the
    /// unrestricted terms are taken out of them all. Null where the regression is singular.
    /// </summary>
    public Dense? Factor(int lags)
    {
        double[][] partialledOut = [.. Unrestricted(lags), .. LaggedChanges(lags)];
        double[][] kept = [.. Levels(lags), .. Restricted(lags), .. Changes(lags, 0)];
        var first = partialledOut.Length;
        return GramSchmidt.Factor([.. partialledOut, .. kept])?.Slice(first, kept.Length, first, kept.Length);
    }

    /// <summary>The lags, up to <paramref name="most"/>, that minimize the criterion on their common sample.</summary>
    public int? BestLags(int most, LagSelection criterion)
    {
        double[][] always = [.. Unrestricted(most), .. Restricted(most), .. Levels(most)];
        if (GramSchmidt.Factor([.. always, .. LaggedChanges(most), .. Changes(most, 0)]) is not { } factor)
        {
            return null;
        }

        var series = _levels.Length;
        var rows = Rows(most);
        var penalty = criterion == LagSelection.Aic ? 2 : Math.Log(rows);
        double Score(int lags)
        {
            // The factor's rows after a candidate's regressors hold what that candidate leaves unexplained.
            var explained = always.Length + (lags * series);
            var rest = factor.Slice(explained, factor.Rows - explained, factor.Rows - series, series);
            var logDeterminant = 2 * rest.ToMatrix().QR().R.Diagonal().Sum(value => Math.Log(Math.Abs(value)));
            return (rows * logDeterminant) + (penalty * lags * series * series);
        }

        return Enumerable.Range(0, most + 1).MinBy(Score);
    }

    private static double[] Detrend(double[] levels) =>
        GramSchmidt.Regress(levels, GramSchmidt.Terms(Trend.Linear, levels.Length))!.Residuals;

    private int Rows(int lags) => _changes[0].Length - lags;

    private IEnumerable<double[]> Levels(int lags) => _levels.Select(levels => levels[lags..^1]);

    private IEnumerable<double[]> Changes(int lags, int lag) => _changes.Select(changes => changes[(lags - lag)..^lag]);

    private IEnumerable<double[]> LaggedChanges(int lags) =>
        Enumerable.Range(1, lags).SelectMany(lag => Changes(lags, lag));

    private double[][] Unrestricted(int lags) =>
        _trend switch
        {
            JohansenTrend.None or JohansenTrend.RestrictedConstant => [],
            JohansenTrend.UnrestrictedTrend => GramSchmidt.Terms(Trend.Linear, Rows(lags)),
            _ => GramSchmidt.Terms(Trend.Constant, Rows(lags)),
        };

    private double[][] Restricted(int lags) =>
        _trend switch
        {
            JohansenTrend.RestrictedConstant => [GramSchmidt.Constant(Rows(lags))],
            JohansenTrend.RestrictedTrend => [GramSchmidt.Time(lags, Rows(lags))],
            _ => [],
        };
}

using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// Johansen's test of the number of cointegrating vectors β in Δxₜ = αβᵀxₜ₋₁ + Σ ΓᵢΔxₜ₋ᵢ + trend + noise. The default
/// has an unrestricted constant and one lag.
/// </summary>
/// <remarks>
/// With one lag or more it agrees with statsmodels' <c>coint_johansen</c>. Without lags that function sets Δxₜ against
/// xₜ, and this one against xₜ₋₁, as the model says. The critical values are asymptotic, and reject too often where
/// the series are many and short.
/// </remarks>
public sealed record Johansen
{
    /// <summary>The deterministic terms. The default is <see cref="JohansenTrend.UnrestrictedConstant"/>.</summary>
    public JohansenTrend Trend
    {
        get;
        init => field = Guard.Defined(value, nameof(Trend));
    } = JohansenTrend.UnrestrictedConstant;

    /// <summary>
    /// How the number of lags is chosen. Candidates are compared at full rank on one sample, by n·ln det Σ and a
    /// penalty for each coefficient, and the best is refitted on all it can use.
    /// </summary>
    public LagSelection LagSelection
    {
        get;
        init => field = Guard.Defined(value, nameof(LagSelection));
    }

    /// <summary>
    /// The number of lagged changes, which is one less than the order of the autoregression in levels, or with a
    /// criterion the most to try. Null means one, or with a criterion ⌈12(n/100)^¼⌉ as far as four rows remain for
    /// each lagged regressor.
    /// </summary>
    public int? Lags
    {
        get;
        init => field = value is { } lags ? Guard.AtLeast(lags, 0, nameof(Lags)) : null;
    }

    /// <inheritdoc cref="EngleGranger.Test(Matrix{double})"/>
    public JohansenResult Test(Matrix<double> series) => Test(SeriesCheck.Columns(series));

    /// <inheritdoc cref="EngleGranger.Test(double[][])"/>
    public JohansenResult Test(params double[][] series) => TestNamed(series, null);

    internal JohansenResult TestNamed(double[][] series, IReadOnlyList<string>? names)
    {
        SeriesCheck.Require(series);
        var length = series[0].Length;
        var mostLags = MostLags(series.Length, length);
        var failure = SeriesCheck.TooShort(length, ErrorCorrection.PointsUsedUp(series.Length, mostLags))
            ?? SeriesCheck.Degenerate(series, names);
        if (failure is not null)
        {
            return new() { Failure = failure };
        }

        var model = new ErrorCorrection(series, Trend);
        var chosen = LagSelection == LagSelection.Fixed ? mostLags : model.BestLags(mostLags, LagSelection);
        if (chosen is not { } lags || model.Factor(lags) is not { } factor)
        {
            return new() { Failure = "The series are collinear with their own past: some combination has no noise." };
        }

        return Solve(factor, series.Length, length - 1 - lags) with
        {
            Lags = lags,
        };
    }

    /// <summary>The element of a vector that is scaled to 1.</summary>
    private static double Pivot(double[] coefficients)
    {
        var largest = coefficients.MaxBy(Math.Abs);
        return Math.Abs(coefficients[0]) > 1e-14 * Math.Abs(largest) ? coefficients[0] : largest;
    }

    private int MostLags(int series, int length)
    {
        if (Lags is not null || LagSelection == LagSelection.Fixed)
        {
            return Lags ?? 1;
        }

        var lags = Math.Min(UnitRootRegression.UsualLags(length), length / (4 * series));
        while (lags > 0 && length < SeriesCheck.PointsNeeded(ErrorCorrection.PointsUsedUp(series, lags)))
        {
            lags--;
        }

        return lags;
    }

    /// <summary>
    /// With the factor [[L, X], [0, E]] of levels and changes, the singular values s of XE⁻¹ give λ = s²/(1 + s²). Its
    /// left singular vectors u give β = L⁻¹u and α = Xᵀu.
    /// </summary>
    private JohansenResult Solve(Dense factor, int series, int observations)
    {
        var levels = factor.Rows - series;
        var cross = factor.Slice(0, levels, levels, series);
        var noise = factor.Slice(levels, series, levels, series);
        var decomposition = Cholesky.SolveTransposed(noise, cross.Transpose()).Transpose().ToMatrix().Svd();
        var directions = Dense.From(decomposition.U);
        var betas = Cholesky.Solve(factor.Slice(0, levels, 0, levels), directions.Copy());

        var vectors = new List<IReadOnlyList<double>>();
        var speeds = new List<IReadOnlyList<double>>();
        for (var r = 0; r < series; r++)
        {
            var beta = betas.Column(r);
            var alpha = cross.TransposeTimes(directions.Column(r));
            var pivot = Pivot(beta[..series]);
            vectors.Add([.. beta.Select(coefficient => coefficient / pivot)]);
            speeds.Add([.. alpha.Select(speed => speed * pivot)]);
        }

        double[] odds = [.. decomposition.S.Select(value => value * value)];
        double[] maxEigenvalue = [.. odds.Select(value => observations * SpecialFunctions.Log1p(value))];
        double[] trace = [.. odds.Select((_, r) => maxEigenvalue[r..].Sum())];
        var critical = odds.Select((_, r) => JohansenDistribution.Critical(Trend, series - r)).ToArray();
        return new()
        {
            Eigenvalues = [.. odds.Select(value => value / (1 + value))],
            Trace = trace.AsReadOnly(),
            MaxEigenvalue = maxEigenvalue.AsReadOnly(),
            TraceCriticalValues = [.. critical.Select(row => row.Trace)],
            MaxEigenvalueCriticalValues = [.. critical.Select(row => row.MaxEigenvalue)],
            Rank = trace.TakeWhile((statistic, r) => statistic > critical[r].Trace.FivePercent).Count(),
            Vectors = vectors.AsReadOnly(),
            AdjustmentSpeeds = speeds.AsReadOnly(),
            Observations = observations,
        };
    }
}

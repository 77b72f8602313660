using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// The Phillips–Perron test, which corrects the Dickey–Fuller statistic t for serial correlation instead of adding
/// lags: Z = t·√(γ₀/λ²) − (λ² − γ₀)·n·se/(2λs). Here γ₀ and λ² are the residuals' variance and Newey–West long-run
/// variance, s is the regression's standard error and se the coefficient's.
/// </summary>
public sealed record PhillipsPerron : IStationarityTest, IDescribed
{
    /// <summary>The deterministic terms.</summary>
    public Trend Trend
    {
        get;
        init => field = Guard.Defined(value, nameof(Trend));
    }

    /// <summary>
    /// The autocovariances in the long-run variance. Null means ⌈12(n/100)^¼⌉. Fewer are used where the series is
    /// short.
    /// </summary>
    public int? Lags
    {
        get;
        init => field = value is { } lags ? Guard.AtLeast(lags, 0, nameof(Lags)) : null;
    }

    string IDescribed.Settings => $"phillips-perron trend={Trend} lags={Lags}";

    /// <inheritdoc/>
    /// <exception cref="ArgumentException">The series is too short, or a value is not finite.</exception>
    public UnitRootResult Test(ReadOnlySpan<double> series)
    {
        UnitRootRegression.RequireLength(series.Length, Trend, 0);
        if (new UnitRootRegression(series, Trend).Fit(0) is not { } fit)
        {
            return UnitRootRegression.Failed;
        }

        var residuals = fit.Residuals;
        var n = residuals.Length;
        var lags = Math.Min(Lags ?? UnitRootRegression.UsualLags(series.Length), n - 1);
        var variance = Vectors.Dot(residuals, residuals) / n;
        var longRun = variance;
        for (var lag = 1; lag <= lags; lag++)
        {
            longRun += 2 * (1 - (lag / (lags + 1.0))) * Vectors.Dot(residuals.AsSpan(lag), residuals) / n;
        }

        var s = Math.Sqrt(variance * n / (n - 1 - (int)Trend));
        var statistic =
            (fit.Statistic * Math.Sqrt(variance / longRun))
            - ((longRun - variance) * n * fit.StandardError / (2 * Math.Sqrt(longRun) * s));
        return MacKinnon.Result(statistic, Trend, lags, n);
    }
}

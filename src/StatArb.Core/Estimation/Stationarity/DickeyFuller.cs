using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>How the augmented Dickey–Fuller test chooses its number of lags.</summary>
public enum LagSelection
{
    /// <summary>It uses the number given.</summary>
    Fixed,

    /// <summary>By Akaike's criterion, n·ln(SSR) + 2·lags.</summary>
    Aic,

    /// <summary>By Schwarz's criterion, n·ln(SSR) + ln(n)·lags.</summary>
    Bic,
}

/// <summary>
/// The augmented Dickey–Fuller test: the t statistic of φ in Δxₜ = trend + φxₜ₋₁ + Σ ψᵢΔxₜ₋ᵢ + noise, with MacKinnon's
/// p-values and critical values. It agrees with statsmodels' <c>adfuller</c>. The default has no trend and no lags.
/// </summary>
public sealed record DickeyFuller : IStationarityTest, IDescribed
{
    /// <summary>The deterministic terms.</summary>
    public Trend Trend
    {
        get;
        init => field = Guard.Defined(value, nameof(Trend));
    }

    /// <summary>
    /// How the number of lags is chosen. Candidates are compared on one sample, and the best is refitted on all it can
    /// use.
    /// </summary>
    public LagSelection LagSelection
    {
        get;
        init => field = Guard.Defined(value, nameof(LagSelection));
    }

    /// <summary>
    /// The number of lagged changes, or with a criterion the most to try. Null means none, or with a criterion
    /// ⌈12(n/100)^¼⌉ as far as the series' length allows.
    /// </summary>
    public int? Lags
    {
        get;
        init => field = value is { } lags ? Guard.AtLeast(lags, 0, nameof(Lags)) : null;
    }

    string IDescribed.Settings => $"dickey-fuller trend={Trend} selection={LagSelection} lags={Lags}";

    private bool IsPlain => this is { Trend: Trend.None, LagSelection: LagSelection.Fixed, Lags: null or 0 };

    /// <inheritdoc/>
    /// <exception cref="ArgumentException">The series is too short, or a value is not finite.</exception>
    public UnitRootResult Test(ReadOnlySpan<double> series)
    {
        UnitRootRegression.RequireLength(series.Length, Trend, Lags ?? 0);
        var regression = new UnitRootRegression(series, Trend);
        if (ChooseLags(regression, series.Length) is not { } lags || regression.Fit(lags) is not { } fit)
        {
            return UnitRootRegression.Failed;
        }

        return MacKinnon.Result(fit.Statistic, Trend, lags, fit.Residuals.Length);
    }

    /// <summary>The test without trend or lags, for which the sums are enough; otherwise null.</summary>
    /// <param name="sums">The series' sums, in any unit.</param>
    public UnitRootResult? TestFromSums(SeriesSums sums)
    {
        if (!IsPlain || sums.Count < 3)
        {
            return null;
        }

        var n = sums.Count - 1;
        var levels = sums.Squares + (sums.Count * sums.Mean * sums.Mean) - (sums.Last * sums.Last);
        var changes = sums.ChangeSquares;

        // Σ xₜ₋₁Δxₜ, because Σ(xₜ² − xₜ₋₁²) telescopes.
        var cross = 0.5 * ((sums.Last * sums.Last) - (sums.First * sums.First) - changes);
        var unexplained = (changes * levels) - (cross * cross);
        var hasNoise =
            unexplained > UnitRootRegression.Degenerate * changes * levels
            && !UnitRootRegression.IsLine(changes, (sums.Last - sums.First) / n, n, levels);
        return hasNoise
            ? MacKinnon.Result(cross / Math.Sqrt(unexplained / (n - 1)), Trend.None, 0, n)
            : UnitRootRegression.Failed;
    }

    /// <summary>Null for a degenerate series.</summary>
    private int? ChooseLags(UnitRootRegression regression, int length)
    {
        if (LagSelection == LagSelection.Fixed)
        {
            return Lags ?? 0;
        }

        var most = Lags
            ?? Math.Min(UnitRootRegression.UsualLags(length), UnitRootRegression.RoomForLags(length, Trend));
        var penalty = LagSelection == LagSelection.Aic ? 2 : Math.Log(length - 1 - most);
        return regression.BestLags(most, penalty);
    }
}

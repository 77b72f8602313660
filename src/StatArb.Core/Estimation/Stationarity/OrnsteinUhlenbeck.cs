using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// The process dZ = δ(θ − Z) dt + σ dB, fitted to a series by its mean, variance and lag-one autocorrelation ρ.
/// </summary>
/// <remarks>In a sample of T years δ comes out too high, by about 5/T.</remarks>
public sealed class OrnsteinUhlenbeck
{
    internal OrnsteinUhlenbeck(double mean, double deviation, double rho, double delta, double deltaError)
    {
        Theta = mean;
        StationaryDeviation = deviation;
        Autocorrelation = rho;
        Delta = delta;
        DeltaStandardError = deltaError;
    }

    /// <summary>θ: the series' mean.</summary>
    public double Theta { get; }

    /// <summary>ρ = Σ(Zₜ − θ)(Zₜ₋₁ − θ)/Σ(Zₜ − θ)², between 0 and 1.</summary>
    public double Autocorrelation { get; }

    /// <summary>δ = −ln(ρ)/Δt: the speed of mean reversion, per year.</summary>
    public double Delta { get; }

    /// <summary>
    /// The asymptotic standard error of δ, √((1 − ρ²)/n)/(ρΔt). It tends to √(2δ/T) for T years of fine bars.
    /// </summary>
    public double DeltaStandardError { get; }

    /// <summary>ln 2/δ: the years in which a deviation from θ is expected to halve.</summary>
    public double HalfLife => Math.Log(2) / Delta;

    /// <summary>The series' standard deviation about θ, with divisor n. In the process it is σ/√(2δ).</summary>
    public double StationaryDeviation { get; }

    /// <summary>σ: the annual volatility, √(2δ) times <see cref="StationaryDeviation"/>.</summary>
    public double Sigma => StationaryDeviation * Math.Sqrt(2 * Delta);

    /// <summary>
    /// Fits a series. Null where no such process describes it: the series is constant, or ρ is not between 0 and 1.
    /// </summary>
    /// <param name="series">At least three levels, oldest first.</param>
    /// <param name="periodsPerYear">1/Δt.</param>
    /// <exception cref="ArgumentException">The series is too short, or a value is not finite.</exception>
    public static OrnsteinUhlenbeck? Fit(ReadOnlySpan<double> series, double periodsPerYear = 252)
    {
        Guard.AtLeast(series.Length, 3);
        Guard.Finite(series);
        Guard.Positive(periodsPerYear);
        var moments = new ColumnMoments(new(series.ToArray(), 0, series.Length, 1, 1));
        var autocorrelation = moments.LagProducts[0] / moments.Squares[0];
        if (!(moments.ChangeSquares[0] > 0 && Reverts(autocorrelation)))
        {
            return null;
        }

        var deviation = Math.Sqrt(moments.Squares[0] / series.Length);
        return FromMoments(moments.Means[0], deviation, autocorrelation, series.Length, periodsPerYear);
    }

    /// <summary>The parameters, such as "δ 25.2 ± 7.9 a year, θ 0.013, σ 0.21".</summary>
    public override string ToString() =>
        FormattableString.Invariant($"δ {Delta:G3} ± {DeltaStandardError:G2} a year, θ {Theta:G2}, σ {Sigma:G2}");

    internal static OrnsteinUhlenbeck FromMoments(
        double mean,
        double deviation,
        double rho,
        int count,
        double periodsPerYear
    )
    {
        var delta = -Math.Log(rho) * periodsPerYear;
        var deltaError = periodsPerYear * Math.Sqrt((1 - (rho * rho)) / count) / rho;
        return new(mean, deviation, rho, delta, deltaError);
    }

    internal static bool Reverts(double autocorrelation) => autocorrelation is > 0 and < 1;
}

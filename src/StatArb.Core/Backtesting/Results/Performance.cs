using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using StatArb.Core.Backtesting.Output;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>The statistics of a series of n simple returns R. A ratio whose denominator is zero is null.</summary>
public sealed class Performance
{
    // A deviation below this is the rounding in a constant return.
    private const double Riskless = 1e-14;

    private readonly double _periodsPerYear,
        _skewness,
        _kurtosis;

    /// <summary>Measures a series. It ends at the first return of −1 or less, which counts as −1.</summary>
    /// <param name="returns">At least one simple return, oldest first.</param>
    /// <param name="rate">r: the annual interest rate.</param>
    /// <param name="periodsPerYear">1/Δt.</param>
    /// <param name="benchmark">The benchmark's returns over the same periods, for alpha and beta; or empty.</param>
    /// <exception cref="ArgumentException">
    /// There is no return, a value is not finite, or the lengths disagree.
    /// </exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Performance(
        ReadOnlySpan<double> returns,
        double rate,
        double periodsPerYear = 252,
        ReadOnlySpan<double> benchmark = default
    )
    {
        Guard.AtLeast(returns.Length, 1);
        Guard.Finite(returns);
        Guard.Finite(benchmark);
        Guard.Length(benchmark.IsEmpty ? returns.Length : benchmark.Length, returns.Length, nameof(benchmark));
        var interest = Guard.Finite(rate) / (_periodsPerYear = Guard.Positive(periodsPerYear));
        double sum = 0,
            logGrowth = 0,
            belowPeak = 1;
        while (Periods < returns.Length && !IsRuined)
        {
            var value = Math.Max(returns[Periods++], -1);
            (sum, logGrowth, IsRuined) = (sum + value, logGrowth + Math.Log(1 + value), value == -1);
            belowPeak = Math.Min(1, belowPeak * (1 + value));
            MaxDrawdown = Math.Max(MaxDrawdown, 1 - belowPeak);
        }

        var (n, mean) = (Periods, sum / Periods);
        double squares = 0,
            cubes = 0,
            fourths = 0,
            shortfalls = 0;
        foreach (var given in returns[..n])
        {
            var (x, below) = (Math.Max(given, -1) - mean, Math.Min(Math.Max(given, -1) - interest, 0));
            (squares, cubes, fourths, shortfalls) = (
                squares + (x * x),
                cubes + (x * x * x),
                fourths + (x * x * x * x),
                shortfalls + (below * below)
            );
        }

        var (deviation, downside, root) = (
            Math.Sqrt(squares / Math.Max(1, n - 1)),
            Math.Sqrt(shortfalls / n),
            Math.Sqrt(periodsPerYear)
        );
        (Profit, AnnualGrowth) = (Math.Exp(logGrowth) - 1, Math.Exp(logGrowth * periodsPerYear / n) - 1);
        (ExpectedReturn, Volatility) = (mean * periodsPerYear, deviation * root);
        Sortino = downside > Riskless ? (mean - interest) / downside * root : null;
        Calmar = MaxDrawdown > 0 ? AnnualGrowth / MaxDrawdown : null;
        if (deviation > Riskless)
        {
            (_skewness, _kurtosis) = (cubes / n / Math.Pow(squares / n, 1.5), fourths * n / (squares * squares));
            Sharpe = (ExpectedReturn - rate) / Volatility;
            SharpeStandardError = StandardError(Sharpe.Value / root, n, _skewness, _kurtosis) * root;
            PaperSharpe = (Math.Exp(logGrowth * 365 / n) - 1 - rate) / Volatility;
        }

        if (!benchmark.IsEmpty && Regress(returns[..n], mean, benchmark[..n]) is var (beta, benchmarkMean))
        {
            (Beta, Alpha) = (beta, (mean - interest - (beta * (benchmarkMean - interest))) * periodsPerYear);
        }
    }

    /// <summary>n: the number of returns, up to and including any ruin.</summary>
    public int Periods { get; }

    /// <summary>
    /// Whether everything was lost. The other figures then describe the periods until ruin, and rank nothing.
    /// </summary>
    public bool IsRuined { get; }

    /// <summary>Π(1 + R) − 1: the gain over the whole span, as a fraction of the initial wealth.</summary>
    public double Profit { get; }

    /// <summary>(1 + profit)^(1/years) − 1.</summary>
    public double AnnualGrowth { get; }

    /// <summary>The mean return divided by Δt.</summary>
    public double ExpectedReturn { get; }

    /// <summary>The standard deviation, with divisor n − 1, divided by √Δt; 0 for a single return.</summary>
    public double Volatility { get; }

    /// <summary>The largest fall from an earlier peak, the start included, as a fraction of that peak.</summary>
    public double MaxDrawdown { get; }

    /// <summary>(expected return − r)/volatility.</summary>
    public double? Sharpe { get; }

    /// <summary>
    /// Mertens's standard error, √((1 − skewness·S + (kurtosis − 1)·S²/4)/(n − 1)/Δt) for S = Sharpe·√Δt. It takes
    /// returns as independent.
    /// </summary>
    public double? SharpeStandardError { get; }

    /// <summary>
    /// The paper's ratio, ((1 + profit)^(365/n) − 1 − r)/volatility. It treats trading days as calendar days, so it
    /// runs high.
    /// </summary>
    public double? PaperSharpe { get; }

    /// <summary>(expected return − r)/√(mean(min(R − rΔt, 0)²)/Δt).</summary>
    public double? Sortino { get; }

    /// <summary>Annual growth/maximum drawdown.</summary>
    public double? Calmar { get; }

    /// <summary>The annual intercept of the excess returns on the benchmark's; null without a benchmark.</summary>
    public double? Alpha { get; }

    /// <summary>The slope of the returns on the benchmark's; null without a benchmark.</summary>
    public double? Beta { get; }

    /// <summary>
    /// Bailey and López de Prado's (2014) deflated Sharpe ratio: the probability that the true ratio is above 0, given
    /// that this is the best of several trials. It takes the trials as independent. Null without a Sharpe ratio.
    /// </summary>
    /// <param name="trials">The number of settings tried.</param>
    /// <param name="sharpeDeviation">The standard deviation of their annual Sharpe ratios.</param>
    public double? DeflatedSharpe(int trials, double sharpeDeviation)
    {
        (trials, sharpeDeviation) = (Guard.AtLeast(trials, 1), Guard.NotNegative(sharpeDeviation));
        var root = Math.Sqrt(_periodsPerYear);
        return Sharpe is { } sharpe
            ? Deflate(sharpe / root, Periods, _skewness, _kurtosis, trials, sharpeDeviation / root)
            : null;
    }

    /// <summary>The paper's five statistics in a line.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{(IsRuined ? "ruined; " : "")}profit {Profit:0.0%}, expected return {ExpectedReturn:0.0%}, volatility {Volatility:0.0%}, Sharpe {TextTable.Number(Sharpe)}, drawdown {MaxDrawdown:0.0%}"
        );

    /// <summary>The deflated ratio from figures for one period.</summary>
    internal static double Deflate(
        double sharpe,
        int periods,
        double skewness,
        double kurtosis,
        int trials,
        double deviation
    )
    {
        double Quantile(double tail) => Normal.InvCDF(0, 1, 1 - (tail / trials));
        var luckiest =
            trials == 1
                ? 0
                : ((1 - Constants.EulerMascheroni) * Quantile(1)) + (Constants.EulerMascheroni * Quantile(1 / Math.E));
        return Normal.CDF(
            0,
            1,
            (sharpe - (deviation * luckiest))
                / Math.Max(StandardError(sharpe, periods, skewness, kurtosis), double.Epsilon)
        );
    }

    private static double StandardError(double sharpe, int periods, double skewness, double kurtosis) =>
        Math.Sqrt(Math.Max(0, 1 - (skewness * sharpe) + ((kurtosis - 1) * sharpe * sharpe / 4)) / (periods - 1));

    private static (double Slope, double Mean)? Regress(
        ReadOnlySpan<double> returns,
        double mean,
        ReadOnlySpan<double> benchmark
    )
    {
        double centre = 0,
            squares = 0,
            products = 0;
        foreach (var value in benchmark)
        {
            centre += value / benchmark.Length;
        }

        for (var t = 0; t < benchmark.Length; t++)
        {
            var x = benchmark[t] - centre;
            (squares, products) = (squares + (x * x), products + (x * (Math.Max(returns[t], -1) - mean)));
        }

        return Math.Sqrt(squares / benchmark.Length) > Riskless ? (products / squares, centre) : null;
    }
}

using System.Text.Json.Serialization;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Backtesting.Output;
using StatArb.Core.Numerics;
using static System.FormattableString;

namespace StatArb.Core.Backtesting;

/// <summary>
/// The statistics of a series of n simple returns R. A ratio is null where its denominator is zero, and after ruin.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class Performance
{
    /// <summary>A deviation below this is the rounding in a constant return.</summary>
    internal const double Riskless = 1e-14;

    private readonly double _periodsPerYear;
    private readonly Moments _moments;

    // A serializer would take a lone constructor for its own, and fail on the spans. This second one prevents that.

    /// <summary>Measures a series that is held in a vector, such as a column of a table's matrix.</summary>
    /// <param name="returns">At least one simple return, oldest first.</param>
    /// <param name="rate">r: the annual interest rate.</param>
    /// <param name="periodsPerYear">1/Δt.</param>
    public Performance(Vector<double> returns, double rate, double periodsPerYear)
        : this(Guard.NotNull(returns).ToArray().AsSpan(), rate, periodsPerYear) { }

    /// <summary>Measures a series. It ends at the first return of −1 or less, which counts as −1.</summary>
    /// <param name="returns">At least one simple return, oldest first.</param>
    /// <param name="rate">r: the annual interest rate.</param>
    /// <param name="periodsPerYear">1/Δt.</param>
    /// <param name="benchmark">The benchmark's returns over the same periods, for alpha and beta; or empty.</param>
    /// <exception cref="ArgumentException">
    /// There is no return, a value is not finite, or the lengths disagree.
    /// </exception>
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
        Guard.Finite(rate);
        _periodsPerYear = Guard.Positive(periodsPerYear);

        returns = UntilRuin(returns);
        _moments = Moments.Of(returns);
        var interest = rate / periodsPerYear;
        var logGrowth = LogGrowth(returns);
        var root = Math.Sqrt(periodsPerYear);

        Periods = returns.Length;
        IsRuined = returns[^1] == -1;
        Profit = Math.Exp(logGrowth) - 1;
        AnnualGrowth = Math.Exp(logGrowth * periodsPerYear / Periods) - 1;
        ExpectedReturn = _moments.Mean * periodsPerYear;
        Volatility = _moments.Deviation * root;
        MaxDrawdown = LargestFall(returns);

        if (!benchmark.IsEmpty && Slope(returns, benchmark[..Periods]) is { } beta)
        {
            var benchmarkExcess = Moments.Of(benchmark[..Periods]).Mean - interest;
            Beta = beta;
            Alpha = (_moments.Mean - interest - (beta * benchmarkExcess)) * periodsPerYear;
        }

        // The mean return of an account that lost everything can be high, so its ratios would rank it among the best.
        if (IsRuined)
        {
            return;
        }

        var downside = DownsideDeviation(returns, interest);
        Sortino = downside > Riskless ? (_moments.Mean - interest) / downside * root : null;
        Calmar = MaxDrawdown > 0 ? AnnualGrowth / MaxDrawdown : null;
        if (_moments.Deviation > Riskless)
        {
            Sharpe = (ExpectedReturn - rate) / Volatility;
            SharpeStandardError =
                StandardError(Sharpe.Value / root, Periods, _moments.Skewness, _moments.Kurtosis) * root;
            PaperSharpe = (Math.Exp(logGrowth * 365 / Periods) - 1 - rate) / Volatility;
        }
    }

    /// <summary>n: the number of returns, up to and including any ruin.</summary>
    public int Periods { get; }

    /// <summary>
    /// Whether everything was lost. There is then no Sharpe, Sortino or Calmar ratio; the other figures describe the
    /// periods until ruin, and rank nothing.
    /// </summary>
    public bool IsRuined { get; }

    /// <summary>Π(1 + R) − 1: the gain over the whole span, as a fraction of the initial wealth.</summary>
    public double Profit { get; }

    /// <summary>(1 + profit)^(1/years) − 1.</summary>
    public double AnnualGrowth { get; }

    /// <summary>
    /// The mean return divided by Δt. It is no forecast, and wealth grows more slowly, by about half the variance: see
    /// <see cref="AnnualGrowth"/>.
    /// </summary>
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
        Guard.AtLeast(trials, 1);
        Guard.NotNegative(sharpeDeviation);
        if (Sharpe is not { } sharpe)
        {
            return null;
        }

        var root = Math.Sqrt(_periodsPerYear);
        return Deflate(sharpe / root, Periods, _moments.Skewness, _moments.Kurtosis, trials, sharpeDeviation / root);
    }

    /// <summary>The paper's five statistics in a line; after ruin, only when it came.</summary>
    public override string ToString()
    {
        if (IsRuined)
        {
            return Invariant($"ruined after {Periods} periods");
        }

        return Invariant($"profit {Profit:0.0%}, expected return {ExpectedReturn:0.0%}, volatility {Volatility:0.0%}, ")
            + Invariant($"Sharpe {TextTable.Number(Sharpe)}, drawdown {MaxDrawdown:0.0%}");
    }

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
        var hurdle = deviation * ExpectedMaximum(trials);
        var error = Math.Max(StandardError(sharpe, periods, skewness, kurtosis), double.Epsilon);
        return Normal.CDF(0, 1, (sharpe - hurdle) / error);
    }

    /// <summary>Approximately the mean of the largest of some independent standard normal draws.</summary>
    private static double ExpectedMaximum(int draws)
    {
        if (draws == 1)
        {
            return 0;
        }

        var lower = Normal.InvCDF(0, 1, 1 - (1.0 / draws));
        var upper = Normal.InvCDF(0, 1, 1 - (1 / Math.E / draws));
        return ((1 - Constants.EulerMascheroni) * lower) + (Constants.EulerMascheroni * upper);
    }

    private static double StandardError(double sharpe, int periods, double skewness, double kurtosis)
    {
        var variance = 1 - (skewness * sharpe) + ((kurtosis - 1) * sharpe * sharpe / 4);
        return Math.Sqrt(Math.Max(0, variance) / (periods - 1));
    }

    private static ReadOnlySpan<double> UntilRuin(ReadOnlySpan<double> returns)
    {
        for (var t = 0; t < returns.Length; t++)
        {
            if (returns[t] <= -1)
            {
                double[] lived = [.. returns[..t], -1];
                return lived;
            }
        }

        return returns;
    }

    private static double LogGrowth(ReadOnlySpan<double> returns)
    {
        var sum = 0.0;
        foreach (var value in returns)
        {
            sum += Math.Log(1 + value);
        }

        return sum;
    }

    private static double LargestFall(ReadOnlySpan<double> returns)
    {
        var shareOfPeak = 1.0;
        var largest = 0.0;
        foreach (var value in returns)
        {
            shareOfPeak = Math.Min(1, shareOfPeak * (1 + value));
            largest = Math.Max(largest, 1 - shareOfPeak);
        }

        return largest;
    }

    private static double DownsideDeviation(ReadOnlySpan<double> returns, double interest)
    {
        var squares = 0.0;
        foreach (var value in returns)
        {
            var shortfall = Math.Min(value - interest, 0);
            squares += shortfall * shortfall;
        }

        return Math.Sqrt(squares / returns.Length);
    }

    /// <summary>The least-squares slope, or null where the benchmark is constant.</summary>
    private static double? Slope(ReadOnlySpan<double> returns, ReadOnlySpan<double> benchmark)
    {
        var mean = Moments.Of(returns).Mean;
        var benchmarkMean = Moments.Of(benchmark).Mean;
        var squares = 0.0;
        var products = 0.0;
        for (var t = 0; t < benchmark.Length; t++)
        {
            var move = benchmark[t] - benchmarkMean;
            squares += move * move;
            products += move * (returns[t] - mean);
        }

        return Math.Sqrt(squares / benchmark.Length) > Riskless ? products / squares : null;
    }

    /// <summary>The deviation has divisor n − 1; the skewness and the kurtosis, which is 3 if normal, have n.</summary>
    private readonly record struct Moments(double Mean, double Deviation, double Skewness, double Kurtosis)
    {
        public static Moments Of(ReadOnlySpan<double> values)
        {
            var n = values.Length;
            var sum = 0.0;
            foreach (var value in values)
            {
                sum += value;
            }

            var mean = sum / n;
            var squares = 0.0;
            var cubes = 0.0;
            var fourths = 0.0;
            foreach (var value in values)
            {
                var x = value - mean;
                squares += x * x;
                cubes += x * x * x;
                fourths += x * x * x * x;
            }

            return new(
                mean,
                Deviation: Math.Sqrt(squares / Math.Max(1, n - 1)),
                Skewness: cubes / n / Math.Pow(squares / n, 1.5),
                Kurtosis: fourths * n / (squares * squares)
            );
        }
    }
}

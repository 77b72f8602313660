using StatArb.Core.Backtesting;

namespace StatArb.Core.Tests.Backtesting;

public class PerformanceTests
{
    [TestCase(new[] { 1, 0.9, 0.75 }, 0.25)]
    [TestCase(new double[] { 50, 55, 52, 60, 54, 58 }, 0.1)]
    public void Drawdown_counts_the_start_as_a_peak(double[] wealth, double expected) =>
        Assert.That(
            new Performance([.. wealth.Zip(wealth[1..], (before, after) => (after / before) - 1)], 0).MaxDrawdown,
            Is.EqualTo(expected).Within(1e-15)
        );

    [Test]
    public void A_constant_weekly_return_compounds_and_has_no_ratios()
    {
        var figures = new Performance([.. Enumerable.Repeat(0.006, 26)], 0, 52);
        Assert.That(figures.AnnualGrowth, Is.EqualTo(0.36488).Within(5e-6));
        double?[] ratios =
        [
            figures.Sharpe,
            figures.SharpeStandardError,
            figures.PaperSharpe,
            figures.Sortino,
            figures.Calmar,
            figures.Beta,
        ];
        Assert.That(ratios, Is.All.Null);
    }

    [Test]
    public void Three_returns_worked_by_hand()
    {
        double[] returns = [0.03, -0.01, 0.01];
        var (figures, perPeriod) = (new Performance(returns, 0.0252), new Performance(returns, 0, periodsPerYear: 1));

        Assert.That(figures.Sharpe, Is.EqualTo(7.857881).Within(5e-7));
        Assert.That(
            figures.PaperSharpe,
            Is.EqualTo((Math.Pow(1.029897, 365.0 / 3) - 1.0252) / (0.02 * Math.Sqrt(252))).Within(1e-9)
        );
        Assert.That(perPeriod.Sortino, Is.EqualTo(1.7320508).Within(5e-8));
        Assert.That(perPeriod.Calmar, Is.EqualTo((Math.Cbrt(1.029897) - 1) / 0.01).Within(1e-12));

        // S = 0.5, skewness 0 and kurtosis 1.5.
        Assert.That(perPeriod.SharpeStandardError, Is.EqualTo(Math.Sqrt((1 + (0.5 * 0.25 / 4)) / 2)).Within(1e-12));
    }

    [Test]
    public void Alpha_and_beta_are_those_of_the_excess_returns()
    {
        double[] benchmark = [0.02, -0.01, 0.04, 0];
        var figures = new Performance(
            [.. benchmark.Select(market => 0.01 + 0.003 + (1.5 * (market - 0.01)))],
            0.12,
            12,
            benchmark
        );
        Assert.That(new[] { figures.Alpha, figures.Beta }, Is.EqualTo(new[] { 0.036, 1.5 }).Within(1e-14));
    }

    [Test]
    public void The_deflated_ratio_of_Bailey_and_Lopez_de_Prados_example() =>
        Assert.That(
            Performance.Deflate(2.5 / Math.Sqrt(250), 1250, -3, 10, 100, Math.Sqrt(0.5 / 250)),
            Is.EqualTo(0.9004).Within(5e-5)
        );
}

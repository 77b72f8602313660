using StatArb.Core.Backtesting;
using StatArb.Core.Tests.Fixtures;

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

    [Test]
    public void A_ruined_series_has_no_ratio_however_high_its_mean_return()
    {
        var figures = new Performance([0.9, 0.8, 0.7, -3, 0.5], 0);

        Assert.That(figures is { IsRuined: true, Periods: 4, Profit: -1 });
        Assert.That(figures.ExpectedReturn, Is.EqualTo(252 * 1.4 / 4).Within(1e-12));
        double?[] ratios =
        [
            figures.Sharpe,
            figures.SharpeStandardError,
            figures.PaperSharpe,
            figures.Sortino,
            figures.Calmar,
            figures.DeflatedSharpe(1, 0),
        ];
        Assert.That(ratios, Is.All.Null);
        Assert.That(figures.ToString(), Is.EqualTo("ruined after 4 periods"));
    }

    [Test]
    public void Monthly_returns_with_interest_worked_by_hand()
    {
        // The interest is 0.01 a month. The mean is 0.02 and the deviations are 0.06, -0.02, -0.02 and -0.02, so the
        // standard deviation is 0.04, the skewness 2/√3 and the kurtosis 7/3. Three months fall 0.01 short.
        var figures = new Performance([0.08, 0, 0, 0], rate: 0.12, periodsPerYear: 12);
        var root = Math.Sqrt(12);

        Assert.That(figures.ExpectedReturn, Is.EqualTo(0.24).Within(1e-14));
        Assert.That(figures.AnnualGrowth, Is.EqualTo((1.08 * 1.08 * 1.08) - 1).Within(1e-14));
        Assert.That(figures.Volatility, Is.EqualTo(0.04 * root).Within(1e-14));
        Assert.That(figures.Sharpe, Is.EqualTo(0.25 * root).Within(1e-13));
        Assert.That(figures.Sortino, Is.EqualTo(root / Math.Sqrt(0.75)).Within(1e-13));

        var variance = (1 - (0.25 * 2 / Math.Sqrt(3)) + (4.0 / 3 * 0.0625 / 4)) / 3;
        Assert.That(figures.SharpeStandardError, Is.EqualTo(Math.Sqrt(variance) * root).Within(1e-13));
    }

    // The same months by scipy.stats: norm.cdf((0.25 - deviation / sqrt(12) * maximum) / sqrt(variance)), where maximum
    // is (1 - euler_gamma) * norm.ppf(1 - 1 / trials) + euler_gamma * norm.ppf(1 - 1 / (trials * e)), or 0 for one.
    [TestCase(1, 0.6, 0.6935911645)]
    [TestCase(2, 0.6, 0.6269652720)]
    [TestCase(30, 0.6, 0.4125900813)]
    public void The_deflated_ratio_of_monthly_returns(int trials, double deviation, double expected) =>
        Assert.That(
            new Performance([0.08, 0, 0, 0], 0.12, 12).DeflatedSharpe(trials, deviation),
            Is.EqualTo(expected).Within(1e-9)
        );

    [Test]
    public void A_wealth_curve_takes_the_rate_and_the_periods_of_its_options()
    {
        var options = Custom.Holding(1) with { Rate = 0.12, PeriodsPerYear = 12 };
        var curve = Backtest.Run(Fixture.Prices([100, 100, 108, 108, 108, 108]), options)["custom"].Curve;

        Assert.That(curve.Performance.Sharpe, Is.EqualTo(0.25 * Math.Sqrt(12)).Within(1e-12));
        Assert.That(
            curve.PerformanceBetween(Fixture.Day(2), Fixture.Day(3))!.ExpectedReturn,
            Is.EqualTo(0.48).Within(1e-12)
        );
    }
}

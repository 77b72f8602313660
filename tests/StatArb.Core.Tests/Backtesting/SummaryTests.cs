using StatArb.Core.Backtesting;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>The figures that a backtest prints, on prices for which they can be worked out on paper.</summary>
public class SummaryTests
{
    [Test]
    public void Peak_leverage_is_the_largest_sum_of_longs_and_shorts()
    {
        (double A, double B)[] weights = [(0.5, 0), (1, -2), (2, 0), (-0.25, -0.25)];
        var strategy = new Custom(window =>
        {
            var (a, b) = weights[window.Date.DayNumber - Fixture.Day(1).DayNumber];
            return TradingRule.Fixed(new Dictionary<string, double> { ["A"] = a, ["B"] = b });
        });
        double?[] flat = [1, 1, 1, 1, 1, 1];

        var result = Backtest.Run(
            Fixture.Prices(flat, flat),
            Custom.Holding() with
            {
                Test = 1,
                Strategies = [strategy],
            }
        );

        Assert.That(result["custom"].PeakLeverage, Is.EqualTo(3));
        Assert.That(result["custom"].MeanLeverage, Is.EqualTo(1.5));
        Assert.That(Printed(result, "  peak"), Is.EqualTo("3.00"));
    }

    [Test]
    public void A_ruined_strategy_shows_no_return_and_no_ratio()
    {
        var result = Backtest.Run(Fixture.Prices([1, 1, 2, 4, 1]), Custom.Holding(2) with { PeriodsPerYear = 1 });

        Assert.That(Printed(result, "Profit"), Is.EqualTo("ruined"));
        string[] labels = ["  a year", "Expected return", "Sharpe ratio", "Break-even cost"];
        Assert.That(labels.Select(label => Printed(result, label)), Is.All.EqualTo("-"));
    }

    [Test]
    public void Growth_stands_beside_the_mean_return_but_is_not_annualized_from_part_of_a_year()
    {
        // Half is gained and then 40% lost.
        var prices = Fixture.Prices([100, 100, 150, 90]);
        var oneYear = Backtest.Run(prices, Custom.Holding(1) with { PeriodsPerYear = 2 });

        Assert.That(Printed(oneYear, "Expected return"), Is.EqualTo("10.0%"));
        Assert.That(Printed(oneYear, "  a year"), Is.EqualTo("-10.0%"));
        Assert.That(Printed(Backtest.Run(prices, Custom.Holding(1)), "  a year"), Is.EqualTo("-"));
    }

    [Test]
    public void The_break_even_cost_ends_level_with_cash_whatever_was_charged()
    {
        // The stock is bought once, gains 50% and loses 10%, and cash earns 10%: (1.5 - c) 0.9 = 1.1² at c = 0.1556.
        var prices = Fixture.Prices([100, 100, 150, 135]);
        var options = Custom.Holding(1) with { Rate = 0.2, PeriodsPerYear = 2 };
        var expected = 1e4 * (1.5 - (1.21 / 0.9));

        Assert.That(Backtest.Run(prices, options)["custom"].BreakEvenBasisPoints, Is.EqualTo(expected).Within(1e-8));
        var charged = Backtest.Run(prices, options with { Costs = Costs.BasisPoints(10) })["custom"];
        Assert.That(charged.BreakEvenBasisPoints, Is.EqualTo(expected).Within(0.2).Percent);
    }

    private static string Printed(BacktestResult result, string label)
    {
        var lines = result.ToString().Split(Environment.NewLine);
        return lines.Single(line => line.StartsWith(label, StringComparison.Ordinal))[label.Length..].Trim();
    }
}

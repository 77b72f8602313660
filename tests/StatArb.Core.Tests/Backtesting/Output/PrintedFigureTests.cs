using StatArb.Core.Backtesting;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Fixtures;
using static System.FormattableString;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Each row of the printed tables holds the figure that its label names.</summary>
public class PrintedFigureTests
{
    [Test]
    public void Risk_is_printed_beside_return()
    {
        // Returns of +1% and −1% have a deviation of √2 %, and a ratio of 0 with an error of √(252/1).
        var lines = Printed.Lines(Backtest.Run(Prices([100, 100, 101, 99.99]), Custom.Holding(1)));
        Assert.That(lines, Is.SupersetOf(["Volatility 22.4%", "standard error 15.87", "Turnover a day 0.50"]));
    }

    [Test]
    public void The_desks_table_tells_each_limit_apart()
    {
        var options = Myopic with
        {
            Strategies = [Strategy.Paper[0].Rename("mine")],
            MaxTurnover = 0.05,
            MaxNet = 0.02,
        };
        var result = Backtest.Run(Market, options);
        var days = result.Strategies[0].Days;
        double Share(Func<BacktestDay, bool> isAtLimit) => days.Average(day => isAtLimit(day) ? 1.0 : 0);
        var lines = Printed.Lines(result);

        string[] expected =
        [
            Invariant($"Forecast volatility {result.Strategies[0].ForecastVolatility:0.0%}"),
            "Largest net exposure 2.0%",
            Invariant($"Days at the turnover limit {Share(day => day.Turnover > 0.05 - 1e-9):0.0%}"),
            Invariant($"Days at the net limit {Share(day => Math.Abs(day.NetExposure) > 0.02 - 1e-9):0.0%}"),
        ];
        Assert.That(lines, Is.SupersetOf(expected));
        Assert.That(lines, Has.Exactly(2).EqualTo("mine"), "Each table is headed by the name.");
    }

    [Test]
    public void An_empty_table_leaves_no_heading_and_no_gap()
    {
        var idle = Myopic with
        {
            Strategies = [new Custom(_ => TradingRule.Cash("Idle."))],
            TradedValue = SmallDesk.TradedValues(Market, (_, _) => 1e6),
        };
        var lines = Printed.Lines(Backtest.Run(Market, idle));
        Assert.That(lines, Has.One.EqualTo("custom"));
        Assert.That(string.Join('¶', lines), Does.Not.Contain("¶¶¶¶"));
    }

    [Test]
    public void A_sweeps_periods_have_both_ends_and_the_benchmark()
    {
        // The benchmark gains 2% and 0 in turn: 1%/1.15% a row over four rows.
        var prices = Prices([1, 1, 2, 1, 2, 1], [1, 1, 1.02, 1.02, 1.0404, 1.0404]);
        var options = Custom.Holding(0.1) with { Benchmark = "B", PeriodsPerYear = 1 };
        var grid = new SweepGrid
        {
            Train = [1],
            Test = [1],
            Splits = [Day(4)],
        };
        var lines = Printed.Lines(Sweep.Run(prices, options, grid));
        Assert.That(lines, Is.SupersetOf([$"{Day(3):O} {Day(5):O}", "B 0.71 0.71"]));
    }

    [Test]
    public void The_heading_counts_in_the_singular_and_says_that_costs_are_by_ticker()
    {
        var byTicker = new Dictionary<string, double> { ["S1"] = 0.1 };
        var options = Myopic with
        {
            Estimator = new SpreadModelEstimator { Factors = new Eigenportfolios(1) },
            Costs = Costs.Sum(Costs.BasisPoints(byTicker, 1), Costs.BorrowFee(byTicker, 0)),
        };
        Assert.That(
            Printed.Lines(Backtest.Run(Market.UpTo(45), options))[0],
            Does.Contain("1 window of 40/7, 1 eigenportfolio,")
                .And.Contain("trading costs by ticker")
                .And.Contain("borrow fees by ticker")
        );
    }
}

using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Core.Data;
using StatArb.Core.Portfolios;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;
using static StatArb.Tests.Support.Printed;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>What is printed is the figure that its label names, and the heading tells every friction.</summary>
public class PrintingTests
{
    private static readonly PriceTable Wavy = Table(Enumerable.Range(0, 13).Select(Day), ["A", "B"], (t, j) =>
        100 + Math.Sin((t * t) + j)
    );

    [TestCase(0.1234, "12.3%")]
    [TestCase(-0.0001, "0.0%")]
    [TestCase(9.99, "999.0%")]
    [TestCase(10, "1,000%")]
    [TestCase(99_999, "9,999,900%")]
    [TestCase(1e5, "1.0e+7%")]
    [TestCase(null, "-")]
    public void A_percentage_has_fewer_digits_as_it_grows(double? value, string expected) =>
        Assert.That(TextTable.Percent(value), Is.EqualTo(expected));

    [Test]
    public void A_table_aligns_labels_left_and_figures_right_under_a_rule()
    {
        string[][] rows =
        [
            ["", "long-short", "cash"],
            ["Profit", "1", "-22.5"],
        ];
        string[] expected = ["        long-", "        short   cash", "--------------------", "Profit      1  -22.5"];
        Assert.That(ResultText.ByStrategy(rows).Split(Environment.NewLine), Is.EqualTo(expected));
    }

    [TestCase("Profit -10.7% 10.0%")]
    [TestCase("a year - -")]
    [TestCase("Expected return -31.6% 50.0%")]
    [TestCase("Max drawdown 24.3% 0.0%")]
    [TestCase("Beta 4.23 -")]
    [TestCase("Mean leverage 2.00 -")]
    [TestCase("peak 2.00 -")]
    [TestCase("Turnover a period 1.09 -")]
    public void The_hand_account_is_printed(string line) => Assert.That(Lines(HandAccount.Result), Does.Contain(line));

    [Test]
    public void The_heading_tells_the_span_the_windows_and_every_friction()
    {
        var options = Custom.Holding(0.5, -0.5) with
        {
            Train = 4,
            Test = 3,
            Gamma = -9,
            Costs = Costs.BasisPoints(2),
            TradedValue = SmallDesk.TradedValues(Wavy, (_, _) => 1e9),
            Capital = 2e6,
            Delay = 1,
            Membership = new([new("A", Day(0), null), new("B", Day(0), null)]),
            MaxLeverage = 3,
            MaxPosition = 0.4,
            MaxTurnover = 0.5,
            MaxNet = 0.6,
            Sectors = new Dictionary<string, string> { ["A"] = "x", ["B"] = "x" },
            MaxSector = 0.7,
            MaxParticipation = 0.8,
            NoShort = ["A"],
        };

        Assert.That(
            Lines(Backtest.Run(Wavy, options))[0],
            Is.EqualTo(
                "2 tickers, 2024-01-05 to 2024-01-13: 3 windows of 4/3, gamma -9, 2 bp a trade, "
                    + "market impact on a capital of 2,000,000, a delay of 1, members only, through the optimizer, "
                    + "leverage up to 3, positions up to 0.4, turnover up to 0.5, net exposure up to 0.6, "
                    + "sectors up to 0.7, participation up to 0.8, no short sales of 1 ticker."
            )
        );
        Assert.That(Lines(Backtest.Run(Wavy, Custom.Holding(1)))[0], Does.EndWith("of 1/15, gamma -70, no costs."));
    }

    [Test]
    public void The_heading_tells_an_ensemble_from_a_choice()
    {
        var ensemble = Small with { Ensemble = [new(40, 30), new(50, 30)] };
        var choice = ensemble with
        {
            Choice = new() { Factors = [1, 2], MaxStocks = [4, 5] },
        };

        Assert.That(
            Lines(Backtest.Run(Market, ensemble))[0],
            Does.Contain("an ensemble of 2 window pairs, 2 eigenportfolios, up to 6 stocks,")
        );
        Assert.That(
            Lines(Backtest.Run(Market, choice))[0],
            Does.Contain("the best so far of 8 settings, 1 or 2 factors, up to 4 or 5 stocks,")
        );
    }

    [TestCase(1, true)]
    [TestCase(0, false)]
    public void Impact_is_named_with_its_caveat_only_where_it_is_charged(double impact, bool isNamed)
    {
        var values = SmallDesk.TradedValues(Wavy, (_, _) => 1e9);
        var text = $"{Backtest.Run(Wavy, Custom.Holding(1) with { Train = 3, TradedValue = values, Impact = impact })}";

        string[] mentions = ["on a capital of 10,000,000", "that of a constant capital", "Market impact a year"];
        Assert.That(mentions.Select(text.Contains), Is.All.EqualTo(isNamed));
    }

    [Test]
    public void The_desks_table_has_costs_by_year_and_counts_all_sectors_as_one_limit()
    {
        // Trading 0.5 in the first of four quarters costs 1% of it, and a short of 0.5 pays 8% a year.
        var options = Custom.Holding() with
        {
            PeriodsPerYear = 4,
            Strategies = [Custom.Holding(-0.5).Strategies[0]],
            Rebalancer = new TwoSectorsAtFirst(),
            Costs = Costs.Sum(Costs.BasisPoints(100), Costs.BorrowFee(0.08)),
        };

        var lines = Lines(Backtest.Run(Prices([1, 1, 1, 1, 1, 1]), options));

        Assert.That(lines, Does.Contain("Proportional costs a year 0.5%").And.Contain("Borrow fees a year 4.0%"));
        Assert.That(lines, Does.Contain("Largest net exposure 50.0%").And.Contain("Days at the sector limit 25.0%"));
        Assert.That(lines, Has.None.StartWith("Other costs").And.None.StartWith("Forecast"));
        Assert.That(Lines(HandAccount.Result), Has.None.StartWith("Borrow fees"));
    }

    [Test]
    public void Breaches_are_told_largest_first_and_no_more_than_three()
    {
        LimitBreach[] breaches =
        [
            new(LimitKind.NoShort, "A", 0.2),
            new(LimitKind.Turnover, null, 0.4),
            new(LimitKind.Participation, "B", 0.3),
            new(LimitKind.Exposure, "beta", 0.1),
        ];
        const string Three = "The book exceeds its limit on turnover by 0.4, on participation B by 0.3, on no short A";

        Assert.That(LimitText.Of(breaches[..3]), Is.EqualTo($"{Three} by 0.2."));
        Assert.That(LimitText.Of(breaches), Is.EqualTo($"{Three} by 0.2, and 1 more."));
    }

    [Test]
    public void A_sweep_names_only_what_it_varies_in_a_cell_and_the_rest_in_the_heading()
    {
        var options = Custom.Holding(1) with { TradedValue = SmallDesk.TradedValues(Wavy, (_, _) => 1e9) };
        var grid = new SweepGrid
        {
            Train = [4, 2],
            Test = [3],
            Costs = [Costs.BasisPoints(1)],
            Capital = [1e6],
        };
        var steady = Sweep.Run(Wavy, options, grid);
        var varied = Sweep.Run(
            Wavy,
            options,
            grid with
            {
                Costs = [Costs.BasisPoints(1), Costs.None],
                Capital = [5, 6],
            }
        );

        Assert.That($"{steady.Cells[0]}", Is.EqualTo("4/3, γ -70, 6 factors, 15 stocks"));
        Assert.That($"{varied.Cells[1]}", Is.EqualTo("4/3, γ -70, 6 factors, 15 stocks, 1 bp a trade, capital 6"));
        Assert.That(
            Lines(steady)[0],
            Is.EqualTo(
                "2 tickers, 2024-01-03 to 2024-01-13: 2 cells, 1 bp a trade, market impact on a capital of 1,000,000."
            )
        );
        Assert.That(Lines(steady), Does.Contain("Median Sharpe ratio 2024-01-06 2024-01-08 2024-01-10 2024-01-12"));
        Assert.That(Lines(varied)[0], Does.EndWith("8 cells, various costs, market impact."));
    }

    [Test]
    public void Live_weights_list_every_ticker_of_any_strategy_in_order()
    {
        var other = new Custom(_ => TradingRule.Fixed(new Dictionary<string, double> { ["A"] = -0.125 }), "other");
        var options = Custom.Holding() with { Strategies = [Custom.Holding(0, 0.5).Strategies[0], other] };
        var weights = new LiveTrader(Wavy, options).Weights;
        using var csv = new StringWriter();

        weights.WriteCsv(csv);

        Assert.That($"{csv}", Is.EqualTo("ticker,custom,other\nA,0,-0.125\nB,0.5,0\n"));
        Assert.That(Lines(weights)[2..], Is.EqualTo(new[] { "A 0.0% -12.5%", "B 50.0% 0.0%" }));
    }

    [TestCase(0)]
    [TestCase(0.5)]
    public void A_sweep_prints_its_best_cell_and_never_a_confidence_of_100_percent(double growth)
    {
        var prices = Wavy.Edit((t, j) => Wavy[t, j] * Math.Pow(1 + growth, t));
        var sweep = Sweep.Run(prices, Custom.Holding(1), new() { Train = [2], Test = [3] });
        var confidence =
            growth > 0 ? ">99.9%" : FormattableString.Invariant($"{sweep.Summaries[0].DeflatedSharpe:0.0%}");

        Assert.That(Lines(sweep), Has.One.EndWith($" {confidence} 2/3, γ -70, 6 factors, 15 stocks"));
    }

    private sealed class TwoSectorsAtFirst : IRebalancer
    {
        public void Rebalance(RebalancingDay day, Span<double> weights)
        {
            day.Targets.CopyTo(weights);
            if (day.Date == Day(1))
            {
                day.ReportBinding("sector x");
                day.ReportBinding("sector y");
            }
        }
    }
}

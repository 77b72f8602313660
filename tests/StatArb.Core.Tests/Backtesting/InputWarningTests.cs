using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Warnings about the tables that go into a run, and the warnings of a sweep.</summary>
public class InputWarningTests
{
    [TestCase(1, "a backtest sees the future.")]
    [TestCase(3, "Also a day off: B, C.")]
    public void Tickers_that_are_a_day_off_share_one_warning(int count, string ending)
    {
        var draws = 0.01 * Matrices.Gaussian(401, 21, new(2));
        var cells = draws
            .SubMatrix(0, 400, 0, 20)
            .MapIndexed((t, j, own) => (0.3 * own) + draws[j < count ? t + 1 : t, 20]);
        var tickers = Enumerable.Range(0, 20).Select(j => $"{(char)('A' + j)}");
        var table = new ReturnTable(Enumerable.Range(0, 400).Select(Day), tickers, cells);
        var warning = Backtest.Run(table, Custom.Holding(0.1)).Warnings.Single(text => text.Contains("the future"));
        Assert.That(warning, Does.Contain("A's returns correlate").And.EndWith(ending));
    }

    [Test]
    public void A_ban_on_an_unknown_ticker_is_a_warning() =>
        Assert.That(
            Backtest.Run(Market.UpTo(45), Small with { NoShort = ["GONE"] }).Warnings,
            Has.One.StartWith("The ban on short sales names 'GONE', which is not in the table.")
        );

    [Test]
    public void An_empty_traded_value_on_the_first_day_is_a_warning()
    {
        var prices = Prices([1, 2, 3, 4], [1, 2, 3, 4]);
        var values = SmallDesk.TradedValues(prices.Returns(), (t, j) => (t, j) == (0, 1) ? null : 1e6);
        var warnings = Backtest.Run(prices, Custom.Holding(0.1) with { TradedValue = values }).Warnings;
        Assert.That(warnings, Has.One.Contain("no traded value for B").And.None.Contain("The traded values start"));
    }

    [Test]
    public void What_the_reader_found_in_the_traded_values_is_repeated_but_not_its_conventions()
    {
        var prices = Prices([1, 2, 3, 4]);
        var plain = SmallDesk.TradedValues(prices, (_, _) => 1e6);
        DataFinding[] notes =
        [
            new(DataFindingKind.Convention, null, null, "Usual."),
            new(DataFindingKind.UncertainDates, null, null, "Odd."),
        ];
        var values = new TradedValueTable([.. plain.Dates], plain.Index, plain.Cells, notes);
        var warnings = Backtest.Run(prices, Custom.Holding(0.1) with { TradedValue = values }).Warnings;
        Assert.That(warnings, Has.One.EqualTo("Odd.").And.None.EqualTo("Usual."));
    }

    [TestCase(10, false, true)]
    [TestCase(11, false, false)]
    [TestCase(10, true, false)]
    public void Few_stocks_are_a_warning_where_they_make_their_own_factors(int stocks, bool named, bool warns)
    {
        var prices = Market.UpTo(45).Select([.. Enumerable.Range(0, stocks).Select(j => $"S{j}"), "INDEX"]);
        var estimator = named ? new SpreadModelEstimator { Factors = new NamedFactors(["INDEX"]) } : Small.Estimator;
        var warnings = Backtest.Run(prices, Small with { Benchmark = "INDEX", Estimator = estimator }).Warnings;
        Assert.That(warnings, Has.Exactly(warns ? 1 : 0).Contain("meant for many stocks"));
    }

    [TestCase(5, true)]
    [TestCase(6, false)]
    public void A_stock_has_left_the_table_only_after_more_than_the_longest_gap(int emptyRows, bool warns)
    {
        var dates = Enumerable.Range(0, 72).Select(Day(0).AddMonths);
        var tickers = Enumerable.Range(0, 50).Select(j => j == 0 ? "A" : $"S{j}");
        var prices = Table(dates, tickers, (t, j) => j == 7 && t >= 72 - emptyRows ? null : 100 + t);
        var warnings = Backtest.Run(prices, Custom.Holding(1) with { PeriodsPerYear = 12 }).Warnings;
        Assert.That(warnings, Has.Exactly(warns ? 1 : 0).Contain("survivors"));
    }

    [Test]
    public void Random_walks_that_are_traded_are_a_warning()
    {
        var walks = RandomMarkets.Draw(MarketKind.Normal, 20, 200, seed: 1);
        var result = Backtest.Run(walks, Small with { Strategies = [Strategy.Paper[0]] });
        Assert.That(result.Warnings, Has.One.Contain("may be random walks"));
    }

    [Test]
    public void A_sweep_warns_of_ruin_leverage_and_what_its_ledgers_saw()
    {
        // With a delay the first close is in cash. Then a leverage of 30 meets a fall by half.
        var options = Custom.Holding(30) with { Delay = 1 };
        var grid = new SweepGrid { Train = [1], Test = [1, 2] };
        var warnings = Sweep.Run(Prices([100, 100, 100, 50, 50]), options, grid).Warnings;
        Assert.That(
            warnings,
            Has.One.StartWith("custom was ruined in 2 of the 2 cells").And.Some.Contain("Try --desk")
        );
        Assert.That(warnings, Has.One.StartWith("In 2 of the 2 cells a strategy's gross leverage"));
        Assert.That(warnings, Has.One.Contain("held through jumps"));
    }

    [Test]
    public void Ruin_through_the_optimizer_asks_for_tighter_limits()
    {
        var crash = Market.UpTo(46).Edit((t, j) => t == 46 ? Market[t, j] / 2 : Market[t, j]);
        var levered = new Custom(_ => TradingRule.Fixed(new Dictionary<string, double> { ["S1"] = 5 }));
        var result = Backtest.Run(crash, Small with { Strategies = [levered], Rebalancer = Rebalancer.Optimizer });
        Assert.That(result.Warnings, Has.One.Contain("was ruined").And.Some.Contain("Even with --desk"));
        Assert.That(result.Strategies[0].BreakEvenBasisPoints, Is.Null);
    }
}

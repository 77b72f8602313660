using StatArb.Core.Backtesting;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Custom;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Fixed weights on a few prices, worked by hand.</summary>
public class LedgerTests
{
    [Test]
    public void A_missing_price_keeps_its_last_value() =>
        Assert.That(
            Backtest.Run(Prices([10, 10, 11], [10, 10, null]), Holding(0.5, 0.5))["custom"].Curve.Wealth,
            Is.EqualTo(new[] { 1, 1.05 }).Within(1e-15)
        );

    [Test]
    public void A_stock_without_a_price_is_not_traded_and_earns_the_whole_gap()
    {
        var result = Backtest.Run(Prices([10, 10, null, 11], [10, 10, 20, 20]), Holding(0.5, 0.5))["custom"];

        Assert.That(result.Curve.Wealth, Is.EqualTo(new[] { 1, 1.5, 1.55 }).Within(1e-15));
        Assert.That(result.Days[1].Positions[0], Is.EqualTo(new Position("A", Target: 0.5, Weight: 1.0 / 3, Trade: 0)));
        Assert.That(result.Events[^1] is { Kind: BacktestEventKind.NoPrice, Ticker: "A" });
    }

    [TestCase(5, 1.2, false)]
    [TestCase(6, 1.0, true)]
    public void A_gap_above_five_days_closes_the_position_at_its_last_value(int gap, double wealth, bool closed)
    {
        var result = Backtest.Run(Prices([10, 10, .. new double?[gap], 12]), Holding(1));

        Assert.That(result["custom"].Curve.Wealth[^1], Is.EqualTo(wealth).Within(1e-15));
        Assert.That(
            result["custom"]
                .Events.Any(happening => happening.Kind == BacktestEventKind.ForcedClose && happening.Date == Day(7)),
            Is.EqualTo(closed)
        );
        Assert.That(
            result.Warnings.Any(warning => warning.Contains("2024-01-08 A", StringComparison.Ordinal)),
            Is.EqualTo(closed)
        );
    }

    [Test]
    public void A_late_listing_enters_once_it_has_a_full_window()
    {
        var seen = new List<string>();
        var watcher = new Custom(window =>
        {
            seen.Add(string.Concat(window.Returns.Tickers));
            return TradingRule.Cash("Only looking.");
        });
        Backtest.Run(
            Prices([1, 2, 3, 5, 6, 8, 9], [null, null, 10, 11, 13, 14, 16]),
            new()
            {
                Train = 2,
                Test = 1,
                Threads = 1,
                Strategies = [watcher],
            }
        );
        Assert.That(seen, Is.EqualTo(new[] { "A", "A", "AB", "AB" }));
    }

    [Test]
    public void Ruin_has_a_date_and_statistics_that_say_so()
    {
        var result = Backtest.Run(Prices([10, 10, 11, 6.6, 20]), Holding(3));
        var ruined = result["custom"];

        Assert.That(ruined.Curve.Wealth, Is.EqualTo(new[] { 1, 1.3, 0, 0 }).Within(1e-15));
        Assert.That(ruined.Curve.RuinDate, Is.EqualTo(Day(3)));
        Assert.That(
            ruined.Performance
                is { IsRuined: true, Profit: -1, MaxDrawdown: 1, AnnualGrowth: -1, Periods: 2, Sharpe: null }
        );
        Assert.That(ruined.ProfitByTicker["A"], Is.EqualTo(-1).Within(1e-15));
        Assert.That(ruined.Curve.PerformanceBetween(Day(4), Day(9)), Is.Null);
        Assert.That(result.ToString(), Does.Contain("custom was ruined on 2024-01-04"));
    }

    [Test]
    public void Each_cost_and_the_interest()
    {
        var costs = Costs.Sum(
            Costs.BasisPoints(new Dictionary<string, double> { ["B"] = 30 }, 10),
            Costs.BorrowFee(0.24),
            Costs.FinancingSpread(0.048)
        );
        var options = Holding(2, -0.5) with { Rate = 0.12, PeriodsPerYear = 12, Costs = costs };

        var days = Backtest.Run(Prices([10, 10, 11, 11], [10, 10, 8, 8]), options)["custom"].Days;

        // Trading 0.002 + 0.0015, borrowing stock 0.01 and cash 0.002; interest on −0.5; gains 0.2 + 0.1.
        const double Growth = 1 + 0.3 - 0.005 - 0.0155;
        Assert.That(
            new[] { days[0].Cost, days[0].Interest, days[0].Return, days[0].Leverage },
            Is.EqualTo(new[] { 0.0155, -0.005, Growth - 1, 2.5 }).Within(1e-15)
        );
        Assert.That(
            days[1].Positions.Select(position => position.Trade),
            Is.EqualTo(new[] { 2 - (2.2 / Growth), -0.5 + (0.4 / Growth) }).Within(1e-15)
        );
    }

    [TestCase(1.25, null, 1, -0.25)]
    [TestCase(null, 0.5, 0.5, -0.125)]
    [TestCase(3, 3, 2, -0.5)]
    public void Caps_shrink_all_weights_alike(double? leverage, double? position, double a, double b)
    {
        var result = Backtest.Run(
            Prices([10, 10, 11], [10, 10, 8]),
            Holding(2, -0.5) with
            {
                MaxLeverage = leverage,
                MaxPosition = position,
            }
        );
        Assert.That(result["custom"].Days[0].Positions.Select(held => held.Weight), Is.EqualTo(new[] { a, b }));
    }

    [Test]
    public void Holding_through_a_split_warns() =>
        Assert.That(
            Backtest.Run(Prices([10, 10, 5, 5], [10, 10, 10, 5]), Holding(0.1, 0)).Warnings,
            Has.One.EndWith("unadjusted splits: 2024-01-03 A.")
        );

    [Test]
    public void Weekly_bars_at_the_daily_setting_warn()
    {
        var weekly = Table(Enumerable.Range(0, 30).Select(week => Day(7 * week)), ["A"], (t, _) => 10 + (t % 3));
        Assert.That(Backtest.Run(weekly, Holding(1)).Warnings, Has.One.Contain("about 52 rows a year"));
        Assert.That(Backtest.Run(weekly, Holding(1) with { PeriodsPerYear = 52 }).Warnings, Is.Empty);
    }

    [Test]
    public void A_strategys_mistakes_are_named()
    {
        var prices = Prices([10, 10, 11]);
        Assert.That(
            () => Backtest.Run(prices, Holding(double.NaN)),
            Throws.InvalidOperationException.With.Message.Contain("2024-01-02 the strategy 'custom' gave A")
        );
        Assert.That(
            () => Backtest.Run(prices, Holding(1, 1)),
            Throws.InvalidOperationException.With.Message.Contain("'B', which is not in the table")
        );
    }
}

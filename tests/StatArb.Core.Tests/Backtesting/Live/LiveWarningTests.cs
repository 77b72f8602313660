using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Portfolios;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>What the live trader and the orders remark on, on each side of each threshold.</summary>
public class LiveWarningTests
{
    private static readonly PriceTable Steady = Table(Enumerable.Range(0, 12).Select(Day), ["A", "B"], (t, j) =>
        t == 11 ? 100 : 100 + Math.Sin((t * t) + j)
    );

    [TestCase(1, -1, null)]
    [TestCase(1.1, -1.25, "wants -1.25 times the whole wealth in B")]
    public void A_position_above_the_whole_wealth(double first, double second, string? expected) =>
        AssertOnly(new LiveTrader(Steady, Custom.Holding(first, second)).Weights.Warnings, expected);

    [TestCase(5, 0)]
    [TestCase(5.5, 1)]
    public void Leverage_above_10(double size, int count)
    {
        var options = Custom.Holding(size, -size);
        Assert.That(new LiveTrader(Steady, options).Weights.Warnings, Has.Exactly(count).Contain("gross leverage"));
        Assert.That(Orders.For(Steady, new(1e6), options).Warnings, Has.Exactly(count).Contain("leverage of 11,"));
    }

    [TestCase(365, 5, 0)]
    [TestCase(365, 6, 1)]
    [TestCase(52, 17, 0)]
    [TestCase(52, 18, 1)]
    public void A_close_after_more_than_a_long_weekend_and_one_missed_bar(double periodsPerYear, int days, int count)
    {
        var trader = new LiveTrader(Steady, Custom.Holding(1) with { PeriodsPerYear = periodsPerYear });
        var weights = trader.AddCloses(Day(11 + days), Steady.On(Day(10)));
        Assert.That(weights.Warnings, Has.Exactly(count).Contain($"comes {days} days after"));
    }

    [TestCase(11, 0, null)]
    [TestCase(11, 1, "Holding cash: training needs 1 more closes.")]
    [TestCase(14, 2, "Holding cash: training needs 5 more closes.")]
    public void Training_that_is_not_over(int train, int delay, string? expected)
    {
        var trader = new LiveTrader(Steady, Custom.Holding(1) with { Train = train, Delay = delay });

        AssertOnly(trader.Weights.Warnings, expected);
        Assert.That(trader.IsTrained, Is.EqualTo(expected is null));
        Assert.That(trader.Weights["custom"], Has.Count.EqualTo(expected is null ? 1 : 0));
    }

    [Test]
    public void A_wanted_stock_without_a_close_shows_its_target_with_a_warning()
    {
        var prices = Steady.Edit((t, j) => (t, j) == (11, 0) ? null : Steady[t, j]);
        var weights = new LiveTrader(prices, Custom.Holding(0.5, 0.25)).Weights;

        Assert.That(weights["custom"]["A"], Is.EqualTo(0.5));
        Assert.That(weights.Warnings, Has.One.Contain("A has no price").And.None.Contain("B has no price"));
    }

    [Test]
    public void Orders_that_sell_all_because_a_window_failed_say_so()
    {
        var options = Custom.Holding() with { Strategies = [new Custom(_ => TradingRule.Cash("No fit."))] };
        var invested = new Holdings(new Dictionary<string, double> { ["A"] = 10 }, 0);

        AssertOnly(Orders.For(Steady, invested, options).Warnings, "so these orders close positions. No fit.");
        AssertOnly(Orders.For(Steady, new(1e3), options).Warnings, null);
        AssertOnly(Orders.For(Steady, new(1e3), options).Notes, "window holds cash. No fit.");
        AssertOnly(new LiveTrader(Steady, options).Weights.Warnings, "A window of custom holds cash. No fit.");
    }

    [TestCase(1.25e6, 6, null)]
    [TestCase(1.26e6, 11, "for a capital of 1,000,000, but the account is worth 1,260,000")]
    [TestCase(1e6, 5, "The traded values end on 2024-01-06")]
    public void Impact_for_too_small_a_capital_or_from_old_values(double cash, int lastValue, string? expected)
    {
        var values = SmallDesk.TradedValues(Steady.UpTo(lastValue), (_, _) => 1e9);
        var options = Custom.Holding(1) with { TradedValue = values, Capital = 1e6 };
        AssertOnly(Orders.For(Steady, new(cash), options).Warnings, expected);
    }

    [TestCase(5, "at this close")]
    [TestCase(6, "for over 5 closes")]
    public void A_holding_without_a_price_says_for_how_long(int gap, string when)
    {
        var prices = Steady.Edit((t, j) => j == 0 && t > 11 - gap ? null : Steady[t, j]);
        var list = Orders.For(prices, new(new Dictionary<string, double> { ["A"] = 1 }, 1e3), Custom.Holding(0, 0.5));
        Assert.That(list.Warnings, Has.One.Contain($"A is held but has had no price {when}."));
    }

    [Test]
    public void The_shortfall_of_a_leg_without_a_close_is_what_it_lacks_of_its_target()
    {
        var prices = Prices([10, 10, 10, null], [10, 10.1, 9.9, 10]);
        var holdings = new Holdings(new Dictionary<string, double> { ["A"] = 10 }, 900);
        Assert.That(Orders.For(prices, holdings, Custom.Holding(0.4, -0.4)).Warnings, Has.One.Contain("of 30.0% of"));
    }

    [Test]
    public void A_held_split_says_how_far_the_wealth_may_be_off()
    {
        var column = Market.Tickers.ToList().IndexOf("S3");
        var last = Market.Dates.Count - 1;
        var split = Market.Edit((t, j) => (t, j) == (last, column) ? Market[t - 1, j] / 4 : Market[t, j]);
        var value = Market[last - 1, column]!.Value;
        var holdings = new Holdings(new Dictionary<string, double> { ["S3"] = 1 }, 4 * value);

        // The holding counts as a fifth of the wealth, and three quarters of that are too much.
        Assert.That(Orders.For(split, holdings, Custom.Holding()).Warnings, Has.One.Contain("off by 15.0%"));
    }

    [Test]
    public void The_expected_cost_has_the_impact_on_the_accounts_own_wealth()
    {
        // The deviation is 0.2, so buying a quarter of 4e6 at a traded value of 1e6 costs 0.2·2·0.125 of wealth.
        var prices = Prices([100, 110, 99, 128.7]);
        var options = Custom.Holding(0.25) with
        {
            TradedValue = SmallDesk.TradedValues(prices, (_, _) => 1e6),
            Costs = Costs.BasisPoints(40),
        };
        var list = Orders.For(prices, new(4e6), options, new() { Lot = 0 }, new() { Accept = ["A"] });
        Assert.That(list.ExpectedCost, Is.EqualTo(4e6 * (0.05 + 0.001)).Within(1e-6));
    }

    [Test]
    public void The_forecast_is_the_risk_models_on_the_latest_rows()
    {
        var stocks = Market.Select(Market.Tickers.Where(ticker => ticker != "INDEX"));
        var weights = new Dictionary<string, double> { [stocks.Tickers[2]] = 0.5 };
        var options = Small with { Strategies = [new Custom(_ => TradingRule.Fixed(weights))], PeriodsPerYear = 250 };
        var risk = StatArb.Core.Estimation.RiskModel.Fit(stocks.Returns().Last(40));
        var variance = Math.Pow(risk.Loadings.Row(2).L2Norm(), 2) + Math.Pow(risk.SpecificRisk[2], 2);

        var list = Orders.For(stocks, new(1e6), options, new() { Lot = 0 });

        Assert.That(list.Before.ForecastVolatility, Is.Zero);
        Assert.That(list.After.ForecastVolatility, Is.EqualTo(0.5 * Math.Sqrt(250 * variance)).Within(1e-12));
    }

    [Test]
    public void What_a_trader_cannot_take_is_refused_and_changes_nothing()
    {
        var trader = new LiveTrader(Steady, Custom.Holding(1));
        var fedReturns = new LiveTrader(Steady.Returns(), Custom.Holding(1));
        static Dictionary<string, double> Only(double value) => new() { ["A"] = value };
        var strangers = SmallDesk.TradedValues(Table(Steady.Dates, ["Z"], (_, _) => 1), (_, _) => 1);
        (Action Call, string Message)[] cases =
        [
            (() => trader.AddCloses(Day(10), Only(1)), "on or after the latest close"),
            (() => trader.AddCloses(Day(12), Only(0)), "a price above 0"),
            (() => trader.AddCloses(Day(12), Only(double.PositiveInfinity)), "a price above 0"),
            (() => fedReturns.AddReturns(Day(12), Only(-1.01)), "a return of −1 or more"),
            (() => trader.Correct(Day(12), new Dictionary<string, double?>()), "none of 2024-01-13 to correct"),
            (() => trader.ApplySplit("A", Day(1), 2), "are settled"),
            (() => trader.ApplySplit("A", Day(12), 0), "ratio"),
            (() => trader.ApplySplit("Z", Day(12), 2), "Z"),
            (() => trader.ApplyDividend("A", Day(12), -1), "amount"),
            (() => trader.ApplyDividend("A", Day(12), 100), "not below its price"),
            (() => trader.UseTradedValue(strangers), "share no ticker"),
            (() => trader.OrdersFor(new(1), prices: Only(1)), "has its own prices"),
            (() => trader.OrdersFor(new(1), strategy: "other"), "Which of custom"),
            (() => trader.AddReturns(Day(12), Only(0)), "Use AddCloses"),
            (() => fedReturns.AddCloses(Day(12), Only(1)), "Use AddReturns"),
        ];

        foreach (var (call, message) in cases)
        {
            Assert.That(call, Throws.Exception.With.Message.Contain(message));
        }

        Assert.That(trader.OrdersFor(new(1e3)).Orders, Is.EqualTo(new[] { new Order("A", 100, 0, 10, 1) }));
        Assert.That(fedReturns.AddReturns(Day(12), Only(-1)).Date, Is.EqualTo(Day(12)));
    }

    [Test]
    public void A_split_and_a_dividend_of_one_day_both_apply_and_the_dividend_is_for_a_new_share()
    {
        var lastReturn = new Custom(_ => new(["A"], (day, weights) => weights[0] = day.Returns[0]));
        var trader = new LiveTrader(Steady, Custom.Holding() with { Strategies = [lastReturn] });
        trader.ApplySplit("A", Day(12), 2);
        trader.ApplyDividend("A", Day(12), 10);

        var weights = trader.AddCloses(Day(12), new Dictionary<string, double> { ["A"] = 42 });

        Assert.That(weights["custom"]["A"], Is.EqualTo(0.05).Within(1e-15));
    }

    [Test]
    public void New_traded_values_change_the_expected_cost()
    {
        static TradedValueTable Each(double value) => SmallDesk.TradedValues(Steady, (_, _) => value);
        var trader = new LiveTrader(Steady, Custom.Holding(1) with { TradedValue = Each(1e6) });
        var thin = trader.OrdersFor(new(1e6)).ExpectedCost;

        trader.UseTradedValue(Each(4e6));

        Assert.That(trader.OrdersFor(new(1e6)).ExpectedCost, Is.EqualTo(thin / 2).Within(1e-9).And.Positive);
    }

    private static void AssertOnly(IReadOnlyList<string> remarks, string? expected) =>
        Assert.That(remarks, expected is null ? Is.Empty : Has.Count.EqualTo(1).And.All.Contain(expected));
}

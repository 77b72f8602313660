using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Portfolios;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>What an order list says of missing prices, limits and its own totals.</summary>
public class OrderNoticeTests
{
    private static readonly PriceTable Three = Prices([19.9, 20.1, 20], [50.2, 49.9, 50], [10.1, 9.9, 10]);

    [Test]
    public void The_summary_adds_up_the_purchases_and_names_the_limits()
    {
        var free = Orders.For(Three, new(1e5), Custom.Holding(0.5, 0.25));
        var capped = Orders.For(Three, new(1e5), Custom.Holding(0.5, 0.25) with { MaxLeverage = 0.3 });
        Assert.That(free.Bought, Is.EqualTo(75_000));
        Assert.That(Printed.Lines(free), Does.Contain("Limits that bind: none."));
        Assert.That(Printed.Lines(capped), Does.Contain("Limits that bind: leverage."));
    }

    [TestCase(false, "The other orders still assume them.")]
    [TestCase(true, "The other orders allow for that.")]
    public void Missing_legs_are_a_warning_unless_the_optimizer_allows_for_them(bool optimizes, string effect)
    {
        var prices = Market.Edit((t, j) => t == 129 && Market.Tickers[j] is "S1" or "S2" ? null : Market[t, j]);
        var options = Wanting(("S1", 0.1), ("S2", -0.2)) with { Rebalancer = optimizes ? Rebalancer.Optimizer : null };
        var list = Orders.For(prices, new(1e5), options);
        var notice = $"Trades of 30.0% of wealth in S1, S2 are left out for want of a close. {effect}";
        Assert.That(optimizes ? list.Notes : list.Warnings, Does.Contain(notice));
        Assert.That(optimizes ? list.Warnings : list.Notes, Has.None.Contain("left out"));
    }

    [Test]
    public void A_target_that_the_optimizer_cannot_trade_is_a_warning()
    {
        // S1 lists too late for the risk model.
        var prices = Market.Edit((t, j) => t < 110 && Market.Tickers[j] == "S1" ? null : Market[t, j]);
        var options = Wanting(("S1", 0.1)) with { Rebalancer = Rebalancer.Optimizer };
        var dropped = Backtest.Run(prices, options).Strategies[0].Events[^1];
        Assert.That(dropped.Kind, Is.EqualTo(BacktestEventKind.TargetDropped));
        Assert.That(Orders.For(prices, new(1e5), options).Warnings, Does.Contain(dropped.Message));
    }

    [Test]
    public void A_breach_that_lots_did_not_cause_is_one_warning_however_small()
    {
        var halted = Market.Edit((t, j) => t == 129 && Market.Tickers[j] == "S1" ? null : Market[t, j]);
        var price = Market.On(Market.Dates[128])["S1"];
        var holdings = new Holdings(new Dictionary<string, double> { ["S1"] = 10_050 / price }, 89_950);
        var options = Wanting(("S1", 0.1)) with { Rebalancer = Rebalancer.Optimizer, MaxPosition = 0.1 };
        var list = Orders.For(halted, holdings, options);
        Assert.That(list.Warnings, Has.One.Contain("limit on position S1 by 0.0005"));
        Assert.That(list.Notes, Has.None.Contain("Lots allow"));
    }

    [Test]
    public void Rounding_does_not_trade_more_than_volume_allows()
    {
        // 160 shares may be traded, and the nearest lot would be 200.
        var price = Market.On(Market.Dates[^1])["S1"];
        var options = Wanting(("S1", 0.5)) with
        {
            TradedValue = SmallDesk.TradedValues(Market, (_, _) => 16_000 * price),
            MaxParticipation = 0.01,
            Impact = 0,
        };
        var list = Orders.For(Market, new(1e6), options, new() { Lot = 100 });
        Assert.That(list.Orders.Single(order => order.Ticker == "S1").Shares, Is.EqualTo(100));
    }

    [Test]
    public void A_trader_values_a_suspect_holding_at_the_close_before()
    {
        var trader = new LiveTrader(Prices([100, 101, 100, 50], [10, 10.1, 10, 10.1]), Custom.Holding(0.5));
        Assert.That(trader.OrdersFor(Holding("A", 10)).Wealth, Is.EqualTo(2000).Within(1e-9));
    }

    [Test]
    public void A_trader_does_not_write_off_a_real_holding_that_is_halted()
    {
        var halted = Market.Edit((t, j) => Market.Tickers[j] == "S3" && t > 115 ? null : Market[t, j]);
        var trader = new LiveTrader(halted, Wanting(("S1", 0.1)) with { MaxNet = 0 });
        Assert.That(trader.OrdersFor(Holding("S3", 2), new() { Lot = 0 }).After.NetExposure, Is.Zero.Within(1e-9));
    }

    [Test]
    public void A_trader_gives_no_orders_before_its_delay_is_over_or_without_a_price()
    {
        var delayed = new LiveTrader(Three, Custom.Holding(0.5) with { Delay = 3 });
        Assert.That(() => delayed.OrdersFor(new(1e5)), Throws.ArgumentException.With.Message.Contain("needs 2 more"));

        var fedReturns = new LiveTrader(Three.Returns(), Custom.Holding(0.5));
        Assert.That(
            () => fedReturns.OrdersFor(new(1e5), prices: new Dictionary<string, double> { ["B"] = 50 }),
            Throws.ArgumentException.With.Message.Contain("A is wanted, but there is no price")
        );
    }

    [Test]
    public void An_account_worth_nothing_is_refused() =>
        Assert.That(
            () => Orders.For(Three, new(0), Custom.Holding(0.5)),
            Throws.ArgumentException.With.Message.Contain("a wealth above 0")
        );

    private static Holdings Holding(string ticker, double shares) =>
        new(new Dictionary<string, double> { [ticker] = shares }, 1000);

    private static BacktestOptions Wanting(params (string Ticker, double Weight)[] weights) =>
        Small with
        {
            Strategies = [new Custom(_ => TradingRule.Fixed(weights.ToDictionary()))],
        };
}

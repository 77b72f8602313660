using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Portfolios;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

public class OrdersTests
{
    private static readonly PriceTable Three = Prices([19.9, 20.1, 20], [50.2, 49.9, 50], [10.1, 9.9, 10]);
    private static readonly BacktestOptions Desk = SmallDesk.Options with { Benchmark = "INDEX" };

    [Test]
    public void Orders_and_their_summary_by_hand()
    {
        // Worth 100,000. A goes from 1,030 shares towards 2,500, B to −600, and C's odd lot is closed.
        var holdings = Held(79_030, ("A", 1030), ("C", 37));
        var options = Custom.Holding(0.5, -0.3) with { Costs = Costs.BasisPoints(10) };

        var list = Orders.For(Three, holdings, options, new() { Lot = 100 });

        using var csv = new StringWriter();
        list.WriteCsv(csv);
        Assert.That(list.Orders.Select(order => order.Shares), Is.EqualTo(new[] { 1500, -600, -37 }));
        Assert.That(
            csv.ToString(),
            Does.StartWith("ticker,price,held,order,weight\nA,20,1030,1500,0.506").And.EndWith("\nC,10,37,-37,0\n")
        );
        Assert.That(
            new[] { list.Wealth, list.Bought, list.Sold, list.ExpectedCost },
            Is.EqualTo(new[] { 100_000, 30_000, 30_370, 60.37 }).Within(1e-8)
        );
        Assert.That(
            new[] { list.Before.Leverage, list.After.Leverage, list.After.NetExposure },
            Is.EqualTo(new[] { 0.2097, 0.806, 0.206 }).Within(1e-12)
        );
        Assert.That(list.Warnings, Is.Empty);
        Assert.That(
            list.ToString(),
            Does.Contain("3 orders of custom").And.Contain("Bought 30,000.00 and sold 30,370.00")
        );
    }

    [Test]
    public void Rounding_keeps_a_cap_and_names_it()
    {
        var list = Orders.For(
            Three,
            new(100_000),
            Custom.Holding(0.9) with
            {
                MaxPosition = 0.519,
            },
            new() { Lot = 100 }
        );
        Assert.That(list.Orders.Single().Shares, Is.EqualTo(2500));
        Assert.That(list.BindingLimits, Is.EqualTo(new[] { "position" }));
    }

    [TestCase(1, false)]
    [TestCase(1000, true)]
    public void Lots_that_miss_neutrality_warn_only_where_it_matters(double lot, bool warns)
    {
        var list = Orders.For(Market, new(1e5), Desk with { MaxNet = 0 }, new() { Lot = lot / 10 });
        var net = Math.Abs(list.Orders.Sum(order => order.Weight));

        Assert.That(list.Breaches.Single(breach => breach.Kind == LimitKind.Net).Excess, Is.EqualTo(net).Within(1e-12));
        Assert.That(warns ? list.Warnings : list.Notes, Has.One.Contain("limit on net"));
        Assert.That(list.Warnings, Has.Count.EqualTo(warns ? 1 : 0));
    }

    [Test]
    public void A_holding_without_a_close_stays_at_its_last_price_with_a_warning_and_any_breach()
    {
        var prices = Three.Edit((t, j) => (t, j) == (2, 0) ? null : Three[t, j]);
        var list = Orders.For(prices, Held(79_900, ("A", 1000)), Custom.Holding(0, 0.1) with { MaxPosition = 0.1 });

        Assert.That(list.Orders[0], Is.EqualTo(new Order("A", 20.1, 1000, 0, list.Orders[0].Weight)));
        Assert.That(list.Breaches.Single().Excess, Is.EqualTo(0.101).Within(1e-12));
        Assert.That(
            list.Warnings,
            Has.One.Contain("A is held but has had no price").And.One.Contain("position A by 0.101")
        );
    }

    [Test]
    public void A_suspect_close_counts_as_none_until_it_is_accepted([Values("S3", "S30")] string ticker)
    {
        var last = Market.Dates.Count - 1;
        PriceTable With(double? factor) =>
            Market.Edit((t, j) => t == last && Market.Tickers[j] == ticker ? Market[t, j] * factor : Market[t, j]);
        var holdings = Held(1e6, ("S3", 100));

        var suspect = Orders.For(With(2.0 / 3), holdings, Desk);
        var accepted = Orders.For(With(2.0 / 3), holdings, Desk, checks: new() { Accept = [ticker] });

        Assert.That(suspect.Orders, Is.EqualTo(Orders.For(With(null), holdings, Desk).Orders));
        Assert.That(suspect.CloseWarnings.Single(), Has.Property(nameof(CloseWarning.SplitRatio)).EqualTo(1.5));
        Assert.That(suspect.Warnings, Has.One.Contain($"no order for {ticker}"));
        Assert.That(suspect.Warnings, Has.Exactly(ticker == "S3" ? 1 : 0).Contain("have the new shares"));
        Assert.That(accepted.CloseWarnings, Is.Empty);
        Assert.That(accepted.Orders.Single(order => order.Ticker == ticker).Shares, Is.Not.Zero);
    }

    [Test]
    public void A_holding_that_has_left_the_universe_is_sold_as_fast_as_volume_allows()
    {
        var members = new Membership(
            Market
                .Tickers.Where(ticker => ticker != "S3")
                .Select(ticker => new MembershipSpell(ticker, DateOnly.MinValue, null))
        );
        var options = Desk with { Membership = members };
        var thin = options with
        {
            TradedValue = SmallDesk.TradedValues(Market, (_, _) => 50_000),
            MaxParticipation = 0.01,
        };
        var holdings = Held(1e6, ("S3", 1234));
        Order Sale(BacktestOptions with, double lot) =>
            Orders.For(Market, holdings, with, new() { Lot = lot }).Orders.Single(order => order.Ticker == "S3");

        Assert.That(Sale(options, 100).Shares, Is.EqualTo(-1234));
        Assert.That(Sale(thin, 0).Value, Is.EqualTo(-500).Within(1e-6));
    }

    [Test]
    public void A_leg_that_cannot_be_bought_for_want_of_a_close_is_a_warning()
    {
        var prices = Three.Edit((t, j) => (t, j) == (2, 0) ? null : Three[t, j]);
        var list = Orders.For(prices, new(1e5), Custom.Holding(0.4, -0.4));
        Assert.That(list.Warnings, Has.One.Contain("40.0% of wealth in A are left out"));
    }

    [Test]
    public void A_holding_that_has_been_halted_for_long_still_counts_towards_the_limits()
    {
        var halted = Market.Edit((t, j) => Market.Tickers[j] == "S3" && t > 115 ? null : Market[t, j]);
        var list = Orders.For(halted, Held(1e5, ("S3", 200)), Desk with { MaxNet = 0 }, new() { Lot = 0 });

        Assert.That(list.Orders.Single(order => order.Ticker == "S3").Weight, Is.GreaterThan(0.01));
        Assert.That(list.After.NetExposure, Is.Zero.Within(1e-9));
    }

    [Test]
    public void What_cannot_give_safe_orders_is_refused()
    {
        static void Refused(Func<OrderList> orders, string message) =>
            Assert.That(() => orders(), Throws.ArgumentException.With.Message.Contain(message));

        Refused(() => Orders.For(Market, new(1e6), Small), "Which of unconstrained-myopic");
        Refused(() => Orders.For(Market, Held(1e6, ("GONE", 1)), Desk), "none for GONE");
        Refused(() => Orders.For(Market, Held(0, ("S1", -1)), Desk), "proceeds of short sales");
        Refused(() => Orders.For(Market.UpTo(39), new(1e6), Desk), "needs 1 more");
        Refused(() => new LiveTrader(Market.Returns(), Desk).OrdersFor(new(1e6)), "need the latest prices");
    }

    [Test]
    public void A_trader_that_is_fed_returns_gives_the_same_orders_from_the_latest_prices()
    {
        var split = Market.Edit((t, j) => t == Market.Dates.Count - 1 && j == 3 ? Market[t, j] / 2 : Market[t, j]);
        var holdings = Held(1e6, (Market.Tickers[3], 100));

        var fed = new LiveTrader(split.Returns(), Desk).OrdersFor(holdings, prices: split.On(split.Dates[^1]));

        var stateless = Orders.For(split, holdings, Desk);
        Assert.That(
            fed.Orders.Select(order => order.Shares),
            Is.EqualTo(stateless.Orders.Select(order => order.Shares))
        );
        Assert.That(fed.Wealth, Is.EqualTo(1e6 + (100 * Market[Market.Dates.Count - 2, 3]!.Value)).Within(1e-6));
    }

    private static Holdings Held(double cash, params (string Ticker, double Shares)[] shares) =>
        new(shares.ToDictionary(), cash);
}

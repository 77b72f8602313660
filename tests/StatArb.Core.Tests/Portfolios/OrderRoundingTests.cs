using FsCheck;
using FsCheck.Fluent;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Tests.Portfolios;

/// <summary>In the examples wealth is 10,000 and every price 10, so a weight of 0.1 is 100 shares.</summary>
public class OrderRoundingTests
{
    [TestCase(0, 0.149, 100, 0, 100)]
    [TestCase(0, -0.151, 100, 0, -200)]
    [TestCase(37, 0.25, 100, 0, 200, Description = "The order is in lots, not the position.")]
    [TestCase(137.5, 0, 100, 0, -137.5, Description = "Closing takes odd lots.")]
    [TestCase(-3, 0, 100, 500, 3, Description = "Closing is never too small.")]
    [TestCase(160, 0.005, 100, 0, -160, Description = "Two lots would turn the position around.")]
    [TestCase(160, -0.05, 100, 0, -200)]
    [TestCase(0, 0.049, 1, 500, 0)]
    [TestCase(0, 0.05, 1, 500, 50)]
    [TestCase(0, 0.01234, 0, 0, 12.34)]
    [TestCase(0, 0.01234, 0, 200, 0)]
    [TestCase(0, 0.00031, 0.1, 0, 0.3)]
    public void An_order_goes_to_its_nearest_size(double held, double weight, double lot, double least, double shares)
    {
        var order = Round(new(), new() { Lot = lot, MinOrder = least }, Stock("A", held, weight)).Orders.Single();
        Assert.That(order.Shares, Is.EqualTo(shares).Within(lot == 0 ? 1e-12 : 0));
        Assert.That(order.Weight, Is.EqualTo((held + shares) / 1000).Within(1e-15));
    }

    [Test]
    public void Rounding_stays_within_each_stocks_own_limits()
    {
        var limits = new PortfolioLimits { MaxPosition = 0.28, MaxParticipation = 0.1 };
        var rounded = Round(
            limits,
            new() { Lot = 100 },
            Stock("capped", 0, -0.28),
            Stock("drifted", 290, 0.28),
            Stock("thin", 0, 0.17) with
            {
                TradedValue = 1.7,
            }
        );
        Assert.That(rounded.Orders.Select(order => order.Shares), Is.EqualTo([-200, -100, 100]));
        Assert.That(rounded.Breaches, Is.Empty);
    }

    [TestCase(290, 0.28, 0.28, 1, 500, -50, Description = "A forced sale grows to the minimum.")]
    [TestCase(30, 0.02, 0.02, 100, 0, -30, Description = "It closes a position of less than a lot.")]
    [TestCase(430, 0.28, 0.28, 100, 0, -200)]
    [TestCase(410, 0.28, 0.28, 100, 0, -200, Description = "The nearer lot would stay above the cap.")]
    [TestCase(500, 0.46, 0.28, 100, 0, 0, Description = "What was not wanted within the cap is not forced.")]
    [TestCase(0, 0.36, 0.28, 100, 0, 300, Description = "Nor does it go further beyond it.")]
    [TestCase(100, 0.28, 0.28, 100, 1500, 0, Description = "What the cap leaves is below the minimum.")]
    [TestCase(160, -0.028, 0.028, 100, 0, -160, Description = "Closing is the most that the cap allows.")]
    [TestCase(100, -0.28, 0.28, 100, 0, -300)]
    public void A_cap_holds_alike_for_longs_and_shorts(
        double held,
        double weight,
        double cap,
        double lot,
        double least,
        double shares
    )
    {
        var sizes = new OrderOptions { Lot = lot, MinOrder = least };
        WantedPosition[] book = [Stock("A", held, weight), Stock("B", -held, -weight)];
        var rounded = Round(new() { MaxPosition = cap }, sizes, book);
        Assert.That(rounded.Orders.Select(order => order.Shares), Is.EqualTo([shares, -shares]));
    }

    [TestCase(0, 0.16, 200, Description = "The ban is no cap on a purchase.")]
    [TestCase(160, 0.009, -160, Description = "A sale stops at 0.")]
    [TestCase(-30, 0.01, 30, Description = "A short is covered, though that is under a lot.")]
    public void A_ban_on_short_sales_bounds_one_side_only(double held, double weight, double shares)
    {
        var rounded = Round(new() { NoShort = ["A"] }, new() { Lot = 100 }, Stock("A", held, weight));
        Assert.That(rounded.Orders.Single().Shares, Is.EqualTo(shares));
    }

    [Test]
    public void An_exposure_is_repaired_where_a_lot_removes_most_of_it()
    {
        // Rounding up gives an exposure of 1.1. A lot less of A leaves 0.8 and is 0.07 from what was wanted; B needs
        // to give up a lot as well as C for the same.
        var betas = new Dictionary<string, double>
        {
            ["A"] = 3,
            ["B"] = 1.5,
            ["C"] = 1,
        };
        var limits = new PortfolioLimits { Exposures = [new("beta", betas, 0.94)] };
        var rounded = Round(limits, new() { Lot = 100 }, Stock("A", 0, 0.17), Stock("B", 0, 0.17), Stock("C", 0, 0.17));
        Assert.That(rounded.Orders.Select(order => order.Shares), Is.EqualTo([100, 200, 200]));
    }

    [Test]
    public void Neutrality_is_not_bought_with_a_breach_of_turnover()
    {
        // Selling 200 of C and buying none is net −0.2. Buying one lot and selling one is the only neutral trade.
        var limits = new PortfolioLimits { MaxNet = 0, MaxTurnover = 0.32 };
        WantedPosition[] book = [.. "ABDE".Select(name => Stock($"{name}", 0, 0.04)), Stock("C", 0, -0.16)];
        var rounded = Round(limits, new() { Lot = 100 }, book);

        Assert.That(rounded.Breaches, Is.Empty);
        Assert.That(rounded.Orders.Sum(order => Math.Abs(order.Shares)), Is.EqualTo(200));
    }

    [Test]
    public void Leverage_is_restored_where_that_departs_least_from_what_was_wanted()
    {
        WantedPosition[] book = [Stock("A", 0, 0.18), Stock("B", 0, -0.16), Stock("C", 0, 0.19)];
        var rounded = Round(new() { MaxLeverage = 0.53 }, new() { Lot = 100 }, book);
        Assert.That(rounded.Orders.Select(order => order.Shares), Is.EqualTo([200, -100, 200]));
    }

    [Test]
    public void Room_for_a_repair_is_won_from_another_stock()
    {
        // A's sector needs a second lot sold, which the turnover allows only if B gives one up.
        var limits = new PortfolioLimits
        {
            MaxTurnover = 0.3,
            MaxSector = 0.36,
            Sectors = new Dictionary<string, string> { ["A"] = "Energy" },
        };
        var rounded = Round(limits, new() { Lot = 100 }, Stock("A", 500, 0.36), Stock("B", 0, 0.16));
        Assert.That(rounded.Orders.Select(order => order.Shares), Is.EqualTo([-200, 100]));
        Assert.That(rounded.Breaches, Is.Empty);
    }

    [Test]
    public void What_lots_cannot_repair_is_reported_and_a_frozen_stock_gets_no_order()
    {
        WantedPosition[] book = [Stock("A", 130, 0) with { IsFrozen = true }, Stock("B", 0, -0.13)];
        var rounded = Round(new() { MaxNet = 0 }, new() { Lot = 100 }, book);
        Assert.That(rounded.Orders.Select(order => order.Shares), Is.EqualTo([0, -100]));
        Assert.That(rounded.Breaches.Single().Kind, Is.EqualTo(LimitKind.Net));
        Assert.That(rounded.Breaches.Single().Excess, Is.EqualTo(0.03).Within(1e-15));
    }

    [Test]
    public void Fractional_shares_make_up_exactly_for_a_dropped_order()
    {
        WantedPosition[] book = [Stock("A", 0, 0.3), Stock("B", 0, -0.29), Stock("C", 0, -0.01)];
        var rounded = Round(new() { MaxNet = 0 }, new() { Lot = 0, MinOrder = 1000 }, book);
        Assert.That(rounded.Orders.Select(order => order.Shares), Is.EqualTo([295, -295, 0]).Within(0.5));
        Assert.That(rounded.Breaches, Is.Empty);
    }

    [Test]
    public void Orders_have_allowed_sizes_and_every_excess_is_reported() =>
        ForAll(
            (random, book, wealth, options) =>
            {
                var rounded = OrderRounding.Round(book, wealth, random.Limits, options);
                foreach (var (wanted, order) in book.Zip(rounded.Orders))
                {
                    var closes = order.Held + order.Shares == 0;
                    var isInLots = options.Lot == 0 || order.Shares % options.Lot == 0;
                    Assert.That(
                        closes || order.Shares == 0 || (isInLots && Math.Abs(order.Value) > options.MinOrder - 1e-6)
                    );
                    Assert.That(wanted.IsFrozen ? order.Shares == 0 : closes || wanted.Weight != 0);
                    Assert.That(order.Shares * ((wanted.Weight * wealth / order.Price) - order.Held), Is.Not.Negative);
                }

                double[] weights =
                [
                    .. rounded.Orders.Select(order => (order.Held + order.Shares) * order.Price / wealth),
                ];
                Assert.That(rounded.Breaches.Count > 0, Is.EqualTo(Optimality.Excess(random, weights) > 1e-9));

                // The weights held meet these limits, so there is always a way to keep them.
                LimitKind[] kept = [LimitKind.Position, LimitKind.NoShort, LimitKind.Participation, LimitKind.Turnover];
                Assert.That(rounded.Breaches.Select(breach => breach.Kind).Intersect(kept), Is.Empty);
            }
        );

    [Test]
    public void Without_lots_or_a_minimum_the_weights_are_those_wanted() =>
        ForAll(
            (random, book, wealth, _) =>
            {
                var orders = OrderRounding.Round(book, wealth, random.Limits, new() { Lot = 0 }).Orders;
                Assert.That(
                    orders.Select(order => order.Weight),
                    Is.EqualTo(book.Select(stock => stock.Weight)).Within(1e-11)
                );
            }
        );

    [Test]
    public void Holdings_keep_their_wealth_through_orders()
    {
        var before = new Holdings(new Dictionary<string, double> { ["A"] = -30, ["B"] = 0 }, cash: 1000);
        var prices = new Dictionary<string, double> { ["A"] = 10, ["C"] = 4 };
        var after = before.After([new("A", 10, -30, 30, 0), new("C", 4, 0, 50, 2.0 / 7)]);

        Assert.That(after.Shares, Is.EqualTo(new Dictionary<string, double> { ["C"] = 50 }));
        Assert.That(after.Cash, Is.EqualTo(500));
        Assert.That(before.Wealth(prices), Is.EqualTo(700));
        Assert.That(after.Wealth(prices), Is.EqualTo(700));
        prices.Remove("A");
        Assert.That(() => before.Wealth(prices), Throws.ArgumentException.With.Message.Contains("A is held"));
    }

    private static WantedPosition Stock(string ticker, double held, double weight) => new(ticker, 10, held, weight);

    private static RoundedOrders Round(PortfolioLimits limits, OrderOptions options, params WantedPosition[] book) =>
        OrderRounding.Round(book, 10_000, limits, options);

    private static void ForAll(Action<RandomProblem, WantedPosition[], double, OrderOptions> property)
    {
        var cases =
            from seed in Gen.Choose(0, 1_000_000)
            from wealth in Gen.Elements(1e5, 1e7, 1e9)
            from lot in Gen.Elements(0, 1, 100)
            from least in Gen.Elements(0, 1e-4, 1e-2)
            select (seed, wealth, options: new OrderOptions { Lot = lot, MinOrder = least * wealth });
        Prop.ForAll(cases.ToArbitrary(), drawn =>
            {
                var random = new RandomProblem(drawn.seed, feasible: true);
                property(random, Optimized(random, drawn.wealth), drawn.wealth, drawn.options);
            })
            .Check(Config.QuickThrowOnFailure.WithMaxTest(200).WithReplay(20, 21).WithQuietOnSuccess(true));
    }

    private static WantedPosition[] Optimized(RandomProblem random, double wealth)
    {
        var problem = random.Problem;
        var weights = random.Optimizer.Solve(problem).Weights.ToArray();
        WantedPosition Position(string ticker, int i)
        {
            var price = 3.17 + (i * 37 % 400);
            return new(ticker, price, problem.Held.Span[i] * wealth / price, weights[i])
            {
                IsFrozen = !problem.Frozen.IsEmpty && problem.Frozen.Span[i],
                TradedValue = problem.TradedValue.Span[i],
            };
        }

        return [.. random.Tickers.Select(Position)];
    }
}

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

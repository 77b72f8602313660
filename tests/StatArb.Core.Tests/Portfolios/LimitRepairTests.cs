using StatArb.Core.Portfolios;

namespace StatArb.Core.Tests.Portfolios;

/// <summary>Wealth is 10,000 and every price 10, so a lot of 100 shares is a weight of 0.1.</summary>
public class LimitRepairTests
{
    [TestCase(130, 0.01, -130, Description = "Closing is nearer than one lot.")]
    [TestCase(130, 0.02, -100)]
    [TestCase(130, -0.02, -130, Description = "Closing is nearer than two lots.")]
    public void Closing_is_one_of_the_sizes_to_choose_from(double held, double weight, double shares) =>
        Assert.That(Shares(new(), (held, weight), (-held, -weight)), Is.EqualTo([shares, -shares]));

    [Test]
    public void Under_a_ban_a_short_is_covered_in_full_and_a_sale_stops_at_0()
    {
        // The nearest lots would leave A short by 30, and take B's sale of 160 to 200.
        var limits = new PortfolioLimits { NoShort = ["A", "B"], MaxPosition = 0.5 };
        Assert.That(Shares(limits, (-130, 0.001), (160, 1e-12)), Is.EqualTo([130, -160]));
    }

    [Test]
    public void A_ban_forces_a_cover_below_the_smallest_order_and_leaves_the_cap_in_force()
    {
        var limits = new PortfolioLimits { NoShort = ["A", "B"], MaxPosition = 0.28 };
        WantedPosition[] book = [new("A", 10, -30, 0.001), new("B", 10, 410, 0.28)];
        var rounded = OrderRounding.Round(book, 10_000, limits, new() { Lot = 100, MinOrder = 500 });
        Assert.That(rounded.Orders.Select(order => order.Shares), Is.EqualTo([30, -200]));
    }

    [Test]
    public void A_repair_is_priced_by_the_distance_that_it_adds()
    {
        // Both round up to 0.2. A lot less of A adds 0.051² − 0.049², and of B, whose lots are half, 0.049² − 0.001².
        WantedPosition[] book = [new("A", 10, 0, 0.151), new("B", 5, 0, 0.199)];
        var rounded = OrderRounding.Round(book, 10_000, new() { MaxLeverage = 0.35 }, new() { Lot = 100 });
        Assert.That(rounded.Orders.Select(order => order.Shares), Is.EqualTo([100, 400]));
    }

    [Test]
    public void A_ban_forces_no_sale_of_a_long_position() =>
        Assert.That(Shares(new() { NoShort = ["A"] }, (40, 0.03)), Is.EqualTo([0]));

    [Test]
    public void A_cap_of_whole_lots_is_reached_exactly([Range(1, 9)] int lots)
    {
        var cap = lots / 10.0;
        Assert.That(Shares(new() { MaxPosition = cap }, (0, cap), (0, -cap)), Is.EqualTo([100 * lots, -100 * lots]));
    }

    [Test]
    public void A_forced_sale_of_whole_lots_takes_no_more([Range(1, 9)] int lots)
    {
        var cap = lots / 10.0;
        Assert.That(Shares(new() { MaxPosition = cap }, (1000, cap)), Is.EqualTo([(100 * lots) - 1000]));
    }

    [Test]
    public void A_limit_that_the_wanted_book_exceeds_is_repaired_only_as_far_as_that_book()
    {
        // 0.52 was wanted and the nearest lots give 0.6. One lot less is enough, though 0.1 is the limit.
        var shares = Shares(new() { MaxLeverage = 0.1 }, (0, 0.18), (0, 0.16), (0, 0.18));
        Assert.That(shares, Is.EqualTo([200, 100, 200]));
    }

    [Test]
    public void Neutrality_is_not_bought_with_a_breach_of_an_exposure_that_has_room()
    {
        // B is fixed at −0.2. Only a second lot of A would make the book neutral, and its beta forbids that.
        var limits = Beta(0.16, 1, 0) with { MaxNet = 0 };
        WantedPosition[] book = [new("A", 10, 0, 0.16), new("B", 10, -200, -0.2)];
        var rounded = OrderRounding.Round(book, 10_000, limits, new() { Lot = 100 });
        Assert.That(rounded.Orders.Select(order => order.Shares), Is.EqualTo([100, 0]));
        Assert.That(rounded.Breaches.Single().Kind, Is.EqualTo(LimitKind.Net));
    }

    [Test]
    public void Several_repairs_may_each_win_their_room_from_another_stock()
    {
        // Each of the three sectors needs a second lot sold, and each of D, E and F gives one up.
        var limits = new PortfolioLimits
        {
            MaxTurnover = 0.9,
            MaxSector = 0.36,
            Sectors = "ABCDEF".ToDictionary(name => $"{name}", name => $"{name}"),
        };
        var shares = Shares(limits, (500, 0.36), (500, 0.36), (500, 0.36), (0, 0.16), (0, 0.16), (0, 0.16));
        Assert.That(shares, Is.EqualTo([-200, -200, -200, 100, 100, 100]));
    }

    [Test]
    public void A_swap_that_fails_leaves_no_trace_for_the_next_repair()
    {
        // A's second lot does not fit in the turnover. The book is then 0.4 − 0.4, and neutral as it is.
        var limits = new PortfolioLimits
        {
            MaxTurnover = 0.19,
            MaxSector = 0.36,
            MaxNet = 0,
            Sectors = "ABC".ToDictionary(name => $"{name}", name => $"{name}"),
        };
        Assert.That(Shares(limits, (500, 0.36), (-200, -0.18), (-200, -0.18)), Is.EqualTo([-100, 0, 0]));
    }

    private static PortfolioLimits Beta(double max, params double[] betas) =>
        new() { Exposures = [new("beta", betas.Select((beta, i) => (Ticker(i), beta)).ToDictionary(), max)] };

    private static string Ticker(int place) => $"{(char)('A' + place)}";

    private static IEnumerable<double> Shares(PortfolioLimits limits, params (double Held, double Weight)[] stocks)
    {
        WantedPosition[] book =
        [
            .. stocks.Select((stock, i) => new WantedPosition(Ticker(i), 10, stock.Held, stock.Weight)),
        ];
        return OrderRounding.Round(book, 10_000, limits, new() { Lot = 100 }).Orders.Select(order => order.Shares);
    }
}

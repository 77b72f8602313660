using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Portfolios;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>What a rebalancing rule is shown, and what the library's own rules do with it.</summary>
public class RebalancingDayTests
{
    private static readonly PriceTable Wavy = Table(Enumerable.Range(0, 16).Select(Day), ["A", "B", "C"], (t, j) =>
        t >= 10 ? 100 : 100 + Math.Sin((t * t) + j)
    );

    private delegate void Rule(RebalancingDay day, Span<double> weights);

    [Test]
    public void It_is_shown_the_past_the_costs_and_the_settings()
    {
        var seen = new List<double>();
        var options = Custom.Holding(0.5) with
        {
            Train = 2,
            Gamma = -9,
            Horizon = 3,
            PeriodsPerYear = 10,
            Costs = Costs.Sum(Costs.BasisPoints(4), Costs.BasisPoints(3), Costs.BorrowFee(0.2), Costs.BorrowFee(0.1)),
            TradedValue = SmallDesk.TradedValues(Wavy, (_, _) => 6e7),
            Rebalancer = new Written(
                (day, _) =>
                {
                    seen.AddRange([
                        day.History(1)[0, 0]!.Value,
                        day.History(9).Dates.Count,
                        day.History(0).Dates.Count,
                    ]);
                    seen.AddRange([day.RiskAversion, day.Horizon, day.TradedValue[0]]);
                    seen.AddRange([day.Costs[0].Proportional, day.Costs[0].Borrow]);
                    day.Report(BacktestEventKind.LimitBreach, "Mine.");
                }
            ),
        };

        var result = Backtest.Run(Prices([10, 20, 25, 1]), options)["custom"];

        Assert.That(seen, Is.EqualTo(new[] { 0.25, 2, 0, 30, 3, 6, 0.0007, 0.03 }).Within(1e-15));
        Assert.That(
            result.Events,
            Is.EqualTo(new[] { new BacktestEvent(Day(2), BacktestEventKind.LimitBreach, null, "Mine.") })
        );
        Assert.That(result.Curve.Wealth[^1], Is.EqualTo(1), "A rule that writes nothing keeps what is held.");
    }

    [Test]
    public void A_weight_that_is_no_number_names_its_ticker_and_day() =>
        Assert.That(
            () =>
                Backtest.Run(
                    Wavy,
                    Custom.Holding(1) with
                    {
                        Rebalancer = new Written((_, weights) => weights[0] = double.NaN),
                    }
                ),
            Throws.InvalidOperationException.With.Message.Contain("2024-01-02 the rebalancing rule gave A")
        );

    [TestCase(1, 0.6, null)]
    [TestCase(0.5, 0.4, "leverage")]
    [TestCase(0.9, 0.3, "position")]
    public void Caps_name_the_one_that_is_tighter(double leverage, double position, string? binding)
    {
        var options = Custom.Holding(0.4, -0.6) with { MaxLeverage = leverage, MaxPosition = position };
        var day = Backtest.Run(Wavy, options)["custom"].Days[0];

        Assert.That(day.BindingLimits.SingleOrDefault(), Is.EqualTo(binding));
        Assert.That(day.Leverage, Is.EqualTo(binding is null ? 1 : 0.5).Within(1e-15));
    }

    [TestCase(0.25, 0)]
    [TestCase(0.26, 1)]
    public void More_than_a_quarter_of_the_target_outside_the_risk_model_is_an_event(double outside, int count)
    {
        var options = Custom.Holding(0.5, outside - 0.5, -outside) with
        {
            Train = 14,
            Benchmark = "C",
            Rebalancer = Rebalancer.Optimizer,
        };
        var events = Backtest.Run(Wavy, options)["custom"].Events;
        Assert.That(events.Select(one => one.Message).ToList(), Has.Count.EqualTo(count).And.All.StartWith("26% of"));
    }

    [TestCase(null, -3000, 1000)]
    [TestCase(0.2, -1500, 500)]
    public void What_is_outside_the_risk_model_is_sold_in_proportion_within_the_turnover(
        double? turnover,
        double b,
        double c
    )
    {
        var options = Custom.Holding() with
        {
            Train = 14,
            Membership = new([new("A", Day(0), null)]),
            Rebalancer = Rebalancer.Optimizer,
            MaxTurnover = turnover,
        };
        var holdings = new Holdings(new Dictionary<string, double> { ["B"] = 3000, ["C"] = -1000 }, 8e5);

        var orders = Orders.For(Wavy, holdings, options, new() { Lot = 0 }).Orders;

        Assert.That(orders.Select(order => order.Shares), Is.EqualTo(new[] { b, c }).Within(1e-9));
    }

    [Test]
    public void The_last_traded_value_stands_through_a_long_gap_and_is_at_least_1()
    {
        double?[] values = [9, 0.25, 0.25, 6, 8, null, null, null];
        var prices = Wavy.Select("A").UpTo(7);
        var seen = new List<double>();
        var options = Custom.Holding(1) with
        {
            Capital = 1,
            LiquidityRows = 2,
            TradedValue = SmallDesk.TradedValues(prices, (t, _) => values[t]),
            Rebalancer = new Written((day, _) => seen.Add(day.TradedValue[0])),
        };

        Backtest.Run(prices, options);

        Assert.That(seen, Is.EqualTo(new[] { 1, 1, 3.125, 7, 8, 8 }).Within(1e-12));
    }

    private sealed class Written(Rule rule) : IRebalancer
    {
        public void Rebalance(RebalancingDay day, Span<double> weights) => rule(day, weights);
    }
}

using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Tests.Estimation;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Baskets with costs and the optimizer, whose risk model then has as few as two stocks.</summary>
public class BasketDeskTests
{
    private static readonly double[][] Pair = Walks.Cointegrated(new(21), 500, 0.7, 0.8);
    private static readonly PriceTable Two = Walks.Prices(Pair);
    private static readonly PriceTable Five = Walks.Prices([.. Pair, .. Walks.Unrelated(new(22), 3, 500)]);
    private static readonly BacktestOptions Plain = new() { Strategies = [BasketStrategy.Of(["A", "B"])] };
    private static readonly BacktestOptions Optimized = Plain with { Rebalancer = Rebalancer.Optimizer };

    [Test]
    public void Both_legs_pay_their_costs()
    {
        var options = Plain with { Rate = 0, Costs = Costs.BasisPoints(10) };
        var held = new Dictionary<string, double> { ["A"] = 0, ["B"] = 0 };
        foreach (var day in Backtest.Run(Two, options)["baskets"].Days)
        {
            double Growth(string ticker) => Two[day.Date, ticker]!.Value / Two[day.TradeDate, ticker]!.Value;
            var gain = day.Positions.Sum(leg => leg.Weight * (Growth(leg.Ticker) - 1));
            var traded = day.Positions.Sum(leg => Math.Abs(leg.Weight - held[leg.Ticker]));

            Assert.That(day.Positions, Has.Count.EqualTo(2));
            Assert.That(day.Return, Is.EqualTo(gain - (0.001 * traded)).Within(1e-14));
            held = day.Positions.ToDictionary(
                leg => leg.Ticker,
                leg => leg.Weight * Growth(leg.Ticker) / (1 + day.Return)
            );
        }
    }

    [Test]
    public void Without_costs_or_limits_the_optimizer_holds_the_basket_also_against_the_benchmark(
        [Values] bool amongOthers,
        [Values(null, "B")] string? benchmark
    )
    {
        var prices = amongOthers ? Five : Two;
        var optimized = Backtest.Run(prices, Optimized with { Benchmark = benchmark })["baskets"];

        Assert.That(optimized.Events, Is.Empty);
        Assert.That(optimized.Curve.Wealth, Is.EqualTo(Backtest.Run(Two, Plain)["baskets"].Curve.Wealth).Within(1e-8));
    }

    [Test]
    public void With_costs_the_optimizer_trades_less_and_stays_hedged([Values] bool amongOthers)
    {
        var prices = amongOthers ? Five : Two;
        var costs = Costs.BasisPoints(5);
        var plain = Backtest.Run(prices, Plain with { Costs = costs })["baskets"];
        var optimized = Backtest.Run(prices, Optimized with { Costs = costs })["baskets"];
        var unhedged = optimized.Days.Sum(day => Math.Abs(Weight(day, "B") + (0.8 * Weight(day, "A"))));

        Assert.That(optimized.Events, Is.Empty);
        Assert.That(optimized.MeanTurnover, Is.InRange(0.3 * plain.MeanTurnover, 0.95 * plain.MeanTurnover));
        Assert.That(unhedged, Is.LessThan(0.1 * optimized.Days.Sum(day => day.Leverage)));
        Assert.That(optimized.Performance.Sharpe, Is.GreaterThan(2));
    }

    [Test]
    public void Limits_hold_on_two_tickers([Values] bool bestPair)
    {
        var options = new BacktestOptions
        {
            Strategies = bestPair ? [BasketStrategy.BestPairs(1)] : Plain.Strategies,
            Costs = Costs.BasisPoints(5),
            MaxNet = 0,
            MaxPosition = 0.05,
        };
        var days = Backtest.Run(Two, options).Strategies[0].Days;

        Assert.That(days.Select(day => day.NetExposure), Is.All.EqualTo(0).Within(1e-9));
        Assert.That(days.Max(day => Math.Abs(Weight(day, "A"))), Is.EqualTo(0.05).Within(1e-9));
    }

    private static double Weight(BacktestDay day, string ticker) =>
        day.Positions.Where(position => position.Ticker == ticker).Sum(position => position.Weight);
}

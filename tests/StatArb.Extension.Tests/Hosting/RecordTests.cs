using StatArb.Core.Backtesting;
using StatArb.Core.Data;

namespace StatArb.Extension.Tests.Hosting;

public class RecordTests
{
    private static readonly DateOnly[] Dates = [.. Enumerable.Range(1, 13).Select(day => new DateOnly(2024, 1, day))];

    // Ten returns are for training. Then A gains 10% and loses 20%.
    private static readonly PriceTable Prices = PriceTable.FromRecords(
        Dates.Zip(Enumerable.Repeat(100.0, 11).Concat([110, 88]), (date, close) => new DatedValue(date, "A", close))
    );

    private static readonly BacktestOptions Options = new()
    {
        Train = 10,
        Rate = 0,
        Strategies = [new HalfInA()],
        Costs = Costs.BasisPoints(100),
    };

    [Test]
    public void A_days_record_has_the_wealth_at_its_end()
    {
        var days = Backtest.Run(Prices, Options).ToDayRecords().ToArray();

        // Half of wealth is bought at a cost of 1%, and gains 10%.
        Assert.That(
            days.Select(day => (day.Strategy, day.Date)),
            Is.EqualTo(new[] { ("half", Dates[11]), ("half", Dates[12]) })
        );
        double[] first = [days[0].Wealth, days[0].Return, days[0].Cost, days[0].Leverage, days[0].Turnover];
        Assert.That(first, Is.EqualTo(new[] { 1.045, 0.045, 0.005, 0.5, 0.5 }).Within(1e-12));
    }

    [Test]
    public void A_positions_record_is_dated_by_its_trade()
    {
        var second = Backtest.Run(Prices, Options).ToPositionRecords().Last();

        Assert.That(second with { Trade = 0 }, Is.EqualTo(new PositionRecord("half", Dates[11], "A", 0.5, 0.5, 0)));
        Assert.That(second.Trade, Is.EqualTo(0.5 - (0.55 / 1.045)).Within(1e-12));
    }

    [Test]
    public void Live_weights_are_records_too() =>
        Assert.That(
            new LiveTrader(Prices, Options).Weights.ToRecords(),
            Is.EqualTo(new[] { new WeightRecord("half", Dates[12], "A", 0.5) })
        );

    private sealed class HalfInA : IStrategy
    {
        public string Name => "half";

        public TradingRule Prepare(TrainingWindow window) => new(["A"], (_, weights) => weights[0] = 0.5);
    }
}

using StatArb.Core.Backtesting;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>What a trader must carry along once old closes are settled and dropped.</summary>
public class LiveMemoryTests
{
    private static readonly BacktestOptions LastReturns = Custom.Holding() with
    {
        Strategies = [new Custom(_ => new(["A", "B"], (day, weights) => day.Returns.CopyTo(weights)))],
    };

    [Test]
    public void The_paper_account_keeps_its_holdings_and_its_wealth()
    {
        // All of wealth goes into A once, and grows by 1% a close. The cost model sees the last trade's wealth.
        var prices = Prices([.. Enumerable.Range(0, 40).Select(t => (double?)Math.Pow(1.01, t))]);
        var watch = new Watch();
        var options = Custom.Holding(1) with { Rebalancer = watch, Costs = watch };
        var trader = new LiveTrader(prices.UpTo(5), options);
        for (var row = 6; row < 40; row++)
        {
            trader.CatchUp(prices.UpTo(row));
            Assert.That(watch.Held, Is.EqualTo(1).Within(1e-12));
            Assert.That(watch.Wealth, Is.EqualTo(Math.Pow(1.01, row - 2)).Within(1e-12));
        }
    }

    [Test]
    public void The_paper_account_sells_what_is_no_longer_wanted_as_the_backtest_does()
    {
        // Each window wants one other stock, so every holding is soon outside the targets.
        var turning = new Custom(window =>
            TradingRule.Fixed(new Dictionary<string, double> { [$"S{window.Date.Day}"] = 1 })
        );
        var watch = new Watch();
        var options = Small with { Test = 1, Strategies = [turning], Rebalancer = watch };
        var trader = new LiveTrader(Market.UpTo(60), options);
        for (var row = 61; row < 80; row++)
        {
            trader.CatchUp(Market.UpTo(row));
            Assert.That(watch.Held, Is.EqualTo(1).Within(1e-12));
        }
    }

    [Test]
    public void A_ruined_paper_account_starts_again_in_cash([Values(50, 20)] double crash)
    {
        var prices = Prices([100, 100, 100, crash, 1.1 * crash]);
        var watch = new Watch();
        var trader = new LiveTrader(prices.UpTo(3), Custom.Holding(2) with { Rebalancer = watch, Costs = watch });
        Assert.That(watch.Held, Is.Zero);
        trader.CatchUp(prices);
        Assert.That(new[] { watch.Wealth, watch.Held }, Is.EqualTo([1, 2.2 / 1.2]).Within(1e-12));
    }

    [Test]
    public void Each_window_is_prepared_once()
    {
        List<DateOnly> prepared = [];
        var counting = new Custom(window =>
        {
            prepared.Add(window.Date);
            return TradingRule.Cash("Idle.");
        });
        var trader = new LiveTrader(Market.UpTo(40), Small with { Strategies = [counting] });
        for (var row = 41; row < 130; row++)
        {
            trader.AddCloses(Market.Dates[row], Market.On(Market.Dates[row]));
        }

        Assert.That(prepared, Is.EqualTo(Enumerable.Range(0, 13).Select(window => Market.Dates[40 + (7 * window)])));
    }

    [Test]
    public void A_long_delay_finds_its_old_window()
    {
        var options = Small with { Strategies = [Strategy.Paper[0]], Delay = 30 };
        var trader = new LiveTrader(Market.UpTo(110), options);
        var expected = Backtest.Run(Market, options).Strategies[0].Days[110 - 40].Weights();
        Assert.That(expected, Is.Not.Empty);
        Assert.That(SmallDesk.Distance(trader.Weights[Strategy.Paper[0].Name], expected), Is.LessThan(1e-9));
    }

    [Test]
    public void Traded_values_are_averaged_over_more_rows_than_training_needs()
    {
        // The last 80 of the values 1,000·t have a mean of 89,500, and a hundredth of that may be traded.
        var options = Small with
        {
            Strategies = [new Custom(_ => TradingRule.Fixed(new Dictionary<string, double> { ["S3"] = 0.5 }))],
            TradedValue = SmallDesk.TradedValues(Market, (t, _) => 1000 * t),
            LiquidityRows = 80,
            MaxParticipation = 0.01,
            Impact = 0,
        };
        var list = new LiveTrader(Market, options).OrdersFor(new(1e6), new() { Lot = 0 });
        Assert.That(list.Orders.Single(order => order.Ticker == "S3").Value, Is.EqualTo(895).Within(1e-6));
    }

    [Test]
    public void Holidays_are_remembered_from_rows_that_were_dropped_long_ago()
    {
        using var folder = new TempFolder();
        var weekdays = Enumerable
            .Range(0, 1600)
            .Select(new DateOnly(2019, 6, 1).AddDays)
            .Where(date => date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));
        var dates = weekdays
            .Where(date => (date.Month, date.Day) != (7, 4) && date <= new DateOnly(2023, 7, 5))
            .ToList();
        var prices = Table(dates, ["A"], (t, _) => 100 + (t % 2));
        var trader = new LiveTrader(prices.UpTo(dates.Count - 30), Custom.Holding(1));
        trader.CatchUp(prices.UpTo(dates.Count - 2));
        trader.Save(folder["trader.json"]);
        Assert.That(LiveTrader.Load(folder["trader.json"], Custom.Holding(1)).CatchUp(prices).CloseWarnings, Is.Empty);
    }

    [Test]
    public void Actions_of_other_tickers_and_other_days_all_count_in_the_order_of_their_days()
    {
        // A's 100 becomes (100 − 10)/2 = 45 and B's 100 becomes 25, before the close of day 5.
        var trader = new LiveTrader(Prices([100, 100, 100], [100, 100, 100]), LastReturns);
        trader.ApplySplit("A", Day(4), 2);
        trader.ApplySplit("B", Day(4), 4);
        trader.ApplyDividend("A", Day(3), 10);
        var weights = trader.AddCloses(Day(5), Closes(49.5, 26))["custom"];
        Assert.That(new[] { weights["A"], weights["B"] }, Is.EqualTo([0.1, 0.04]).Within(1e-12));
    }

    [Test]
    public void A_dividend_told_late_is_measured_against_the_price_before_its_day()
    {
        var trader = new LiveTrader(Prices([100, 100, 44], [100, 100, 100]), LastReturns);
        Assert.That(trader.ApplyDividend("A", Day(2), 60)["custom"]["A"], Is.EqualTo(0.1).Within(1e-12));
    }

    [Test]
    public void The_latest_close_can_lose_a_value_and_keeps_what_was_accepted()
    {
        var trader = new LiveTrader(Prices([100, 101, 100, 160], [100, 101, 100, 102]), LastReturns);
        trader.Accept("A");
        var weights = trader.Correct(Day(3), new Dictionary<string, double?> { ["B"] = null });
        Assert.That(weights["custom"].Keys, Is.EqualTo(["A"]));
        Assert.That(weights.CloseWarnings.Select(warning => warning.Ticker), Has.None.EqualTo("A"));
    }

    [Test]
    public void Catching_up_takes_only_later_rows_of_the_kind_that_it_started_from()
    {
        var returns = Prices([100, 101, 102, 103], [100, 99, 98, 97]).Returns();
        var revised = Prices([100, 101, 150], [100, 99, 98]).Returns();
        var trader = new LiveTrader(returns.Between(Day(0), Day(2)), LastReturns);
        Assert.That(trader.CatchUp(revised)["custom"]["A"], Is.EqualTo(1 / 101.0).Within(1e-12));
        Assert.That(trader.CatchUp(returns)["custom"]["A"], Is.EqualTo(1 / 102.0).Within(1e-12));
    }

    private static Dictionary<string, double> Closes(double a, double b) => new() { ["A"] = a, ["B"] = b };

    /// <summary>Trades the targets for free, and keeps the latest holding and wealth that it was shown.</summary>
    private sealed class Watch : IRebalancer, ICostModel
    {
        public double Held { get; private set; }

        public double Wealth { get; private set; }

        public void Rebalance(RebalancingDay day, Span<double> weights)
        {
            Held = day.Held.ToArray().Sum();
            day.Targets.CopyTo(weights);
        }

        public double Charge(Rebalance rebalance)
        {
            Wealth = rebalance.Wealth;
            return 0;
        }
    }
}

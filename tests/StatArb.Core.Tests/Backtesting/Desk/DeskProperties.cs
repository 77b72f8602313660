using FsCheck;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Portfolios;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Properties of the desk over ragged markets, with random frictions and limits.</summary>
public class DeskProperties
{
    private const string Seed = "2026,1223";

    [FsCheck.NUnit.Property(MaxTest = 10, Replay = Seed)]
    public void The_future_and_the_threads_change_nothing_earlier(DoNotSize<int> seed)
    {
        var (prices, options, random) = SmallDesk.Draw(seed.Item);
        var cut = random.Next(70, 105);
        var values = options.TradedValue!;
        var lastDay = prices.Dates[cut];
        var stillIn = prices.Tickers.Where(ticker => options.Membership!.Contains(ticker, lastDay)).ToHashSet();
        MembershipSpell Spell(string ticker) =>
            new(
                ticker,
                DateOnly.MinValue,
                stillIn.Contains(ticker)
                    ? lastDay
                    : prices.Dates.LastOrDefault(date => options.Membership!.Contains(ticker, date))
            );

        var otherFuture = options with
        {
            TradedValue = SmallDesk.TradedValues(prices, (t, j) => t > cut ? 1 : values[t, j]),
            Membership = new(prices.Tickers.Select(Spell)),
            Threads = 1,
        };
        var whole = Backtest.Run(prices, options with { Threads = 2 }).Strategies[0];
        var removed = Backtest.Run(prices.UpTo(cut), otherFuture).Strategies[0];
        var changed = Backtest
            .Run(prices.Edit((t, j) => t > cut ? 50 + random.NextDouble() : prices[t, j]), otherFuture)
            .Strategies[0];

        var days = removed.Days.Count;
        Assert.That(removed.Curve.Wealth, Is.EqualTo(whole.Curve.Wealth.Take(days + 1)));
        Assert.That(changed.Days[days].Positions, Is.EqualTo(whole.Days[days].Positions));
    }

    [FsCheck.NUnit.Property(MaxTest = 20, Replay = Seed)]
    public void Every_limit_holds_or_an_event_says_that_it_could_not(DoNotSize<int> seed)
    {
        var (prices, options, _) = SmallDesk.Draw(seed.Item);
        var desk = Backtest.Run(prices, options).Strategies[0];
        var excused = desk
            .Events.Where(one => one.Kind == BacktestEventKind.LimitBreach)
            .Select(one => one.Date)
            .ToHashSet();
        static double Bound(double? limit) => (limit ?? double.PositiveInfinity) + 1e-9;

        Assert.That(desk.Events.Select(one => one.Kind), Has.None.EqualTo(BacktestEventKind.OptimizerFallback));
        Assert.That(desk.Days.Max(day => day.Turnover), Is.Positive.And.LessThan(Bound(options.MaxTurnover)));
        foreach (var day in desk.Days.Where(day => !excused.Contains(day.TradeDate)))
        {
            var weights = day.Weights();
            var sectors = weights.GroupBy(pair => options.Sectors![pair.Key], pair => pair.Value);
            Assert.That(weights.Values.Select(Math.Abs), Is.All.LessThan(Bound(options.MaxPosition)));
            Assert.That(weights.Values.Sum(Math.Abs), Is.LessThan(Bound(options.MaxLeverage)));
            Assert.That(Math.Abs(weights.Values.Sum()), Is.LessThan(Bound(options.MaxNet)));
            Assert.That(sectors.Select(sector => Math.Abs(sector.Sum())), Is.All.LessThan(Bound(options.MaxSector)));
            Assert.That(options.NoShort.Select(ticker => weights.GetValueOrDefault(ticker)), Is.All.GreaterThan(-1e-9));
        }

        var change = desk.ProfitByTicker.Values.Sum() + desk.Interest - desk.Costs;
        var kinds = desk.CostBreakdown;
        Assert.That(change, Is.EqualTo(desk.Curve.Wealth[^1] - 1).Within(1e-11));
        Assert.That(kinds.Proportional + kinds.Impact + kinds.Borrow, Is.EqualTo(desk.Costs).Within(1e-12));
    }

    [FsCheck.NUnit.Property(MaxTest = 16, Replay = Seed)]
    public void With_the_backtests_holdings_orders_are_the_backtests_trades(DoNotSize<int> seed, bool optimizes)
    {
        var (prices, options, random) = SmallDesk.Draw(seed.Item, optimizes);
        var days = Backtest.Run(prices, options).Strategies[0].Days;
        foreach (var day in days.Skip(options.Delay).Where(_ => random.Next(12) == 0).Append(days[^1]))
        {
            var past = prices.Between(DateOnly.MinValue, day.TradeDate);
            var holdings = HoldingsBefore(day, past);
            var fractions = new OrderOptions { Lot = 0 };
            var trades = day.Positions.ToDictionary(position => position.Ticker, position => position.Trade);
            var trader = new LiveTrader(past, options, new() { Checks = new() { AcceptAll = true } });

            foreach (
                var list in new[]
                {
                    Orders.For(past, holdings, options, fractions, new() { AcceptAll = true }),
                    trader.OrdersFor(holdings, fractions),
                }
            )
            {
                var ordered = list.Orders.ToDictionary(order => order.Ticker, order => order.Value / 1e6);
                Assert.That(SmallDesk.Distance(ordered, trades), Is.LessThan(1e-7));
                Assert.That(list.ExpectedCost / 1e6, Is.EqualTo(day.Cost).Within(1e-9));
            }
        }
    }

    [FsCheck.NUnit.Property(MaxTest = 5, Replay = Seed)]
    public void A_live_desk_follows_the_backtest_across_saves_and_missed_days(DoNotSize<int> seed)
    {
        using var folder = new TempFolder();
        var (prices, options, random) = SmallDesk.Draw(seed.Item);
        var days = Backtest.Run(prices, options).Strategies[0].Days.ToDictionary(day => day.TradeDate);
        var row = random.Next(20, 75);
        var trader = new LiveTrader(prices.UpTo(row), options);
        for (row += 1; row < 109; row += random.Next(4) == 0 ? 13 : 1)
        {
            trader.CatchUp(prices.UpTo(row));
            if (random.Next(5) == 0)
            {
                trader.Save(folder["state.json"]);
                trader = LiveTrader.Load(folder["state.json"], options);
                Assert.That(trader.Weights.Warnings, Has.None.Contain("differ from those saved"));
            }

            var expected = days.GetValueOrDefault(prices.Dates[row])?.Weights() ?? [];
            Assert.That(SmallDesk.Distance(trader.Weights["desk"], expected), Is.LessThan(1e-7));
        }
    }

    /// <summary>An account of a million with the weights that the backtest had before it traded.</summary>
    private static Holdings HoldingsBefore(BacktestDay day, PriceTable past)
    {
        var held = day
            .Positions.Where(position => position.Weight != position.Trade)
            .ToDictionary(position => position.Ticker, position => 1e6 * (position.Weight - position.Trade));
        double LastPrice(string ticker) => past.On(past.Dates.Last(date => past.On(date).ContainsKey(ticker)))[ticker];

        return new(
            held.ToDictionary(pair => pair.Key, pair => pair.Value / LastPrice(pair.Key)),
            1e6 - held.Values.Sum()
        );
    }
}

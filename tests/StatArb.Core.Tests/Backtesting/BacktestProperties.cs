using FsCheck;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Solvers;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Properties over ragged simulated markets and random settings.</summary>
public class BacktestProperties
{
    private const string Seed = "2026,1221";

    // It remembers what it has seen, and reads the history, as a user's strategy might.
    private static readonly Custom Momentum = new(window =>
    {
        var memory = 0.0;
        return new(window.Returns.Tickers.Take(3), (day, weights) =>
            weights.Fill(memory += day.History().Last(1)[0, 0] ?? 0)
        );
    });

    [FsCheck.NUnit.Property(MaxTest = 25, Replay = Seed)]
    public void Changing_or_removing_the_future_changes_nothing_earlier(DoNotSize<int> seed)
    {
        var (prices, options, random) = Draw(seed.Item);
        var cut = random.Next(55, 105);
        var changed = Fixture.Table(prices.Dates, ["LATER", .. prices.Tickers], (t, j) => t > cut
                ? (random.Next(9) == 0 ? null : 50 + random.NextDouble())
            : j == 0 ? null
            : prices[t, j - 1]);

        var (whole, removed) = (
            Backtest.Run(prices, options),
            Backtest.Run(prices.Between(DateOnly.MinValue, prices.Dates[cut]), options)
        );

        foreach (var other in new[] { removed, Backtest.Run(changed, options) })
        {
            foreach (var (ours, theirs) in whole.Strategies.Zip(other.Strategies))
            {
                Assert.That(
                    theirs.Curve.Wealth.Take(removed.Dates.Count),
                    Is.EqualTo(ours.Curve.Wealth.Take(removed.Dates.Count))
                );

                // The weights set at the last close that was left alone must not see the changed returns that they
                // earn.
                var days = removed.Dates.Count - (other == removed ? 1 : 0);
                Assert.That(Positions(theirs, days).SequenceEqual(Positions(ours, days)));
            }
        }
    }

    [FsCheck.NUnit.Property(MaxTest = 25, Replay = Seed)]
    public void The_books_add_up(DoNotSize<int> seed, bool reckless)
    {
        var (prices, options, _) = Draw(seed.Item);
        foreach (
            var strategy in Backtest
                .Run(prices, reckless ? options with { Gamma = -0.5, MaxLeverage = null } : options)
                .Strategies
        )
        {
            var change = strategy.ProfitByTicker.Values.Sum() + strategy.Interest - strategy.Costs;
            Assert.That(change, Is.EqualTo(strategy.Curve.Wealth[^1] - 1).Within(1e-11 * strategy.Curve.Wealth.Max()));
        }
    }

    [FsCheck.NUnit.Property(MaxTest = 12, Replay = Seed)]
    public void Live_weights_are_the_backtests_across_a_save_on_any_day(DoNotSize<int> seed)
    {
        using var folder = new TempFolder();
        var (prices, options, random) = Draw(seed.Item);
        var (result, start, saveOn) = (Backtest.Run(prices, options), random.Next(70), random.Next(70, 110));
        var trader = new LiveTrader(prices.Between(DateOnly.MinValue, prices.Dates[start]), options);
        for (var t = start + 1; t < prices.Dates.Count - 1; t++)
        {
            trader.AddCloses(prices.Dates[t], prices.On(prices.Dates[t]));
            if (t == saveOn || t == start + 1)
            {
                trader.Save(folder["state.json"]);
                trader = LiveTrader.Load(folder["state.json"], options);
            }

            foreach (var strategy in result.Strategies)
            {
                var targets = strategy
                    .Days.SingleOrDefault(day => day.TradeDate == prices.Dates[t])
                    ?.Positions.Where(position => position.Target != 0)
                    ?? [];
                Assert.That(
                    targets
                        .Select(position => KeyValuePair.Create(position.Ticker, position.Target))
                        .ToHashSet()
                        .SetEquals(trader.Weights[strategy.Name])
                );
            }
        }
    }

    [FsCheck.NUnit.Property(MaxTest = 10, Replay = Seed)]
    public void One_thread_and_two_give_identical_results(DoNotSize<int> seed)
    {
        var (prices, options, _) = Draw(seed.Item);
        var (one, two) = (
            Backtest.Run(prices, options with { Threads = 1 }),
            Backtest.Run(prices, options with { Threads = 2 })
        );
        Assert.That(
            two.Strategies.Select(strategy => strategy.Curve.Wealth),
            Is.EqualTo(one.Strategies.Select(strategy => strategy.Curve.Wealth))
        );
    }

    private static IEnumerable<Position> Positions(StrategyResult strategy, int days) =>
        strategy.Days.Take(days).SelectMany(day => day.Positions);

    private static (PriceTable Prices, BacktestOptions Options, Random Random) Draw(int seed)
    {
        var random = new Random(seed);
        var options = Fixture.Small with
        {
            Benchmark = random.Next(2) == 0 ? "MARKET" : null,
            Train = random.Next(30, 45),
            Test = random.Next(1, 12),
            Ensemble = random.Next(3) == 0 ? [new(30, 4), new(41, 9), new(41, 3)] : null,
            Delay = random.Next(3),
            MaxLeverage = random.Next(2) == 0 ? 1 : null,
            Costs = Costs.Sum(Costs.BasisPoints(random.Next(10)), Costs.BorrowFee(0.02), Costs.FinancingSpread(0.01)),
            Strategies =
            [
                Strategy.Paper[0],
                Strategy.Paper[3],
                Strategy.FiniteHorizon(Constraint.None),
                new SScoreStrategy(),
                Momentum,
            ],
        };
        return (Fixture.Ragged(seed), options, random);
    }
}

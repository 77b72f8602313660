using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Numerics;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

public class EnginePartTests
{
    [Test]
    public void Rolling_sums_match_each_window_summed_alone_and_forget_an_outlier([Values(2, 5)] int length)
    {
        var values = Matrices.Gaussian(30, 1, new(1));
        values[10, 0] = 1e9;
        var sums = new RollingSums(Dense.From(values), length);
        sums.MoveTo(0);
        for (var row = 1; row < 30; row++)
        {
            sums.MoveTo(row);
            var window = values.Column(0).Take(row + 1).TakeLast(length).ToArray();
            var mayRemember = row >= 10 && row < 10 + length;
            Assert.That(sums.Count(0), Is.EqualTo(window.Length));
            Assert.That(sums.Variance(0), Is.EqualTo(window.Variance()).Within(mayRemember ? 1e4 : 1e-12));
        }
    }

    [Test]
    public void Progress_is_reported_once_for_each_percent()
    {
        var reports = new Recorder();
        new Workers(1, 1000, reports, default).For(1000, _ => { });
        Assert.That(reports, Is.EqualTo(Enumerable.Range(1, 100).Select(percent => percent / 100.0)));
    }

    [Test]
    public void No_step_starts_after_cancellation()
    {
        using var source = new CancellationTokenSource();
        var steps = 0;
        void Step(int _)
        {
            steps++;
            source.Cancel();
        }

        Assert.That(
            () => new Workers(1, 5, null, source.Token).For(5, Step),
            Throws.TypeOf<OperationCanceledException>()
        );
        Assert.That(steps, Is.EqualTo(1));
    }

    [Test]
    public void Cancellation_is_seen_within_a_window_and_within_a_ledger([Values] bool inLedger)
    {
        using var source = new CancellationTokenSource();
        var closes = 0;
        void Cancel(bool isDue)
        {
            closes += isDue ? 1 : 0;
            if (isDue)
            {
                source.Cancel();
            }
        }

        var options = Custom.Holding() with
        {
            Strategies = [new Custom(_ => new(["A"], (_, _) => Cancel(!inLedger)))],
            Costs = new OnCharge(() => Cancel(inLedger)),
        };
        Assert.That(
            () => Backtest.Run(Prices([1, 2, 3, 4, 5]), options, cancellationToken: source.Token),
            Throws.InstanceOf<OperationCanceledException>()
        );
        Assert.That(closes, Is.EqualTo(1));
    }

    [Test]
    public void A_sized_part_is_the_same_whether_or_not_it_names_the_stocks_that_it_does_not_want()
    {
        static double Wanted(string ticker) =>
            ticker switch
            {
                "S7" => 1,
                "S2" => -0.5,
                _ => 0,
            };
        Dictionary<string, double>[] Weights(Func<TrainingWindow, IReadOnlyList<string>> named, double sign)
        {
            var source = new Custom(window =>
            {
                var tickers = named(window);
                return new(tickers, (_, weights) =>
                    tickers.Select(ticker => sign * Wanted(ticker)).ToArray().CopyTo(weights)
                );
            });
            var options = Small with { Strategies = [new Sized(source)] };
            return [.. Backtest.Run(Fixture.Market, options).Strategies[0].Days.Select(day => day.Weights())];
        }

        // One of the two signs earns, and is trusted.
        Dictionary<string, double>[] Both(Func<TrainingWindow, IReadOnlyList<string>> named) =>
            [.. Weights(named, 1), .. Weights(named, -1)];
        var all = Both(window => window.Risk!.Tickers);
        Assert.That(all.Count(day => day.Count == 2), Is.GreaterThan(50));
        Assert.That(all.Zip(Both(_ => ["S7", "S2"]), SmallDesk.Distance), Is.All.Zero);
    }

    [Test]
    public void An_event_of_the_rebalancing_rule_is_told_once()
    {
        var result = Backtest.Run(
            Prices([1, 1.1, 1.2, 1.1]),
            Custom.Holding(0.5) with
            {
                Rebalancer = new Reporting(),
            }
        );
        Assert.That(result.Strategies[0].Events.Select(happening => happening.Date), Is.EqualTo([Day(1), Day(2)]));

        // It writes nothing, which leaves the weights held.
        Assert.That(result.Strategies[0].Days[1].Turnover, Is.Zero);
        Assert.That(result.Strategies[0].Days[1].Leverage, Is.EqualTo(12 / 23.0).Within(1e-12));
    }

    [Test]
    public void A_stock_that_is_neither_wanted_nor_held_is_no_position()
    {
        var days = Backtest
            .Run(Prices([1, 1, 1], [1, 1, 1], [1, null, 1]), Custom.Holding(0.5, 0, 0.2))
            .Strategies[0]
            .Days;
        Assert.That(days[0].Positions, Is.EqualTo([new Position("A", 0.5, 0.5, 0.5), new Position("C", 0.2, 0, 0)]));
    }

    [Test]
    public void A_missing_price_is_an_event_only_for_a_stock_that_is_held() =>
        Assert.That(Backtest.Run(Prices([1, null, 1]), Custom.Holding(0.5)).Strategies[0].Events, Is.Empty);

    [Test]
    public void The_loss_of_exactly_everything_is_ruin()
    {
        var result = Backtest.Run(Prices([2, 2, 1, 2]), Custom.Holding(2)).Strategies[0];
        Assert.That(result.Events.Select(happening => happening.Kind), Does.Contain(BacktestEventKind.Ruin));
        Assert.That(new Performance([0.1, -1, 0.1], 0).Periods, Is.EqualTo(2));
    }

    [Test]
    public void A_benchmark_without_risk_gives_no_beta() =>
        Assert.That(new Performance([0.1, -0.1, 0.2], 0, benchmark: [0.1, 0.1, 0.1]).Beta, Is.Null);

    [Test]
    public void Capacity_needs_traded_values_and_gives_the_mean_turnover()
    {
        var prices = Prices([1, 1, 1, 1]);
        var liquid = Custom.Holding(0.5) with { TradedValue = SmallDesk.TradedValues(prices, (_, _) => 1e6) };
        Assert.That(Backtest.Run(prices, Custom.Holding(0.5)).Capacity(), Is.Empty);
        Assert.That(Backtest.Run(prices, liquid).Capacity([5e3]).Single().MeanTurnover, Is.EqualTo(0.25));
    }

    private sealed class OnCharge(Action action) : ICostModel
    {
        public double Charge(Rebalance rebalance)
        {
            action();
            return 0;
        }
    }

    private sealed class Sized(IStrategy source) : IStrategy
    {
        public string Name => source.Name;

        public IReadOnlyList<StrategyPart> Parts => [new(source) { Sizing = new() { Probation = 5 } }];

        public TradingRule Prepare(TrainingWindow window) => source.Prepare(window);
    }

    /// <summary>Trades at the first close only, and reports at each.</summary>
    private sealed class Reporting : IRebalancer
    {
        public void Rebalance(RebalancingDay day, Span<double> weights)
        {
            day.Report(BacktestEventKind.LimitBreach, "Seen.");
            if (day.Held[0] == 0)
            {
                day.Targets.CopyTo(weights);
            }
        }
    }
}

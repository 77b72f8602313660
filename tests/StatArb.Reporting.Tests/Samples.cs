using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;

namespace StatArb.Reporting.Tests;

/// <summary>Small markets and strategies whose results can be worked out by hand.</summary>
internal static class Samples
{
    public static ReturnTable Market { get; } =
        new SimulatedMarket(
            new()
            {
                Stocks = 20,
                Factors = 2,
                Days = 420,
                CointegratedShare = 0.5,
                MeanDelta = 60,
            }
        ).Prices.Returns();

    public static BacktestOptions Options { get; } =
        new()
        {
            Benchmark = SimulatedMarket.Benchmark,
            Train = 100,
            Test = 40,
            Estimator = new SpreadModelEstimator { Factors = new Eigenportfolios(2), MaxStocks = 4 },
        };

    /// <summary>210 returns. A's log price is 0.8 times B's plus noise, and C is unrelated.</summary>
    public static ReturnTable Pair { get; } = PlantPair();

    /// <summary>A row for every calendar day from the given one.</summary>
    public static ReturnTable Table(DateOnly first, params (string Ticker, double[] Returns)[] columns)
    {
        var cells = new double?[columns[0].Returns.Length, columns.Length];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i / columns.Length, i % columns.Length] = columns[i % columns.Length].Returns[i / columns.Length];
        }

        return new(
            Enumerable.Range(0, cells.GetLength(0)).Select(first.AddDays),
            columns.Select(column => column.Ticker),
            cells
        );
    }

    public static IStrategy Holding(string name, params (string Ticker, double Weight)[] weights) =>
        Rule(name, _ => TradingRule.Fixed(weights.ToDictionary()));

    public static IStrategy Rule(string name, Func<TrainingWindow, TradingRule> prepare) => new Custom(name, prepare);

    /// <summary>Trades from the second return on, without interest.</summary>
    public static BacktestResult Run(ReturnTable table, IStrategy strategy, string? benchmark = null) =>
        Backtest.Run(
            table,
            new()
            {
                Train = 1,
                Test = 1000,
                Rate = 0,
                Strategies = [strategy],
                Benchmark = benchmark,
            }
        );

    private static ReturnTable PlantPair()
    {
        var random = new Random(3);
        double[] Shocks(int count) => [.. Enumerable.Range(0, count).Select(_ => 0.06 * (random.NextDouble() - 0.5))];
        double[] Simple(IEnumerable<double> logReturns) => [.. logReturns.Select(change => Math.Exp(change) - 1)];
        var leader = Shocks(210);
        var noise = Shocks(211);
        var follower = leader.Select((change, t) => (0.8 * change) + noise[t + 1] - noise[t]);
        return Table(new(2020, 1, 1), ("A", Simple(follower)), ("B", Simple(leader)), ("C", Simple(Shocks(210))));
    }

    private sealed record Custom(string Name, Func<TrainingWindow, TradingRule> Make) : IStrategy
    {
        public TradingRule Prepare(TrainingWindow window) => Make(window);
    }
}

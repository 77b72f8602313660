using StatArb.Core.Backtesting;

namespace StatArb.Benchmarks;

/// <summary>The paper's backtest in a warm process: alone, as an ensemble and as a sweep.</summary>
internal static class BacktestComparisons
{
    [Comparison("backtest", Order = 1, IsDefault = true)]
    public static void AgainstNumPy(Bench bench)
    {
        var returns = bench.CompletePrices.Returns();
        var job = new { Prices = bench.CompleteFilePath, bench.Benchmark };
        var cores = Environment.ProcessorCount;
        Timing Ours(int threads) =>
            Clock.Time(() => FinalWealth(Inputs.PaperBacktest(returns, bench.Options with { Threads = threads })));

        // The JIT goes on recompiling, on another core, through about the first dozen runs.
        Ours(1);
        var times = Clock.InTurns(
            2,
            () => Ours(1),
            () => Ours(cores),
            () => bench.Peers.Time("peers.py", "backtest", job)
        );
        var threadedPeer = bench.Peers.Time("peers.py", "backtest", job, cores);

        Table.Start("The paper's backtest");
        Table.Compare("one thread", times[0], "NumPy, one thread", times[2]);
        Table.Compare($"{cores} threads", times[1], "our one thread", times[0], tolerance: 0);
        Table.Compare($"{cores} threads", times[1], $"NumPy, {cores} threads", threadedPeer);
    }

    [Comparison("ensemble", Order = 2, IsDefault = true)]
    public static void AgainstSingleBacktests(Bench bench)
    {
        var returns = bench.CompletePrices.Returns();
        var pairs = WindowPair.PaperGrid;
        WealthCurve[] singles = [];
        WealthCurve Run(BacktestOptions options) => Backtest.Run(returns, options).Strategies[0].Curve;
        WealthCurve Single(WindowPair pair) => Run(bench.Options with { Train = pair.Train, Test = pair.Test });
        WealthCurve Ensemble() => Run(bench.Options with { Ensemble = pairs });
        SweepResult Swept() => Sweep.Run(returns, bench.Options);

        Clock.Best(() => Single(pairs[0]));
        var oneByOne = Clock.Best(() => singles = [.. pairs.Select(Single)], budget: 0, atLeast: 1);
        var ensemble = Clock.Time(() => [Ensemble().Wealth[^1]], budget: 0, atLeast: 1);
        var sweep = Clock.Time(() => [Swept().Cells.Sum(cell => cell.Curves[0].Wealth[^1])], budget: 0, atLeast: 1);

        Table.Start("Many windows, one thread");
        const string Peer = "our 28 single backtests";
        Table.Compare("the 28-pair ensemble", ensemble, Peer, new(oneByOne, [WealthOfMeanReturn(singles)]));
        Table.Compare("the 28-cell sweep", sweep, Peer, new(oneByOne, [singles.Sum(curve => curve.Wealth[^1])]));
    }

    public static double[] FinalWealth(BacktestResult result) =>
        [.. result.Strategies.Select(strategy => strategy.Curve.Wealth[^1])];

    /// <summary>Without costs an ensemble earns its members' mean return, on the days that they all trade.</summary>
    private static double WealthOfMeanReturn(WealthCurve[] members)
    {
        var wealth = 1.0;
        for (var back = members.Min(curve => curve.Wealth.Count) - 1; back > 0; back--)
        {
            wealth *= members.Average(curve => curve.Wealth[^back] / curve.Wealth[^(back + 1)]);
        }

        return wealth;
    }
}

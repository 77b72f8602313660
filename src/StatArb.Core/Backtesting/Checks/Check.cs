using MathNet.Numerics.Random;
using StatArb.Core.Backtesting.Checks;
using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>
/// Asks whether a backtest's result is real: whether it holds on other refit days, stands out from its sampling error
/// and from the same backtest on shuffled days, and survives costs and a delay.
/// </summary>
public static class Check
{
    /// <summary>
    /// Runs the backtest, and again for every phase and every shuffle. The same seed gives the same result on any
    /// number of threads. Each thread holds a copy of the table and one backtest's targets.
    /// </summary>
    /// <param name="table">Adjusted closes, or simple returns.</param>
    /// <param name="options">The backtest to check; null for the defaults.</param>
    /// <param name="check">The number of shuffles and the seed; null for the defaults.</param>
    /// <param name="progress">Hears the fraction done, from 0 to 1, on the worker threads.</param>
    /// <param name="cancellationToken">Stops the work within one window's fit.</param>
    /// <exception cref="ArgumentException">
    /// The options contradict each other, or the table is too small for them or lacks the benchmark.
    /// </exception>
    public static CheckResult Run(
        DatedTable table,
        BacktestOptions? options = null,
        CheckOptions? check = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        using var activity = Tracing.Start("check");
        check ??= new();
        var backtest = Backtest.Run(Guard.NotNull(table), options, null, cancellationToken);
        var returns = backtest.Returns;
        options = backtest.Options;

        Performance[] Replay(ICostModel costs, int delay) =>
            backtest.ReplayPerformance(costs, delay, cancellationToken);
        Performance[][] atCosts =
        [
            .. CheckRuns.BasisPoints.Select(cost => Replay(Costs.BasisPoints(cost), options.Delay)),
        ];
        var delayed = Replay(options.Costs, int.CreateSaturating(options.Delay + 1L));

        var random = new Xoshiro256StarStar(check.Seed, threadSafe: false);
        var bootstrapSeed = random.Next();
        var shuffleSeeds = random.NextInt32s(check.Shuffles);
        var shuffler = new DayShuffler(returns);
        var phases = OtherPhases(returns, options);

        // Each thread takes whole backtests, which keeps them busier than sharing the windows of one.
        var workers = new Workers(options.Threads, phases.Length + shuffleSeeds.Length, progress, cancellationToken);
        var phaseRuns = Each(workers, phases, phase => CheckRun.Of(returns, phase, cancellationToken));
        var placebos = Each(workers, shuffleSeeds, seed =>
            CheckRun.Of(shuffler.Shuffle(seed), options, cancellationToken)
        );

        var runs = new CheckRuns(atCosts, delayed, phaseRuns, placebos);
        return new(backtest, check, runs, bootstrapSeed);
    }

    /// <summary>
    /// The options with every refit one close later, two closes later and so on, through the longest trading window. A
    /// phase that would lose more than half of the span is another backtest, and is left out.
    /// </summary>
    private static BacktestOptions[] OtherPhases(ReturnTable returns, BacktestOptions options)
    {
        int Span(BacktestOptions phase) => returns.Dates.Count - phase.WarmUp;

        var count = Math.Min(options.AllPairs.Max(pair => pair.Test), returns.Dates.Count);
        var phases = Enumerable.Range(1, count - 1).Select(later => options with { RefitShift = later });
        return [.. phases.TakeWhile(phase => Span(phase) >= Span(options) / 2.0)];
    }

    private static TResult[] Each<TCase, TResult>(Workers workers, TCase[] cases, Func<TCase, TResult> run)
    {
        var results = new TResult[cases.Length];
        workers.For(cases.Length, i => results[i] = run(cases[i]));
        return results;
    }
}

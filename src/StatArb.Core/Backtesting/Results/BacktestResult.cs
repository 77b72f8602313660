using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Backtesting.Output;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>A finished backtest. <see cref="ToString"/> is a readable table of it.</summary>
public sealed class BacktestResult
{
    private readonly Schedule[] _schedules;

    internal BacktestResult(ReturnTable returns, BacktestOptions options, Schedule[] schedules, Workers workers)
    {
        (Returns, Options, _schedules, Benchmark) = (
            returns,
            options,
            schedules,
            Backtest.HoldBenchmark(returns, options)
        );
        var (ledgers, strategies) = (
            new Ledger[options.Strategies.Count],
            new StrategyResult[options.Strategies.Count]
        );
        var exposures = new Lazy<double[]?[][]>(() => Exposures.Of(this, schedules[0], ledgers));
        workers.For(strategies.Length, s =>
        {
            ledgers[s] = new Ledger(returns, options, keepsPositions: true).Trade(schedules, s, workers.Cancellation);
            var curve = new WealthCurve(options.Strategies[s].Name, ledgers[s], returns, options, Benchmark);
            strategies[s] = new(curve, ledgers[s], returns, options, () => exposures.Value[s]);
        });
        Strategies = strategies.AsReadOnly();
        Windows = [.. schedules.SelectMany(schedule => schedule.Windows)];
        Warnings = [.. Caveats.OfData(returns, options), .. Caveats.OfStrategies(strategies)];
    }

    /// <summary>The returns that were traded. <see cref="DataQuality.Inspect"/> lists their faults.</summary>
    public ReturnTable Returns { get; }

    /// <summary>The settings.</summary>
    public BacktestOptions Options { get; }

    /// <summary>The dates of the wealth curves: the close at which training first ends, and every later one.</summary>
    public IReadOnlyList<DateOnly> Dates => Strategies[0].Curve.Dates;

    /// <summary>The results, in the order of <see cref="BacktestOptions.Strategies"/>.</summary>
    public IReadOnlyList<StrategyResult> Strategies { get; }

    /// <summary>The benchmark, held without costs over the same dates; null where none was named.</summary>
    public WealthCurve? Benchmark { get; }

    /// <summary>The training windows in order; for an ensemble, one member's after another's.</summary>
    public IReadOnlyList<BacktestWindow> Windows { get; }

    /// <summary>
    /// Reasons to distrust the figures: ruin, leverage, suspect prices, simulated data or a look-ahead adjustment.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The result of the strategy with this name.</summary>
    /// <exception cref="ArgumentException">There is no such strategy.</exception>
    public StrategyResult this[string name] =>
        Strategies.FirstOrDefault(strategy => strategy.Name == name)
        ?? throw new ArgumentException(
            $"'{name}' is not among the strategies: {string.Join(", ", Strategies.Select(strategy => strategy.Name))}.",
            nameof(name)
        );

    /// <summary>
    /// The same target weights traded with other costs or another delay. Nothing is fitted again, so it is quick.
    /// </summary>
    /// <param name="costs">Replaces <see cref="BacktestOptions.Costs"/>.</param>
    /// <param name="delay">Replaces <see cref="BacktestOptions.Delay"/>.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public BacktestResult Replay(ICostModel costs, int delay, CancellationToken cancellationToken = default) =>
        new(
            Returns,
            Options with
            {
                Costs = costs,
                Delay = delay,
            },
            _schedules,
            new(Options.Threads, Strategies.Count, null, cancellationToken)
        );

    /// <summary>
    /// Fits one of the <see cref="Windows"/> again, for its model and every stock's statistics. A backtest does not
    /// keep them all.
    /// </summary>
    /// <exception cref="ArgumentException">The window is from another backtest.</exception>
    public SpreadFit Refit(BacktestWindow window) =>
        Windows.Contains(Guard.NotNull(window))
            ? FitAgain(window)
            : throw new ArgumentException("The window is not one of this backtest's.", nameof(window));

    /// <summary>
    /// Writes wealth.csv, windows.jsonl and summary.json into a folder, which is created. Each file appears whole or
    /// not at all.
    /// </summary>
    public void Export(string folder) => BacktestFiles.Write(this, folder);

    /// <summary>
    /// Writes the books into a folder in the same way: days.csv, positions.csv, profits.csv and events.csv.
    /// </summary>
    public void ExportAudit(string folder) => AuditFiles.Write(this, folder);

    /// <summary>The settings in a sentence, the statistics beside the benchmark's, and the warnings.</summary>
    public override string ToString() => ResultText.Of(this);

    internal SpreadFit FitAgain(BacktestWindow window) =>
        new TrainingWindow(Returns, Returns.RowOf(window.Date) + 1, window.Pair.Train, window.Pair.Test, Options).Fit;
}

using StatArb.Core.Backtesting.Checks;
using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Backtesting.Output;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>A finished backtest. <see cref="ToString"/> is a readable table of it.</summary>
public sealed class BacktestResult
{
    private readonly Market _market;
    private readonly BacktestPlan _plan;
    private readonly Exposures _exposures;
    private IReadOnlyList<CapacityPoint>? _usualCapacity;

    internal BacktestResult(Market market, BacktestPlan plan, Workers workers)
    {
        using var activity = Tracing.Start("trade")?.Count("strategies", market.Options.Strategies.Count);
        _market = market;
        _plan = plan;
        Benchmark = Backtest.HoldBenchmark(Returns, Options);

        var ledgers = new Ledger[Options.Strategies.Count];
        var strategies = new StrategyResult[ledgers.Length];
        _exposures = new(this, plan.Members[0], ledgers);
        workers.For(strategies.Length, s =>
        {
            ledgers[s] = Ledger.Trade(plan.Signals, s, market, keepsPositions: true, workers.Cancellation);
            strategies[s] = new(CurveOf(s, ledgers[s]), ledgers[s], day => _exposures.Of(s, day));
        });
        Strategies = strategies.AsReadOnly();
        Windows = [.. plan.Members.SelectMany(schedule => schedule.Windows)];
        RealizedReversion = ReversionSample.Pool(Windows);
        Warnings =
        [
            .. Caveats.OfData(Returns, Options),
            .. Caveats.OfFewStocks(this),
            .. Caveats.OfStrategies(strategies, Options),
            .. Doubts.Of(this),
        ];
    }

    /// <summary>The returns that were traded. <see cref="DataQuality.Inspect"/> lists their faults.</summary>
    public ReturnTable Returns => _market.Table;

    /// <summary>A hash of the tickers, dates and returns, which tells whether two runs had the same prices.</summary>
    public string PricesSha256 => field ??= PriceHash.Of(Returns);

    /// <summary>The settings.</summary>
    public BacktestOptions Options => _market.Options;

    /// <summary>The dates of the wealth curves: the close at which training first ends, and every later one.</summary>
    public IReadOnlyList<DateOnly> Dates => Strategies[0].Curve.Dates;

    /// <summary>The results, in the order of <see cref="BacktestOptions.Strategies"/>.</summary>
    public IReadOnlyList<StrategyResult> Strategies { get; }

    /// <summary>The benchmark, held without costs over the same dates; null where none was named.</summary>
    public WealthCurve? Benchmark { get; }

    /// <summary>The training windows in order; for an ensemble, one member's after another's.</summary>
    public IReadOnlyList<BacktestWindow> Windows { get; }

    /// <summary>
    /// How much of the reversion that the fits predicted arrived. Null where they had a model on fewer than 20 days.
    /// </summary>
    public RealizedReversion? RealizedReversion { get; }

    /// <summary>
    /// Reasons to distrust the figures, such as ruin, leverage, suspect prices, simulated data, a look-ahead
    /// adjustment, spreads that did not revert or a profit that faded.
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
    /// The same target weights traded with other costs or another delay. Nothing is fitted again, so it is quick. The
    /// optimizer trades otherwise at other costs, and market impact stays as it is.
    /// </summary>
    /// <param name="costs">Replaces <see cref="BacktestOptions.Costs"/>.</param>
    /// <param name="delay">Replaces <see cref="BacktestOptions.Delay"/>.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public BacktestResult Replay(ICostModel costs, int delay, CancellationToken cancellationToken = default)
    {
        var market = new Market(Returns, Options with { Costs = costs, Delay = delay }, _market.Liquidity);
        return new(market, _plan, new(Options.Threads, Strategies.Count, null, cancellationToken));
    }

    /// <summary>
    /// The capacity curve: the same targets traded on other amounts of capital, by strategy and then by capital.
    /// Nothing is fitted again. It is empty without <see cref="BacktestOptions.TradedValue"/>.
    /// </summary>
    /// <param name="capitals">
    /// Null for this run's capital, and a hundredth to a hundred times it in steps of ten.
    /// </param>
    /// <param name="cancellationToken">Stops the work.</param>
    public IReadOnlyList<CapacityPoint> Capacity(
        IEnumerable<double>? capitals = null,
        CancellationToken cancellationToken = default
    )
    {
        if (capitals is not null)
        {
            return TradeOn([.. capitals], cancellationToken);
        }

        var own = _market.Capital;
        return _usualCapacity ??= TradeOn([own / 100, own / 10, own, own * 10, own * 100], cancellationToken);
    }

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
    public void Export(string folder) => BacktestFiles.Write(this, folder, null);

    /// <summary>
    /// The same, with the settings that the options were built from. They go into summary.json, from which
    /// <see cref="BacktestSettings.Load"/> can then repeat the run.
    /// </summary>
    public void Export(string folder, BacktestSettings settings) =>
        BacktestFiles.Write(this, folder, Guard.NotNull(settings));

    /// <summary>
    /// Writes the books into a folder in the same way: days.csv, positions.csv, profits.csv, events.csv and limits.csv,
    /// with sectors.csv where there are sectors and capacity.csv where there are traded values.
    /// </summary>
    public void ExportAudit(string folder) => AuditFiles.Write(this, folder);

    /// <summary>The settings in a sentence, the statistics beside the benchmark's, and the warnings.</summary>
    public override string ToString() => ResultText.Of(this);

    internal SpreadFit FitAgain(BacktestWindow window)
    {
        var close = Returns.RowOf(window.Date) + 1;
        var options = Options.Resized(window.Size);
        return new TrainingWindow(Returns, close, window.Pair.Train, window.Pair.Test, options).Fit;
    }

    /// <summary>
    /// Works out every day's <see cref="BacktestDay.FactorExposure"/> now, in a way that can be stopped.
    /// </summary>
    internal void ComputeExposures(CancellationToken cancellation) => _exposures.Compute(cancellation);

    /// <summary>What <see cref="Replay"/> gives for each strategy's statistics, without keeping its books.</summary>
    internal Performance[] ReplayPerformance(ICostModel costs, int delay, CancellationToken cancellation)
    {
        var market = new Market(Returns, Options with { Costs = costs, Delay = delay }, _market.Liquidity);
        var results = new Performance[Strategies.Count];
        new Workers(Options.Threads, results.Length, null, cancellation).For(results.Length, s =>
        {
            var ledger = Ledger.Trade(_plan.Signals, s, market, keepsPositions: false, cancellation);
            results[s] = CurveOf(s, ledger).Performance;
        });
        return results;
    }

    private WealthCurve CurveOf(int strategy, Ledger ledger) =>
        new(Options.Strategies[strategy].Name, ledger.Returns, Returns, Options, Benchmark);

    private IReadOnlyList<CapacityPoint> TradeOn(double[] capitals, CancellationToken cancellation)
    {
        var points = new CapacityPoint[_market.Liquidity is null ? 0 : Strategies.Count * capitals.Length];
        new Workers(Options.Threads, points.Length, null, cancellation).For(points.Length, i =>
        {
            var strategy = Strategies[i / capitals.Length];
            var capital = capitals[i % capitals.Length];
            points[i] =
                capital == _market.Capital
                    ? new(strategy.Name, capital, strategy.Performance, strategy.MeanTurnover)
                    : TradeOn(i / capitals.Length, capital, cancellation);
        });
        return [.. points];
    }

    private CapacityPoint TradeOn(int strategy, double capital, CancellationToken cancellation)
    {
        var market = new Market(Returns, Options with { Capital = capital }, _market.Liquidity);
        var ledger = Ledger.Trade(_plan.Signals, strategy, market, keepsPositions: false, cancellation);
        var curve = CurveOf(strategy, ledger);
        return new(curve.Name, capital, curve.Performance, ledger.Entries.Average(entry => entry.Turnover));
    }
}

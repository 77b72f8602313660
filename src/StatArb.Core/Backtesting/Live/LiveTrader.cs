using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>
/// Takes one close at a time and gives the target weights that a <see cref="Backtest"/> of the same history would trade
/// there, by the same code. Windows are counted from the history's first row. It keeps no account and places no orders.
/// </summary>
/// <remarks>
/// Unlike the library's other types it changes, so use it from one thread at a time. A call that throws changes
/// nothing.
/// </remarks>
public sealed class LiveTrader
{
    private readonly BacktestOptions _options;
    private readonly (int Start, WindowRun? Run)[] _members;
    private LiveHistory _history;
    private string[] _doubts = [];

    /// <summary>Starts from the past. It holds cash until it has a training window.</summary>
    /// <param name="history">
    /// At least one row: of prices, to go on with <see cref="AddCloses"/>, or of returns, for <see cref="AddReturns"/>.
    /// </param>
    /// <param name="options">As for a backtest; the costs play no part. Null for the defaults.</param>
    /// <exception cref="ArgumentException">
    /// The history is empty, does not suit the options, or lacks the benchmark.
    /// </exception>
    public LiveTrader(DatedTable history, BacktestOptions? options = null)
        : this(LiveHistory.Of(Guard.NotNull(history), options ??= new()), options) { }

    private LiveTrader(LiveHistory history, BacktestOptions options)
    {
        Backtest.CheckBenchmark(history.Table, options);
        (_options, _members, _history) = (options, new (int, WindowRun?)[options.Pairs.Count], history);
        Weights = Decide(history);
    }

    /// <summary>The weights to trade at the latest close.</summary>
    public TargetWeights Weights { get; private set; }

    /// <summary>Whether enough closes have come to fill the longest training window and the delay.</summary>
    public bool IsTrained => Known(_history) >= _options.WarmUp;

    /// <summary>
    /// Restores a trader that <see cref="Save"/> wrote, in this or an earlier release, by fitting its current windows
    /// again.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="options">Those that it ran with; they can hold code, so they are not in the file. Other plain
    /// settings are refused, and weights that come out otherwise than they were saved get a warning.</param>
    /// <exception cref="InvalidDataException">
    /// The file is damaged, of another kind, or from a later release.
    /// </exception>
    /// <exception cref="ArgumentException">The options differ from those that it ran with.</exception>
    public static LiveTrader Load(string path, BacktestOptions? options = null)
    {
        var (history, saved) = SavedLive.Read(path, options ??= new());
        var trader = new LiveTrader(history, options);
        trader._doubts = [.. LiveCaveats.OfRestoring(trader.Weights, saved)];
        trader.Weights = trader.Decide(history);
        return trader;
    }

    /// <summary>Writes the state as versioned JSON. A failure leaves an existing file as it was.</summary>
    public void Save(string path) => SavedLive.Write(path, _history, _options, Weights);

    /// <summary>Adds one close and returns the new <see cref="Weights"/>.</summary>
    /// <param name="date">A date after the latest.</param>
    /// <param name="closes">
    /// Prices on the same basis as the earlier ones. Leave out tickers without one. New tickers may join.
    /// </param>
    /// <exception cref="ArgumentException">The date is not later, or a price is not above 0.</exception>
    /// <exception cref="InvalidOperationException">The trader was started from returns.</exception>
    public TargetWeights AddCloses(DateOnly date, IReadOnlyDictionary<string, double> closes) =>
        _history.Prices is not null
            ? MoveTo(_history.Add(date, closes, _options, nameof(closes)))
            : throw new InvalidOperationException(
                $"This trader was started from returns, so it has no prices to compare with. Use {nameof(AddReturns)}."
            );

    /// <summary>
    /// Adds one period's returns and returns the new <see cref="Weights"/>. This suits a feed that adjusts for splits
    /// and dividends each day.
    /// </summary>
    /// <param name="date">A date after the latest.</param>
    /// <param name="returns">
    /// Simple returns since each ticker's last price. Leave out tickers without one. New tickers may join.
    /// </param>
    /// <exception cref="ArgumentException">The date is not later, or a return is below −1 or not finite.</exception>
    /// <exception cref="InvalidOperationException">The trader was started from prices.</exception>
    public TargetWeights AddReturns(DateOnly date, IReadOnlyDictionary<string, double> returns) =>
        _history.Prices is null
            ? MoveTo(_history.Add(date, returns, _options, nameof(returns)))
            : throw new InvalidOperationException($"This trader was started from prices. Use {nameof(AddCloses)}.");

    /// <summary>The returns that were in when the weights to be traded now were computed.</summary>
    private int Known(LiveHistory history) => history.Dropped + history.Table.Dates.Count - _options.Delay;

    private TargetWeights MoveTo(LiveHistory history)
    {
        try
        {
            (Weights, _history) = (Decide(history), history);
            return Weights;
        }
        catch
        {
            // Some rules have seen a close that is being refused, so all are rebuilt at the next call.
            Array.Clear(_members);
            throw;
        }
    }

    private TargetWeights Decide(LiveHistory history)
    {
        var (table, known) = (history.Table, Known(history));
        List<string> warnings =
        [
            .. _doubts,
            .. Caveats.OfTable(table, _options),
            .. LiveCaveats.OfHistory(table, _options),
        ];
        WindowRun[] runs =
            known < _options.WarmUp
                ? []
                : [.. _options.Pairs.Select((pair, member) => CatchUp(member, pair, history, known))];
        if (runs.Length == 0)
        {
            warnings.Add($"Holding cash: training needs {_options.WarmUp - known} more closes.");
        }

        var byStrategy = new OrderedDictionary<string, IReadOnlyDictionary<string, double>>();
        foreach (var (s, strategy) in _options.Strategies.Index())
        {
            var mix = new TargetMix(table.Tickers.Count, _options);
            Array.ForEach(runs, run => mix.Add(run.Columns[s], run.Weights[s]));
            mix.Average(_members.Length);
            int[] wanted = [.. mix.Columns.ToArray().Where(column => mix[column] != 0)];
            byStrategy[strategy.Name] = wanted
                .ToDictionary(column => table.Tickers[column], column => mix[column])
                .AsReadOnly();
            warnings.AddRange(
                runs.Select(run => run.CashReason(s))
                    .OfType<string>()
                    .Select(reason => $"A window of {strategy.Name} holds cash. {reason}")
            );
            warnings.AddRange(wanted.SelectMany(column => LiveCaveats.OfPrices(table, column)));
            warnings.AddRange(LiveCaveats.OfWeights(strategy.Name, byStrategy[strategy.Name]));
        }

        return new(history.Date, byStrategy, [.. warnings.Distinct()]);
    }

    /// <summary>
    /// One member's run at the close when <paramref name="known"/> returns are in, fitted anew if its window has
    /// turned.
    /// </summary>
    private WindowRun CatchUp(int member, WindowPair pair, LiveHistory history, int known)
    {
        var start = pair.StartOf(pair.WindowAt(known));
        if (_members[member] is not { Run: { } run } || _members[member].Start != start)
        {
            run = new(
                new(history.Table, start - history.Dropped, pair.Train, pair.Test, _options),
                _options.Strategies,
                history.Table
            );
            _members[member] = (start, run);
        }

        while (run.Elapsed < known - start)
        {
            run.Step(history.Table, start - history.Dropped);
        }

        return run;
    }
}

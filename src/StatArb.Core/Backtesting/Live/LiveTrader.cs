using System.Diagnostics.CodeAnalysis;
using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

// The overloads with an optional parameter are released, and the longer ones have none, so no call is ambiguous.
#pragma warning disable RS0027

/// <summary>
/// Takes one close at a time and gives the weights that a <see cref="Backtest"/> of the same history would trade there,
/// by the same code. Windows are counted from the history's first row, or from <see cref="BacktestOptions.Anchor"/>.
/// The last ten closes can still be corrected.
/// </summary>
/// <remarks>
/// Unlike the library's other types it changes, so use it from one thread at a time. A call that throws changes
/// nothing.
/// </remarks>
public sealed partial class LiveTrader
{
    private readonly LiveEngine _engine;
    private readonly LiveOptions _live;
    private LiveState _state;
    private string[] _doubts = [];

    /// <summary>Starts from the past. It holds cash until it has a training window.</summary>
    /// <param name="history">
    /// At least one row: of prices, to go on with <see cref="AddCloses"/>, or of returns, for <see cref="AddReturns"/>.
    /// With the optimizer or a record, all of it is walked once, which takes as long as a backtest.
    /// </param>
    /// <param name="options">As for a backtest. Null for the defaults.</param>
    /// <exception cref="ArgumentException">
    /// The history is empty, does not suit the options, or lacks the benchmark.
    /// </exception>
    public LiveTrader(DatedTable history, BacktestOptions? options = null)
        : this(history, options ?? new(), new LiveOptions()) { }

    /// <summary>The same, with a choice of how suspect closes are treated.</summary>
    /// <exception cref="ArgumentException">
    /// The history is empty, does not suit the options, or lacks the benchmark.
    /// </exception>
    public LiveTrader(DatedTable history, BacktestOptions options, LiveOptions live)
    {
        _live = Guard.NotNull(live);
        _engine = new(Preflight.Prepare(Guard.NotNull(history), Guard.NotNull(options)));
        MoveTo(_engine.Start(history, CancellationToken.None));
    }

    private LiveTrader(LiveState state, BacktestOptions options, LiveOptions live)
    {
        _live = live;
        Preflight.Check(state.WholeHistory().Table, options);
        _engine = new(options);
        MoveTo(state);
    }

    /// <summary>
    /// The weights to trade at the latest close. Where they depend on what is held, as with the optimizer, they are
    /// those of the backtest's own account.
    /// </summary>
    public TargetWeights Weights { get; private set; }

    /// <summary>Whether enough closes have come to fill the longest training window and the delay.</summary>
    public bool IsTrained { get; private set; }

    /// <summary>
    /// Restores a trader that <see cref="Save"/> wrote, in this or an earlier release, by fitting its current windows
    /// again.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="options">
    /// Those that it ran with; they can hold code, so they are not in the file. Limits, costs, traded values and the
    /// rebalancing rule may differ. Other plain settings are refused, and weights that come out otherwise than they
    /// were saved, for no such reason, get a warning. </param>
    /// <exception cref="InvalidDataException">
    /// The file is damaged, of another kind, or from a later release.
    /// </exception>
    /// <exception cref="ArgumentException">
    /// The options would give other targets than those that it ran with.
    /// </exception>
    public static LiveTrader Load(string path, BacktestOptions? options = null) => Load(path, options ?? new(), new());

    /// <summary>The same, with a choice of how suspect closes are treated.</summary>
    /// <exception cref="InvalidDataException">
    /// The file is damaged, of another kind, or from a later release.
    /// </exception>
    /// <exception cref="ArgumentException">
    /// The options would give other targets than those that it ran with.
    /// </exception>
    public static LiveTrader Load(string path, BacktestOptions options, LiveOptions live)
    {
        var saved = SavedLive.Read(path, Guard.NotNull(options), Guard.NotNull(live));
        var trader = new LiveTrader(saved.State, options with { AnchorClose = saved.AnchorClose }, live);
        if (saved.ComparableWeights is { } weights)
        {
            trader._doubts = [.. LiveCaveats.OfRestoring(trader.Weights, weights)];
            trader.MoveTo(saved.State);
        }

        return trader;
    }

    /// <summary>Writes the state as versioned JSON. A failure leaves an existing file as it was.</summary>
    public void Save(string path) => SavedLive.Write(path, _state, _engine.Options, _live, Weights);

    /// <summary>Adds one close and returns the new <see cref="Weights"/>.</summary>
    /// <param name="date">A date after the latest; or the latest, to replace that close.</param>
    /// <param name="closes">
    /// Prices on the same basis as the earlier ones, but for <see cref="ApplySplit"/> and <see cref="ApplyDividend"/>.
    /// Leave out tickers without one. New tickers may join.
    /// </param>
    /// <exception cref="ArgumentException">The date is before the latest, or a price is not above 0.</exception>
    /// <exception cref="InvalidOperationException">The trader was started from returns.</exception>
    public TargetWeights AddCloses(DateOnly date, IReadOnlyDictionary<string, double> closes) =>
        MoveTo(StateWithPrices().Feed(date, closes, nameof(closes)), changedFrom: date);

    /// <summary>
    /// Adds one period's returns and returns the new <see cref="Weights"/>. This suits a feed that adjusts for splits
    /// and dividends each day.
    /// </summary>
    /// <param name="date">A date after the latest; or the latest, to replace that period.</param>
    /// <param name="returns">
    /// Simple returns since each ticker's last price. Leave out tickers without one. New tickers may join.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The date is before the latest, or a return is below −1 or not finite.
    /// </exception>
    /// <exception cref="InvalidOperationException">The trader was started from prices.</exception>
    public TargetWeights AddReturns(DateOnly date, IReadOnlyDictionary<string, double> returns) =>
        MoveTo(StateWithReturns().Feed(date, returns, nameof(returns)), changedFrom: date);

    /// <summary>Adds every row of a table that is later than the latest close: all of them, or none.</summary>
    /// <param name="table">
    /// Prices on the basis of the earlier ones, or returns, whichever the trader started from.
    /// </param>
    /// <exception cref="InvalidOperationException">The table is of the other kind.</exception>
    public TargetWeights CatchUp(DatedTable table)
    {
        var state = Guard.NotNull(table) is PriceTable ? StateWithPrices() : StateWithReturns();
        foreach (var date in table.Dates.Where(date => date > _state.Date))
        {
            state = state.Feed(date, table.On(date), nameof(table));
        }

        return MoveTo(state);
    }

    /// <summary>Corrects one of the last ten closes, or fills in one that was skipped among them.</summary>
    /// <param name="date">The close.</param>
    /// <param name="values">Prices or returns, as are fed. Null takes one away. Other tickers keep theirs.</param>
    /// <exception cref="ArgumentException">The close is settled or yet to come, or a value is out of range.</exception>
    public TargetWeights Correct(DateOnly date, IReadOnlyDictionary<string, double?> values) =>
        MoveTo(_state.Correct(date, values, nameof(values)), changedFrom: date);

    /// <summary>
    /// Says that a ticker's prices are those after a split from a day on, which may be recent or yet to come. Saying it
    /// again for that day replaces the ratio, so a job may be run twice.
    /// </summary>
    /// <param name="ticker">The stock.</param>
    /// <param name="exDate">The first day of trading in the new shares.</param>
    /// <param name="ratio">The new shares for each old one: 1.5 for a 3-for-2 split.</param>
    /// <exception cref="ArgumentException">
    /// The ticker is unknown, the day is settled, or the ratio is not above 0.
    /// </exception>
    /// <exception cref="InvalidOperationException">The trader was started from returns.</exception>
    public TargetWeights ApplySplit(string ticker, DateOnly exDate, double ratio)
    {
        Guard.Positive(ratio);
        return MoveTo(StateWithPrices().Apply(ticker, exDate, action => action with { Ratio = ratio }), exDate);
    }

    /// <summary>The same for a dividend, which is taken off the last price before the ex-date.</summary>
    /// <param name="ticker">The stock.</param>
    /// <param name="exDate">The first day of trading without the dividend.</param>
    /// <param name="amount">The money for each share, after any split of that day.</param>
    /// <exception cref="ArgumentException">
    /// The ticker is unknown, the day is settled, or the amount is negative or not below the price.
    /// </exception>
    /// <exception cref="InvalidOperationException">The trader was started from returns.</exception>
    public TargetWeights ApplyDividend(string ticker, DateOnly exDate, double amount)
    {
        Guard.NotNegative(amount);
        return MoveTo(StateWithPrices().Apply(ticker, exDate, action => action with { Dividend = amount }), exDate);
    }

    /// <summary>Replaces <see cref="BacktestOptions.TradedValue"/> by a table that has the latest days too.</summary>
    /// <exception cref="ArgumentException">The table shares no ticker or no date with the recent closes.</exception>
    public TargetWeights UseTradedValue(TradedValueTable tradedValue)
    {
        var before = _engine.Options;
        var options = before with { TradedValue = Guard.NotNull(tradedValue) };
        Preflight.Check(_state.WholeHistory().Table, options);
        try
        {
            _engine.Options = options;
            return MoveTo(_state);
        }
        catch
        {
            _engine.Options = before;
            throw;
        }
    }

    private LiveState StateWithPrices() =>
        _state.HasPrices
            ? _state
            : throw new InvalidOperationException(
                $"This trader was started from returns, so it has no prices to compare with. Use {nameof(AddReturns)}."
            );

    private LiveState StateWithReturns() =>
        _state.HasPrices
            ? throw new InvalidOperationException($"This trader was started from prices. Use {nameof(AddCloses)}.")
            : _state;

    /// <summary>Decides on a state, and only then adopts it.</summary>
    [MemberNotNull(nameof(_state), nameof(Weights))]
    private TargetWeights MoveTo(LiveState state, DateOnly? changedFrom = null)
    {
        if (changedFrom <= _state?.Date)
        {
            _engine.Forget();
        }

        try
        {
            state = _engine.Settle(state);
            using var decision = new LiveDecision(_engine, state, _live);
            Weights = decision.Weights(_doubts);
            IsTrained = decision.IsTrained;
            _state = state;
            return Weights;
        }
        catch
        {
            // Some rules have seen a close that is being refused, so all are rebuilt at the next call.
            _engine.Forget();
            throw;
        }
    }
}

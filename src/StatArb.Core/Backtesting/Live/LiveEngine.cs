using StatArb.Core.Data;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// Runs the backtest's windows and trading step on a live trader's state, keeping the windows between closes.
/// </summary>
internal sealed class LiveEngine
{
    private readonly List<LiveSchedule> _schedules = [];
    private readonly Signals _signals;

    public LiveEngine(BacktestOptions options)
    {
        Options = options;
        _signals = new(options, (pair, work) =>
        {
            _schedules.Add(new(pair, work));
            return _schedules[^1];
        });
    }

    /// <summary>They may change only in what no window depends on.</summary>
    public BacktestOptions Options { get; set; }

    /// <summary>Whether a strategy carries anything from close to close.</summary>
    private bool HasAccounts => Options.HasSizedParts || NeedsMembersPast;

    /// <summary>Whether what is carried depends on the members' past targets.</summary>
    private bool NeedsMembersPast => !Options.TradesTargets || Options.Choice is not null;

    /// <summary>
    /// The state of a new trader. The history is walked once, in parallel, where anything is carried along.
    /// </summary>
    public LiveState Start(DatedTable history, CancellationToken cancellation)
    {
        var state = LiveState.Of(history);
        if (!HasAccounts)
        {
            return state.Settle(0, [], Options);
        }

        var table = state.Settled.Table;
        var all = new Closes(0, table.Dates.Count);
        var signals = new BacktestPlan(Options, NeedsMembersPast ? all : default, all).Fill(
            table,
            Options,
            cancellation
        );
        var market = new Market(table, Options);
        var accounts = Options.Strategies.Select((_, s) => new PaperAccount(signals, s, market, null));
        return state.Settle(
            0,
            [.. accounts.Select(account => account.AdvanceTo(all.End, cancellation).State)],
            Options
        );
    }

    /// <summary>Settles all but the last <see cref="LiveState.OpenCloses"/> closes.</summary>
    public LiveState Settle(LiveState state)
    {
        var count = state.Recent.Length - LiveState.OpenCloses;
        if (count <= 0)
        {
            return state;
        }

        if (!HasAccounts)
        {
            return state.Settle(count, [], Options);
        }

        var history = state.Settled.Add(state.Recent[..count], state.Actions);
        var market = MarketOf(history);
        var accounts = Options.Strategies.Select((_, s) => AccountAt(market, state, s).State);
        return state.Settle(count, [.. accounts], Options);
    }

    /// <summary>
    /// Moves the windows to a history, and returns it with the options that place their calendars in it.
    /// </summary>
    public Market MarketOf(LiveHistory history)
    {
        var market = new Market(history.Table, Options with { DroppedRows = history.Dropped });
        _schedules.ForEach(schedule => schedule.MoveTo(market));
        return market;
    }

    /// <summary>A strategy's account at the last close of the latest <see cref="MarketOf"/>.</summary>
    public PaperAccount AccountAt(Market market, LiveState state, int strategy)
    {
        var account = new PaperAccount(_signals, strategy, market, SettledAccount(state, strategy));
        return account.AdvanceTo(market.Table.Dates.Count, CancellationToken.None);
    }

    /// <summary>A strategy's step for a real account, which needs its records and not its paper account.</summary>
    public TradingStep StepOf(Market market, LiveState state, int strategy) =>
        new(_signals, strategy, market, SettledAccount(state, strategy)) { IsRealAccount = true };

    /// <summary>Drops the windows, as they have seen a close that has changed.</summary>
    public void Forget() => _schedules.ForEach(schedule => schedule.Forget());

    private AccountState SettledAccount(LiveState state, int strategy)
    {
        var records = _signals.Parts[strategy].Count(part => part.Sizing is not null);
        if (!HasAccounts || state.Accounts.Length == 0)
        {
            return AccountState.InCash(state.Settled.Close, records);
        }

        var account = state.Accounts[strategy];
        return account.Records.Length == records
            ? account
            : throw new ArgumentException(
                $"The strategy '{Options.Strategies[strategy].Name}' has {records} parts that a record sizes, "
                    + $"but was saved with {account.Records.Length}."
            );
    }
}

namespace StatArb.Core.Backtesting.Engine;

/// <summary>All that is worked out from prices alone, window by window, for one set of options.</summary>
internal sealed class Signals
{
    private readonly WindowWork _memberWork;
    private readonly WindowWork _riskWork;

    /// <summary>Lays out the schedules, each made by <paramref name="schedule"/>.</summary>
    public Signals(BacktestOptions options, Func<WindowPair, WindowWork, ISchedule> schedule)
    {
        // A strategy is asked for its parts once, as they are told apart by reference.
        Parts = [.. options.Strategies.Select(strategy => strategy.Parts)];
        var all = Parts.SelectMany(parts => parts).ToList();
        _memberWork = new(Sources(all.Where(part => part.Sizing is null)), KeepsRisk: false);
        _riskWork = new(Sources(all.Where(part => part.Sizing is not null)), KeepsRisk: true);
        Cells = options.Cells;
        Members = [.. Cells.Select(cell => schedule(cell.Pair, _memberWork with { Size = cell.Size }))];
        Risk = options.NeedsRisk ? schedule(options.RiskPair, _riskWork) : null;
    }

    /// <summary>By strategy.</summary>
    public IReadOnlyList<StrategyPart>[] Parts { get; }

    /// <summary>The settings of each of the <see cref="Members"/>.</summary>
    public IReadOnlyList<ChoiceCell> Cells { get; }

    /// <summary>A schedule for each cell. They run the parts that give their own sizes.</summary>
    public ISchedule[] Members { get; }

    /// <summary>
    /// The risk model's schedule, which also runs the parts that a record sizes; null where none is needed.
    /// </summary>
    public ISchedule? Risk { get; }

    /// <summary>Where a part's weights are in <see cref="WindowTargets.Rules"/>.</summary>
    public int RuleOf(StrategyPart part) => (part.Sizing is null ? _memberWork : _riskWork).IndexOf(part.Source);

    /// <summary>The risk model in force at a close, if there is one.</summary>
    public WindowRisk? RiskAt(int close) =>
        Risk is not null && close >= Risk.Calendar.First ? Risk.WindowAt(close).Risk : null;

    private static IStrategy[] Sources(IEnumerable<StrategyPart> parts) =>
        [.. parts.Select(part => part.Source).Distinct<IStrategy>(ReferenceEqualityComparer.Instance)];
}

using StatArb.Core.Data;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>Adds up one strategy's target at each close, from its parts and the ensemble's members.</summary>
internal sealed class TargetBlend
{
    private readonly ISchedule[] _members;
    private readonly IReadOnlyList<ChoiceCell> _cells;
    private readonly (int Rule, double Share)[] _plainParts;
    private readonly int _delay;
    private readonly int _warmUp;

    /// <summary>Starts at the table's first close, or where <paramref name="from"/> stands.</summary>
    public TargetBlend(Signals signals, int strategy, ReturnTable table, BacktestOptions options, AccountState? from)
    {
        var parts = signals.Parts[strategy];
        _members = signals.Members;
        _cells = signals.Cells;
        _delay = options.Delay;
        _warmUp = options.WarmUp;
        _plainParts = [.. parts.Where(part => part.Sizing is null).Select(part => (signals.RuleOf(part), part.Share))];

        SizedPart Resume(StrategyPart part, int number) =>
            new(part, signals, table, options, from?.Records[number].Copy() ?? new(), from?.Close ?? 0);
        SizedParts = [.. parts.Where(part => part.Sizing is not null).Select(Resume)];
        if (options.Choice is not null && _plainParts.Length > 0)
        {
            Chooser = new(_members, _plainParts, table, options, from);
        }
    }

    public SizedPart[] SizedParts { get; }

    /// <summary>Null where the members' mean is always traded.</summary>
    public CellChooser? Chooser { get; }

    /// <summary>The one member that trades at the latest close, if one is chosen.</summary>
    public ChoiceCell? Chosen => Chooser?.Chosen is { } cell ? _cells[cell] : null;

    /// <summary>Writes the target to trade at a close into a book that has none yet. Closes must not go back.</summary>
    public void Write(int close, Book book)
    {
        var signalClose = close - _delay;
        Chooser?.AdvanceTo(close);
        if (Chooser?.Chosen is { } chosen)
        {
            AddMember(_members[chosen], signalClose, book);
        }
        else if (signalClose >= _warmUp && _plainParts.Length > 0)
        {
            foreach (var member in _members)
            {
                AddMember(member, signalClose, book);
            }

            book.DivideTargets(_members.Length);
        }

        foreach (var part in SizedParts)
        {
            part.AddTarget(close, book);
        }
    }

    private void AddMember(ISchedule member, int signalClose, Book book)
    {
        var window = member.WindowAt(signalClose);
        var day = member.Calendar.DayOf(signalClose);
        foreach (var (rule, share) in _plainParts)
        {
            var targets = window.Rules[rule];
            book.AddTargets(targets.Columns, targets.On(day), share);
            if (targets.CashReason is { } reason)
            {
                book.CashWindows.Add(new(member.Calendar.Pair, reason, IsNew: day == 0 || signalClose == _warmUp));
            }
        }
    }
}

using StatArb.Core.Data;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// A part whose rule gives only a direction, with the record that sizes it, moved forward close by close.
/// </summary>
internal sealed class SizedPart
{
    private readonly StrategyPart _part;
    private readonly Signals _signals;
    private readonly int _rule;
    private readonly ReturnTable _table;
    private readonly BacktestOptions _options;
    private readonly double[] _byColumn;
    private readonly double[] _direction;
    private int _close;

    /// <summary>Takes over a record that stands at <paramref name="close"/>.</summary>
    public SizedPart(
        StrategyPart part,
        Signals signals,
        ReturnTable table,
        BacktestOptions options,
        TrackRecord record,
        int close
    )
    {
        _part = part;
        _signals = signals;
        _rule = signals.RuleOf(part);
        _table = table;
        _options = options;
        _byColumn = new double[table.Tickers.Count];
        _direction = new double[table.Tickers.Count];
        _close = close;
        Record = record;
    }

    public TrackRecord Record { get; }

    public double Trust => Record.Trust(_part.Sizing!);

    /// <summary>Takes the returns up to a close into the record.</summary>
    public void AdvanceTo(int close)
    {
        for (; _close < close; _close++)
        {
            var risk = _signals.RiskAt(_close);
            var direction = risk is null ? [] : DirectionAt(_close, risk);
            var variance = risk?.Model.Variance(direction) ?? 0;
            var returns = _table.Cells.Row(_close);
            Record.Add(risk?.Columns ?? [], direction, variance, returns, _part.Sizing!, _options.Horizon);
        }
    }

    /// <summary>Adds share · trust · direction / κ to the targets.</summary>
    public void AddTarget(int close, Book book)
    {
        AdvanceTo(close);
        if (_signals.RiskAt(close) is { } risk)
        {
            book.AddTargets(risk.Columns, DirectionAt(close, risk), _part.Share * Trust / _options.RiskAversion);
        }
    }

    /// <summary>The direction given a delay ago, for the stocks of today's risk model.</summary>
    private ReadOnlySpan<double> DirectionAt(int close, WindowRisk risk)
    {
        var schedule = _signals.Risk!;
        var direction = _direction.AsSpan(0, risk.Columns.Length);
        var signalClose = close - _options.Delay;
        if (signalClose < schedule.Calendar.First)
        {
            direction.Clear();
            return direction;
        }

        var targets = schedule.WindowAt(signalClose).Rules[_rule];
        var weights = targets.On(schedule.Calendar.DayOf(signalClose));
        if (targets.Columns.AsSpan().SequenceEqual(risk.Columns))
        {
            return weights;
        }

        Array.Clear(_byColumn);
        for (var i = 0; i < weights.Length; i++)
        {
            _byColumn[targets.Columns[i]] = weights[i];
        }

        for (var i = 0; i < direction.Length; i++)
        {
            direction[i] = _byColumn[risk.Columns[i]];
        }

        return direction;
    }
}

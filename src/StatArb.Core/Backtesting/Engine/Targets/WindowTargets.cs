using StatArb.Core.Estimation;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>What one window leaves behind for the closes that it trades.</summary>
/// <param name="Rules">The weights of each of its schedule's sources.</param>
/// <param name="Risk">Its risk model; null where its schedule keeps none, or there were too few stocks.</param>
internal sealed record WindowTargets(RuleTargets[] Rules, WindowRisk? Risk);

/// <summary>A risk model, with the table's column of each of its stocks.</summary>
internal sealed record WindowRisk(RiskModel Model, int[] Columns);

/// <summary>One rule's weights through one window: a row for each close.</summary>
/// <param name="columns">The table's columns that the rule may hold.</param>
/// <param name="cashReason">Why it holds nothing, if it says.</param>
/// <param name="expectedDays">The rows to make room for.</param>
internal sealed class RuleTargets(int[] columns, string? cashReason, int expectedDays)
{
    private double[] _weights = new double[expectedDays * columns.Length];
    private int _days;

    public int[] Columns => columns;

    public string? CashReason => cashReason;

    public ReadOnlySpan<double> On(int day) => _weights.AsSpan(day * columns.Length, columns.Length);

    /// <summary>Adds a row of zeros, for the rule to write to.</summary>
    public Span<double> AddDay()
    {
        var start = _days * columns.Length;
        _days++;
        if (start + columns.Length > _weights.Length)
        {
            Array.Resize(ref _weights, 2 * (start + columns.Length));
        }

        return _weights.AsSpan(start, columns.Length);
    }
}

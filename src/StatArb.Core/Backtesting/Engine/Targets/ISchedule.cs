using StatArb.Core.Estimation;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>The windows of one pair: all fitted beforehand for a backtest, or fitted on demand for live use.</summary>
internal interface ISchedule
{
    RefitCalendar Calendar { get; }

    /// <summary>The window that trades at a close, with its weights up to that close at least.</summary>
    WindowTargets WindowAt(int close);
}

/// <summary>What is worked out in each window of a schedule.</summary>
/// <param name="Sources">The strategies whose rules are run.</param>
/// <param name="KeepsRisk">Whether the window's risk model is kept.</param>
internal sealed record WindowWork(IReadOnlyList<IStrategy> Sources, bool KeepsRisk)
{
    /// <summary>The size to give the estimator; null to leave it as it is.</summary>
    public ModelSize? Size { get; init; }

    public int IndexOf(IStrategy source) => Sources.TakeWhile(other => !ReferenceEquals(other, source)).Count();
}

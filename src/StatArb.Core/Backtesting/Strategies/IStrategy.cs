namespace StatArb.Core.Backtesting;

/// <summary>
/// Turns a training window into a rule for the days until the next. Windows are prepared in any order, on several
/// threads at once, so state belongs in the rule and not in the strategy.
/// </summary>
public interface IStrategy
{
    /// <summary>The name under which results are reported.</summary>
    string Name { get; }

    /// <summary>Makes the rule for one window.</summary>
    TradingRule Prepare(TrainingWindow window);
}

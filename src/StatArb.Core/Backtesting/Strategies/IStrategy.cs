using System.Text.Json.Serialization;
using StatArb.Core.Estimation;

namespace StatArb.Core.Backtesting;

/// <summary>
/// Turns a training window into a rule for the days until the next. Windows are prepared in any order, on several
/// threads at once, so state belongs in the rule and not in the strategy.
/// </summary>
[JsonConverter(typeof(DescriptionJsonConverter))]
public interface IStrategy
{
    /// <summary>The name under which results are reported.</summary>
    string Name { get; }

    /// <summary>
    /// The terms whose targets add up to this strategy's. The default is the strategy itself. One that lists others
    /// is run through them, and not through its own <see cref="Prepare"/>.
    /// </summary>
    IReadOnlyList<StrategyPart> Parts => [new(this)];

    /// <summary>
    /// The tickers that it trades by name; by default none. A table that lacks one is refused. The optimizer may hold
    /// the benchmark only if some strategy names it here.
    /// </summary>
    IReadOnlyCollection<string> NamedTickers => [];

    /// <summary>Makes the rule for one window.</summary>
    TradingRule Prepare(TrainingWindow window);
}

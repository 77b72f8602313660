using System.Text.Json.Serialization;
using StatArb.Core.Estimation;

namespace StatArb.Core.Backtesting;

/// <summary>
/// Turns a strategy's targets and what is held into the weights to hold until the next close. The backtest, the live
/// trader and orders all call it in the same way. <see cref="Rebalancer"/> has the library's two.
/// </summary>
/// <remarks>
/// Keeping to <see cref="RebalancingDay.Limits"/> is the rule's job. One that wants ours can change the targets and
/// then hand the day to one of <see cref="Rebalancer"/>'s.
/// </remarks>
[JsonConverter(typeof(DescriptionJsonConverter))]
public interface IRebalancer
{
    /// <summary>
    /// Whether <see cref="RebalancingDay.Risk"/> is wanted. Fitting it takes time, so the default is false.
    /// </summary>
    bool UsesRiskModel => false;

    /// <summary>
    /// The rule for one account, which is then called on one thread, close after close. The default is this very rule,
    /// so it must be thread-safe. Return a new one to keep buffers or a warm start, but nothing that changes the
    /// answer: a live trader and orders start afresh from the holdings.
    /// </summary>
    IRebalancer ForAccount() => this;

    /// <summary>Chooses the weights at one close.</summary>
    /// <param name="day">The targets, the holdings, the costs, the limits and the past.</param>
    /// <param name="weights">
    /// A fraction of wealth for each of the day's tickers. It comes filled with what is held. What is written for a
    /// ticker without a price is ignored.
    /// </param>
    void Rebalance(RebalancingDay day, Span<double> weights);
}

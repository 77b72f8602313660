using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Portfolios;

/// <summary>
/// Turns wanted weights into orders that can be placed. Each goes to its nearest lot within the stock's own limits, and
/// then <see cref="LimitRepair"/> restores the limits that tie stocks together. It needs no risk model.
/// </summary>
internal static class OrderRounding
{
    /// <param name="positions">Every stock that is held or wanted.</param>
    /// <param name="wealth">What the weights are fractions of.</param>
    /// <param name="limits">Those that the wanted weights meet are kept where lots allow it.</param>
    /// <param name="options">The lot and the smallest order.</param>
    public static RoundedOrders Round(
        IReadOnlyList<WantedPosition> positions,
        double wealth,
        PortfolioLimits limits,
        OrderOptions options
    )
    {
        Guard.Positive(wealth);
        var limitSet = new LimitSet(limits, new TickerIndex(positions.Select(position => position.Ticker)).Names);
        double[] tradedValue = [.. positions.Select(position => position.TradedValue)];
        var drafts = new DraftOrder[positions.Count];
        for (var i = 0; i < drafts.Length; i++)
        {
            drafts[i] = new(positions[i], wealth, options);
            drafts[i].KeepWithin(limitSet.Floors[i], limitSet.MaxPosition, limitSet.MaxTrade(tradedValue, i));
        }

        new LimitRepair(limitSet, drafts).Run();

        double[] weights = [.. drafts.Select(draft => draft.Weight)];
        double[] held = [.. drafts.Select(draft => draft.HeldWeight)];
        return new(
            Array.ConvertAll(drafts, draft => draft.ToOrder()).AsReadOnly(),
            limitSet.Breaches(weights, held, tradedValue, []).AsReadOnly()
        );
    }
}

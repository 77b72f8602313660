namespace StatArb.Core.Data;

/// <summary>One stock's own costs. Where one is null, the general figure applies.</summary>
/// <param name="CostBps">The cost of a trade, in basis points of its value.</param>
/// <param name="BorrowFee">The fee on a short position, as an annual fraction of its value.</param>
public sealed record TickerCosts(double? CostBps, double? BorrowFee);

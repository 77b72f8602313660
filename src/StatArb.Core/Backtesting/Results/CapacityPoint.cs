namespace StatArb.Core.Backtesting;

/// <summary>What one strategy earns, after market impact and all other costs, on a given capital.</summary>
/// <param name="Strategy">The strategy's name.</param>
/// <param name="Capital">The capital.</param>
/// <param name="Performance">The statistics of the whole span.</param>
/// <param name="MeanTurnover">The mean of Σ|trade| for one period, as a fraction of wealth.</param>
public sealed record CapacityPoint(string Strategy, double Capital, Performance Performance, double MeanTurnover);

namespace StatArb.Core.Backtesting;

/// <summary>The library's rebalancing rules.</summary>
public static class Rebalancer
{
    /// <summary>
    /// Trades all the way to the targets, whatever that costs. Where they pass the cap on leverage or on a position,
    /// all shrink by one factor, so a neutral portfolio stays neutral. It keeps no other limit.
    /// </summary>
    public static IRebalancer Caps { get; } = new CapsRebalancer();

    /// <summary>
    /// Weighs the risk of missing the targets against the cost of trading, within every limit, by
    /// <see cref="Portfolios.Optimizer"/>. A ticker outside the risk model has no target and is sold.
    /// </summary>
    public static IRebalancer Optimizer { get; } = new OptimizingRebalancer();
}

namespace StatArb.Core.Backtesting;

/// <summary>What was charged, by kind.</summary>
/// <param name="Proportional">In proportion to the value traded: commission and half the spread.</param>
/// <param name="Impact">Market impact.</param>
/// <param name="Borrow">Fees on short positions.</param>
/// <param name="Other">What the cost model charged beyond the rates that it states, such as a financing spread.</param>
public readonly record struct CostBreakdown(double Proportional, double Impact, double Borrow, double Other)
{
    internal CostBreakdown Plus(double scale, CostBreakdown more) =>
        new(
            Proportional + (scale * more.Proportional),
            Impact + (scale * more.Impact),
            Borrow + (scale * more.Borrow),
            Other + (scale * more.Other)
        );
}

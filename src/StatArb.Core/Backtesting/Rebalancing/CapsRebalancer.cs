namespace StatArb.Core.Backtesting;

/// <inheritdoc cref="Rebalancer.Caps"/>
internal sealed class CapsRebalancer : IRebalancer
{
    public void Rebalance(RebalancingDay day, Span<double> weights)
    {
        var targets = day.Targets;
        var gross = 0.0;
        var largest = 0.0;
        foreach (var target in targets)
        {
            gross += Math.Abs(target);
            largest = Math.Max(largest, Math.Abs(target));
        }

        var overLeverage = gross / day.Limits.MaxLeverage ?? 0;
        var overPosition = largest / day.Limits.MaxPosition ?? 0;
        var divisor = Math.Max(overLeverage, overPosition);
        if (divisor > 1)
        {
            day.ReportBinding(overLeverage >= overPosition ? "leverage" : "position");
            foreach (ref var target in targets)
            {
                target /= divisor;
            }
        }

        targets.CopyTo(weights);
    }

    public override string ToString() => "caps";
}

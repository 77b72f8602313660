namespace StatArb.Core.Backtesting.Checks;

/// <summary>The proportional cost at which some trades, compounded, end level with cash.</summary>
internal static class BreakEven
{
    /// <summary>
    /// Solves Π(1 + return − cost · turnover) = (1 + interest)ⁿ for the cost. It is negative where the trades lose even
    /// for free, and null where there are none or they lose everything.
    /// </summary>
    /// <param name="returns">Each period's return before costs.</param>
    /// <param name="turnover">Each period's Σ|trade|.</param>
    /// <param name="interest">The return of cash in one period.</param>
    public static double? Cost(double[] returns, double[] turnover, double interest)
    {
        if (!turnover.Any(traded => traded > 0) || returns.Any(gain => gain <= -1))
        {
            return null;
        }

        // Log wealth is concave in the cost and falls with it, so Newton's method converges from any cost short of the
        // ruinous one, as long as no step goes beyond that.
        var ruinous = returns.Zip(turnover, (gain, traded) => (1 + gain) / traded).Min();
        var cost = 0.0;
        for (var iteration = 0; iteration < 200; iteration++)
        {
            var lead = 0.0;
            var fall = 0.0;
            for (var t = 0; t < returns.Length; t++)
            {
                var growth = 1 + returns[t] - (cost * turnover[t]);
                lead += Math.Log(growth / (1 + interest));
                fall += turnover[t] / growth;
            }

            var step = Math.Min(lead / fall, (ruinous - cost) / 2);
            cost += step;
            if (Math.Abs(step) <= 1e-12 * Math.Max(1, Math.Abs(cost)))
            {
                break;
            }
        }

        return cost;
    }
}

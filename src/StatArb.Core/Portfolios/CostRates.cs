namespace StatArb.Core.Portfolios;

/// <summary>
/// What one stock costs, as a fraction of wealth, when its weight goes from h to π:
/// c·|π − h| + k·|π − h|^1.5 + b·max(−π, 0).
/// </summary>
/// <param name="Proportional">c: 0.0005 is 5 basis points.</param>
/// <param name="Impact">k: the market impact.</param>
/// <param name="Borrow">
/// b: the fee for a short position over the whole time in which a trade must repay its cost.
/// </param>
public readonly record struct CostRates(double Proportional, double Impact, double Borrow)
{
    /// <summary>The cost of trading from one weight to another, and of holding that.</summary>
    public double Cost(double held, double weight)
    {
        var trade = Math.Abs(weight - held);
        var borrowed = (Math.Abs(weight) - weight) / 2;
        var impact = Impact == 0 ? 0 : Impact * Math.Sqrt(trade);
        return (trade * (Proportional + impact)) + (Borrow * borrowed);
    }
}

using StatArb.Core.Numerics;

namespace StatArb.Core.Portfolios;

/// <summary>The sizes that an order may have. One that closes a position is exempt from both.</summary>
public sealed record OrderOptions
{
    /// <summary>Orders are multiples of this many shares: 1 by default. At 0 they are not rounded.</summary>
    public double Lot
    {
        get;
        init => field = Guard.NotNegative(value, nameof(Lot));
    } = 1;

    /// <summary>Orders worth less than this, in the currency of the prices, are dropped. The default is 0.</summary>
    public double MinOrder
    {
        get;
        init => field = Guard.NotNegative(value, nameof(MinOrder));
    }
}

namespace StatArb.Core.Portfolios;

/// <summary>What to do in one stock.</summary>
/// <param name="Ticker">The stock.</param>
/// <param name="Price">The price at which the order was sized and the position valued.</param>
/// <param name="Held">The shares held before the order; negative for a short position.</param>
/// <param name="Shares">The shares to buy, or, where negative, to sell. At 0 the position stays as it is.</param>
/// <param name="Weight">The position afterwards, as a fraction of the wealth before costs.</param>
public sealed record Order(string Ticker, double Price, double Held, double Shares, double Weight)
{
    /// <summary>The value bought; negative for a sale.</summary>
    public double Value => Shares * Price;
}

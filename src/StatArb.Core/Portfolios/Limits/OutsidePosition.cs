namespace StatArb.Core.Portfolios;

/// <summary>
/// A position in a stock that the risk model lacks. The caller decides its trade, and it counts towards every limit.
/// </summary>
/// <param name="Ticker">The stock.</param>
/// <param name="Held">Its weight before the trade.</param>
/// <param name="Weight">Its weight afterwards: 0 where it is sold, and the weight held where it cannot be.</param>
public readonly record struct OutsidePosition(string Ticker, double Held, double Weight);

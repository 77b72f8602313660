namespace StatArb.Core.Portfolios;

/// <summary>One stock of a book that is to be turned into orders.</summary>
/// <param name="Ticker">The stock.</param>
/// <param name="Price">Its price, or the last one known where it is frozen.</param>
/// <param name="Held">The shares held.</param>
/// <param name="Weight">The weight wanted. Exactly 0 closes the position.</param>
internal sealed record WantedPosition(string Ticker, double Price, double Held, double Weight)
{
    /// <summary>Whether it cannot be traded, so that it stays as it is whatever is wanted.</summary>
    public bool IsFrozen { get; init; }

    /// <summary>Its traded value as a multiple of wealth, for the participation limit.</summary>
    public double TradedValue { get; init; } = double.PositiveInfinity;
}

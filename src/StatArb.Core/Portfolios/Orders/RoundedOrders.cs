namespace StatArb.Core.Portfolios;

/// <summary>The answer of <see cref="OrderRounding"/>.</summary>
/// <param name="Orders">One for each position asked about, in that order, those of 0 shares too.</param>
/// <param name="Breaches">Every limit that the book exceeds afterwards, whether or not rounding is the cause.</param>
internal sealed record RoundedOrders(IReadOnlyList<Order> Orders, IReadOnlyList<LimitBreach> Breaches);

namespace StatArb.Core.Portfolios;

/// <summary>A limit that a book exceeds by more than 1e-9.</summary>
/// <param name="Kind">The kind of limit.</param>
/// <param name="Name">
/// The ticker, the sector or the exposure's name; null for leverage, turnover and net exposure.
/// </param>
/// <param name="Excess">How far the book is beyond it, as a fraction of wealth or in an exposure's own unit.</param>
public sealed record LimitBreach(LimitKind Kind, string? Name, double Excess);

namespace StatArb.Core.Data;

/// <summary>One cell of a table, as a database holds it.</summary>
/// <param name="Date">The date.</param>
/// <param name="Ticker">The ticker.</param>
/// <param name="Value">The price, return or traded value; null where there is none.</param>
public readonly record struct DatedValue(DateOnly Date, string Ticker, double? Value);

namespace StatArb.Core.Portfolios;

/// <summary>A limit that an optimized book has reached.</summary>
/// <param name="Kind">The kind of limit. Those on single stocks are listed once each, not by stock.</param>
/// <param name="Name">The sector or the exposure's name; otherwise null.</param>
/// <param name="Multiplier">
/// How fast the objective would fall as the limit is loosened. Null for the limits on single stocks, and in a book with
/// a breach of any other. Where limits imply each other, as neutral sectors imply a neutral book, it is not unique.
/// </param>
/// <param name="Stocks">For a limit on single stocks, how many it holds back; otherwise 0.</param>
public sealed record BindingLimit(LimitKind Kind, string? Name, double? Multiplier, int Stocks);

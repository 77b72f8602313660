namespace StatArb.Core.Data;

/// <summary>Something about the data that its user should know. A finding reports; it never changes a value.</summary>
/// <param name="Kind">What was found.</param>
/// <param name="Ticker">The ticker concerned, or null where it is not about one.</param>
/// <param name="Date">The date concerned (the first, for a run of dates), or null where it is not about one.</param>
/// <param name="Message">A sentence that says it all, ticker and date included.</param>
public sealed record DataFinding(DataFindingKind Kind, string? Ticker, DateOnly? Date, string Message)
{
    /// <summary>The <see cref="Message"/>.</summary>
    public override string ToString() => Message;
}

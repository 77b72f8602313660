namespace StatArb.Core.Estimation;

/// <summary>Something in the last closes that needs a look before anyone trades on them.</summary>
/// <param name="Kind">What it is about.</param>
/// <param name="Ticker">The stock; null for a warning about the whole row.</param>
/// <param name="Date">The date of the close.</param>
/// <param name="Message">A sentence for people.</param>
public sealed record CloseWarning(CloseWarningKind Kind, string? Ticker, DateOnly Date, string Message)
{
    /// <summary>The stock's move against the factors, as a fraction; null for a warning about the whole row.</summary>
    public double? Move { get; init; }

    /// <summary>The size of <see cref="Move"/> in the stock's own standard deviations.</summary>
    public double? Sigmas { get; init; }

    /// <summary>
    /// The new shares for each old one, such as 1.5 for a 3-for-2 split; null unless it looks like one.
    /// </summary>
    public double? SplitRatio { get; init; }

    /// <summary>The closes repeated or missing, or the rows skipped; null for a warning about one stock.</summary>
    public int? Count { get; init; }

    /// <summary>The <see cref="Message"/>.</summary>
    public override string ToString() => Message;
}

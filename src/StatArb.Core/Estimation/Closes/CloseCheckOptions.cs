using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>What a <see cref="CloseCheck"/> lets pass. Collections are copied.</summary>
public sealed record CloseCheckOptions
{
    /// <summary>The tickers whose moves are real, as after news. They get no warning.</summary>
    public IReadOnlyCollection<string> Accept
    {
        get;
        init => field = Guard.NotNull(value, nameof(Accept)).ToArray().AsReadOnly();
    } = [];

    /// <summary>Whether every stock's move is real. Warnings about the whole row remain.</summary>
    public bool AcceptAll { get; init; }

    /// <summary>Days on which the market is shut, beyond those that the table's earlier years show.</summary>
    public IReadOnlyCollection<DateOnly> Holidays
    {
        get;
        init => field = Guard.NotNull(value, nameof(Holidays)).ToArray().AsReadOnly();
    } = [];

    /// <summary>
    /// A close is suspect where its move is above both <see cref="MaxMove"/> and this many standard deviations: 8 by
    /// default.
    /// </summary>
    public double MaxSigmas
    {
        get;
        init => field = Guard.Positive(value, nameof(MaxSigmas));
    } = 8;

    /// <summary>The move, as a fraction, that goes with <see cref="MaxSigmas"/>: 0.15 by default.</summary>
    public double MaxMove
    {
        get;
        init => field = Guard.NotNegative(value, nameof(MaxMove));
    } = 0.15;

    /// <summary>
    /// A move near a common split ratio is suspect above this many standard deviations: 5 by default.
    /// </summary>
    public double MaxSplitSigmas
    {
        get;
        init => field = Guard.Positive(value, nameof(MaxSplitSigmas));
    } = 5;
}

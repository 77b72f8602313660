namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// A <see cref="Position"/> as the ledger keeps it: by column, so that millions cost the collector nothing.
/// </summary>
internal readonly record struct Posting(int Column, double Target, double Weight, double Trade);

/// <summary>One day of a ledger. Amounts are fractions of the wealth at the close that starts it.</summary>
internal readonly record struct LedgerEntry
{
    public required int Close { get; init; }

    public required double Return { get; init; }

    public required double Interest { get; init; }

    public required double Cost { get; init; }

    /// <summary>
    /// The part of the day's gains, interest and costs that was booked: 1, but less on the day of ruin.
    /// </summary>
    public required double ShareBorne { get; init; }

    public required double Leverage { get; init; }

    public required double NetExposure { get; init; }

    public required double Turnover { get; init; }

    /// <summary>The risk model's variance of one row's return, where there is a model.</summary>
    public double? ForecastVariance { get; init; }

    /// <summary>That of the first part that a record sizes.</summary>
    public double? Trust { get; init; }

    public ChoiceCell? Chosen { get; init; }

    public required string[] BindingLimits { get; init; }

    /// <summary>Empty where the ledger keeps no positions.</summary>
    public required ReadOnlyMemory<Posting> Postings { get; init; }
}

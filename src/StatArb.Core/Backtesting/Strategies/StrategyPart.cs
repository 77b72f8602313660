using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>One term of a strategy's target.</summary>
public sealed record StrategyPart
{
    /// <summary>A part with a share of 1, whose rules give their own sizes.</summary>
    public StrategyPart(IStrategy source) => Source = source;

    /// <summary>Its <see cref="IStrategy.Prepare"/> gives the part's rules. Its own parts are not looked at.</summary>
    public IStrategy Source
    {
        get;
        init => field = Guard.NotNull(value, nameof(Source));
    }

    /// <summary>What the rules' weights are multiplied by.</summary>
    public double Share
    {
        get;
        init => field = Guard.Finite(value, nameof(Share));
    } = 1;

    /// <summary>
    /// If set, the rules give only a direction, whose size comes from what it has earned so far. Such a part is
    /// prepared on the risk model's schedule and not on an ensemble's, and holds only that model's stocks.
    /// </summary>
    public RecordSizing? Sizing { get; init; }
}

/// <summary>
/// Sizes a direction by its record: target = trust · direction / κ. Trust is what the directions have earned over the
/// horizon, divided by their forecast variance, and never below 0. It needs prices only, not holdings.
/// </summary>
public sealed record RecordSizing
{
    /// <summary>
    /// The rows in which the record's memory halves. The default is 756, three years of daily closes.
    /// </summary>
    public double HalfLife
    {
        get;
        init => field = Guard.Positive(value, nameof(HalfLife));
    } = 756;

    /// <summary>The rows with a direction before there is any trust. The default is 60.</summary>
    public int Probation
    {
        get;
        init => field = Guard.AtLeast(value, 1, nameof(Probation));
    } = 60;
}

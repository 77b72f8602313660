using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>The settings of a <see cref="Check"/>.</summary>
public sealed record CheckOptions
{
    private const int MostShuffles = 100_000;

    /// <summary>
    /// The backtests on shuffled days. The least p-value is 1/(shuffles + 1), so nothing can pass with fewer than 19.
    /// The default is 99.
    /// </summary>
    public int Shuffles
    {
        get;
        init
        {
            Guard.Range(value is >= 1 and <= MostShuffles, value, $"from 1 to {MostShuffles}", nameof(Shuffles));
            field = value;
        }
    } = 99;

    /// <summary>Seeds the shuffles and the bootstrap. The default is 1.</summary>
    public int Seed { get; init; } = 1;
}

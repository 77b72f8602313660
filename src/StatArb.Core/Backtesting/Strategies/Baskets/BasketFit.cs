using StatArb.Core.Estimation;

namespace StatArb.Core.Backtesting;

/// <summary>One basket in one training window: its test, and whether it is traded.</summary>
public sealed record BasketFit
{
    /// <summary>The legs. The first is regressed on the others.</summary>
    public required IReadOnlyList<string> Tickers { get; init; }

    /// <summary>The test of the legs' log prices, each counted from 0 at the close before the window.</summary>
    public required EngleGrangerResult Test { get; init; }

    /// <summary>
    /// Each leg's weight in one unit of the spread: 1, and then minus each hedge ratio. Empty without a test.
    /// </summary>
    public IReadOnlyList<double> Vector => Test.Statistic is null ? [] : [1, .. Test.HedgeRatios.Select(b => -b)];

    /// <summary>Why the basket is not traded in this window, or null where it is.</summary>
    public string? Failure { get; init; }

    /// <summary>The spread, such as "KO - 0.812 PEP", or the tickers where there is none.</summary>
    public override string ToString() =>
        Test.Statistic is null ? string.Join(',', Tickers) : CointegrationText.Spread(Tickers, Vector);
}

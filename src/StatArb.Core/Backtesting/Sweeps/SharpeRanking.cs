using StatArb.Core.Backtesting.Output;

namespace StatArb.Core.Backtesting;

/// <summary>A place in a <see cref="SharpeRanking"/>: a ratio, or ruin, or neither where nothing took risk.</summary>
internal readonly record struct RankedSharpe(double? Value, bool IsRuined)
{
    public static RankedSharpe Of(Performance performance) => new(performance.Sharpe, performance.IsRuined);

    /// <summary>Two decimals, "ruined" or "-".</summary>
    public override string ToString() => IsRuined ? "ruined" : TextTable.Number(Value);
}

/// <summary>
/// Some results in the order of their Sharpe ratios, the ruined ones last. Leaving those out would make the riskiest
/// settings look best. A result that never took risk has no place.
/// </summary>
internal sealed class SharpeRanking
{
    public SharpeRanking(IEnumerable<RankedSharpe> results)
    {
        RankedSharpe[] all = [.. results];
        Ratios = [.. all.Select(result => result.Value).OfType<double>().OrderDescending()];
        RuinedCount = all.Count(result => result.IsRuined);
    }

    /// <summary>The ratios of those that have one, highest first.</summary>
    public IReadOnlyList<double> Ratios { get; }

    public int RuinedCount { get; }

    public RankedSharpe Best => At(0);

    public RankedSharpe Worst => At(Count - 1);

    /// <summary>Of an even number, the mean of the middle two, which is ruin if the lower of them is.</summary>
    public RankedSharpe Median
    {
        get
        {
            var upper = At((Count - 1) / 2);
            var lower = At(Count / 2);
            return lower with { Value = (upper.Value + lower.Value) / 2 };
        }
    }

    private int Count => Ratios.Count + RuinedCount;

    public static SharpeRanking Of(IEnumerable<WealthCurve> curves) =>
        new(curves.Select(curve => RankedSharpe.Of(curve.Performance)));

    /// <summary>The ranking within a period. A curve that was ruined before it still ranks last.</summary>
    public static SharpeRanking Of(IEnumerable<WealthCurve> curves, SweepPeriod period) =>
        new(curves.Select(curve => Within(curve, period)));

    public static RankedSharpe Within(WealthCurve curve, SweepPeriod period) =>
        new(curve.PerformanceBetween(period.First, period.Last)?.Sharpe, IsRuined: curve.RuinDate <= period.Last);

    private RankedSharpe At(int place)
    {
        if (Count == 0)
        {
            return default;
        }

        return place < Ratios.Count ? new(Ratios[place], IsRuined: false) : new(null, IsRuined: true);
    }
}

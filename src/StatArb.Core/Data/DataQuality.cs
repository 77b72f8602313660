using StatArb.Core.Data.Quality;

namespace StatArb.Core.Data;

/// <summary>Looks for the faults that real price data has, and reports them. It repairs nothing.</summary>
public static class DataQuality
{
    /// <summary>A simple return between these two is never a suspect jump.</summary>
    internal const double OrdinaryLoss = -0.32;
    internal const double OrdinaryGain = 0.47;

    // A split's ratio is blurred by the day's own move. Real moves by a third are common, so 3-for-2 has to match more
    // closely. Large splits are by round numbers, which lie far apart.
    private const double Blur = 0.04;
    private const double ThreeForTwoBlur = 0.015;
    private const double RoundBlur = 0.11;
    private static readonly int[] SmallSplits = [2, 3, 4, 5, 6, 7, 8, 9, 12];
    private static readonly int[] RoundSplits = [10, 15, 20, 25, 30, 40, 50];

    /// <summary>
    /// The table's <see cref="DatedTable.Notes"/>, followed by its jumps, stale runs, gaps, twin columns, empty
    /// columns, near-empty rows, and tickers that lead or lag the others, in that order. A jump is a move by a factor
    /// of about 2 or more, up or down, or within 1.5% of 3/2.
    /// </summary>
    public static IReadOnlyList<DataFinding> Inspect(DatedTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        return table is TradedValueTable
            ? table.Notes
            : [.. table.Notes, .. new Inspection(table).Run(), .. LeadLag.Find(table)];
    }

    /// <summary>What a suspect move looks like, such as "an unadjusted 2-for-1 split"; null for any other.</summary>
    internal static string? ExplainJump(double simpleReturn) =>
        simpleReturn is < OrdinaryLoss or > OrdinaryGain ? ExplainRatio(1 + simpleReturn, isAdjusted: false) : null;

    /// <summary>The same for a table's column, in which no move is a split if it is marked as adjusted.</summary>
    internal static string? ExplainJump(double simpleReturn, DatedTable table, int column) =>
        simpleReturn is < OrdinaryLoss or > OrdinaryGain
            ? ExplainRatio(1 + simpleReturn, table.Index.Adjusted.Contains(table.Tickers[column]))
            : null;

    private static string? ExplainRatio(double ratio, bool isAdjusted)
    {
        var factor = Math.Max(ratio, 1 / ratio);
        bool Near(double target, double blur) => Math.Abs((factor / target) - 1) <= blur;
        string Split(int more, int fewer) =>
            ratio < 1 ? $"an unadjusted {more}-for-{fewer} split" : $"an unadjusted {fewer}-for-{more} reverse split";

        if (factor < 2 * (1 - Blur))
        {
            return Near(1.5, ThreeForTwoBlur) && !isAdjusted ? Split(3, 2) : null;
        }

        if (Near(100, 0.2) || Near(1000, 0.2))
        {
            return "a change of unit, such as pence for pounds";
        }

        if (isAdjusted)
        {
            return "a real move or a wrong price, since the prices are marked as adjusted";
        }

        var usual = SmallSplits
            .Where(split => Near(split, Blur))
            .Concat(RoundSplits.Where(split => Near(split, RoundBlur)));
        return usual.Any() ? Split(usual.First(), 1) : "a corporate action or a wrong price";
    }
}

using System.Globalization;
using StatArb.Core.Data.Quality;

namespace StatArb.Core.Data;

/// <summary>Looks for the faults that real price data has, and reports them. It repairs nothing.</summary>
public static class DataQuality
{
    /// <summary>A simple return between these two is never a suspect jump.</summary>
    internal const double OrdinaryLoss = -0.32,
        OrdinaryGain = 0.47;

    // A split's ratio is blurred by the day's own move. Real moves by a third are common, so 3-for-2 has to match more
    // closely.
    private const double Blur = 0.04,
        ThreeForTwoBlur = 0.015;

    /// <summary>
    /// The table's <see cref="DatedTable.Notes"/>, followed by its jumps, stale runs, gaps, twin columns, empty columns
    /// and near-empty rows, in that order. A jump is a move by a factor of about 2 or more, up or down, or within 1.5%
    /// of 3/2.
    /// </summary>
    public static IReadOnlyList<DataFinding> Inspect(DatedTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        return table is TradedValueTable ? table.Notes : [.. table.Notes, .. new Inspection(table).Run()];
    }

    /// <summary>
    /// What a suspect move looks like, such as "an unadjusted 2-for-1 split"; null for an ordinary one or NaN.
    /// </summary>
    internal static string? ExplainJump(double simpleReturn) =>
        simpleReturn is < OrdinaryLoss or > OrdinaryGain ? ExplainRatio(1 + simpleReturn) : null;

    private static string? ExplainRatio(double ratio)
    {
        var factor = Math.Max(ratio, 1 / ratio);
        bool Near(double target, double blur) => Math.Abs((factor / target) - 1) <= blur;
        string Split(double more, double fewer) =>
            ratio < 1
                ? string.Create(CultureInfo.InvariantCulture, $"an unadjusted {more}-for-{fewer} split")
                : string.Create(CultureInfo.InvariantCulture, $"an unadjusted {fewer}-for-{more} reverse split");

        if (factor < 2 * (1 - Blur))
        {
            return Near(1.5, ThreeForTwoBlur) ? Split(3, 2) : null;
        }

        return Near(100, 0.2) || Near(1000, 0.2) ? "a change of unit, such as pence for pounds"
            : factor <= 50.5 && Near(Math.Round(factor), Blur) ? Split(Math.Round(factor), 1)
            : "a corporate action or a wrong price";
    }
}

using StatArb.Core.Data;

namespace StatArb.Core.Estimation;

/// <summary>What a <see cref="CloseCheck"/> found.</summary>
public sealed class CloseReport
{
    internal CloseReport(IEnumerable<CloseWarning> warnings)
    {
        Warnings = warnings.ToArray().AsReadOnly();
        Suspects = Warnings
            .Where(warning => warning.Kind is CloseWarningKind.LargeMove or CloseWarningKind.Split)
            .Select(warning => warning.Ticker!)
            .ToArray()
            .AsReadOnly();
    }

    /// <summary>Those about the whole row, then those about last closes, then those about earlier ones.</summary>
    public IReadOnlyList<CloseWarning> Warnings { get; }

    /// <summary>The tickers whose last close should count as no price, in the table's order.</summary>
    public IReadOnlyList<string> Suspects { get; }

    /// <summary>The number of findings, such as "2 warnings, 1 suspect".</summary>
    public override string ToString() => $"{Warnings.Count} warnings, {Suspects.Count} suspect";

    /// <summary>The prices that were checked, with the suspects' last closes left empty.</summary>
    internal PriceTable WithoutSuspects(PriceTable prices)
    {
        if (Suspects.Count == 0)
        {
            return prices;
        }

        var cells = prices.Cells.Copy();
        foreach (var column in prices.Index.Require(Suspects))
        {
            cells[cells.Rows - 1, column] = double.NaN;
        }

        return new(prices.DateSegment, prices.Index, cells) { Notes = prices.Notes };
    }
}

using StatArb.Core.Backtesting.Output;
using StatArb.Core.Estimation;

namespace StatArb.Core.Backtesting;

/// <summary>One of the settings that a <see cref="SettingsChoice"/> chooses among.</summary>
/// <param name="Pair">The lengths of training and trading.</param>
/// <param name="Size">The numbers of factors and stocks; null where the estimator's own are not varied.</param>
public sealed record ChoiceCell(WindowPair Pair, ModelSize? Size)
{
    /// <summary>Such as "220/14" or "220/14, 3 factors, up to 10 stocks".</summary>
    public override string ToString()
    {
        var factors = Size?.Factors is { } count ? $", {TextTable.Counted(count, "factor")}" : "";
        var stocks = Size?.MaxStocks is { } most ? $", up to {TextTable.Counted(most, "stock")}" : "";
        return $"{Pair}{factors}{stocks}";
    }
}

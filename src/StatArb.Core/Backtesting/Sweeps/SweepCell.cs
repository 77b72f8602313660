using StatArb.Core.Backtesting.Output;
using static System.FormattableString;

namespace StatArb.Core.Backtesting;

/// <summary>One combination of a sweep's settings, and what each strategy made of it.</summary>
public sealed class SweepCell
{
    private readonly SweepGrid _grid;

    internal SweepCell(BacktestOptions options, WealthCurve[] curves, double meanLeverage, SweepGrid grid)
    {
        Options = options;
        Curves = curves.AsReadOnly();
        MeanLeverage = meanLeverage;
        _grid = grid;
    }

    /// <summary>The cell's settings. Pass them to <see cref="Backtest"/> for its books.</summary>
    public BacktestOptions Options { get; }

    /// <summary>The number of eigenportfolios, or null where the factors are chosen in another way.</summary>
    public int? Factors => Options.Estimator.Size.Factors;

    /// <summary>The most stocks in a model, or null where the estimator does not say.</summary>
    public int? MaxStocks => Options.Estimator.Size.MaxStocks;

    /// <summary>Each strategy's wealth, from the end of this cell's first training window.</summary>
    public IReadOnlyList<WealthCurve> Curves { get; }

    /// <summary>The mean gross leverage of the most levered strategy.</summary>
    internal double MeanLeverage { get; }

    /// <summary>The window pair, such as "220/15", or "ensemble".</summary>
    internal string Windows => Options.Ensemble is null ? Options.Pairs[0].ToString() : "ensemble";

    /// <summary>Whether the sweep has more than one cost model.</summary>
    internal bool VariesCosts => _grid.Costs is { Count: > 1 };

    /// <summary>Whether the sweep has more than one amount of capital.</summary>
    internal bool VariesCapital => _grid.Capital is { Count: > 1 };

    /// <summary>
    /// The settings, such as "220/15, γ -70, 6 factors, 15 stocks", with costs and capital where they vary.
    /// </summary>
    public override string ToString()
    {
        string?[] settings =
        [
            Windows,
            Invariant($"γ {Options.Gamma}"),
            Factors is { } factors ? TextTable.Counted(factors, "factor") : null,
            MaxStocks is { } stocks ? TextTable.Counted(stocks, "stock") : null,
            VariesCosts ? Options.Costs.ToString() : null,
            VariesCapital ? Invariant($"capital {Options.Capital:#,0}") : null,
        ];
        return string.Join(", ", settings.OfType<string>());
    }
}

/// <summary>A sub-period of a sweep.</summary>
/// <param name="First">The date of its first return.</param>
/// <param name="Last">The date of its last return.</param>
public readonly record struct SweepPeriod(DateOnly First, DateOnly Last)
{
    /// <summary>The dates as "2005-10-14..2010-12-17".</summary>
    public override string ToString() => $"{First:O}..{Last:O}";
}

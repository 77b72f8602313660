using MathNet.Numerics.Statistics;

namespace StatArb.Core.Backtesting;

/// <summary>
/// How one strategy's Sharpe ratio spreads across a sweep. A ruined cell has none, and ranks below all that have one. A
/// cell that never took risk is left out.
/// </summary>
public sealed class SweepSummary
{
    internal SweepSummary(IReadOnlyList<SweepCell> cells, int strategy)
    {
        Performance Of(SweepCell cell) => cell.Curves[strategy].Performance;

        var ranking = SharpeRanking.Of(cells.Select(cell => cell.Curves[strategy]));
        Strategy = cells[0].Curves[strategy].Name;
        RuinedCount = ranking.RuinedCount;
        WorstSharpe = ranking.Worst.Value;
        MedianSharpe = ranking.Median.Value;
        BestSharpe = ranking.Best.Value;
        if (BestSharpe is not null)
        {
            Best = cells.First(cell => Of(cell).Sharpe == BestSharpe);
            SharpeDeviation = ranking.Ratios.Count > 1 ? ranking.Ratios.StandardDeviation() : 0;
            DeflatedSharpe = Of(Best).DeflatedSharpe(cells.Count, SharpeDeviation.Value);
        }
    }

    /// <summary>The strategy's name.</summary>
    public string Strategy { get; }

    /// <summary>The number of cells in which it was ruined.</summary>
    public int RuinedCount { get; }

    /// <summary>The lowest Sharpe ratio; null where a cell was ruined.</summary>
    public double? WorstSharpe { get; }

    /// <summary>The median Sharpe ratio; null where half the cells or more were ruined.</summary>
    public double? MedianSharpe { get; }

    /// <summary>The highest Sharpe ratio. Picking it looks ahead: expect the median.</summary>
    public double? BestSharpe { get; }

    /// <summary>The standard deviation of the Sharpe ratios of the cells that have one.</summary>
    public double? SharpeDeviation { get; }

    /// <summary>The cell with the highest Sharpe ratio.</summary>
    public SweepCell? Best { get; }

    /// <summary>
    /// The best cell's <see cref="Performance.DeflatedSharpe"/>, a probability, with every cell counted as a trial.
    /// </summary>
    public double? DeflatedSharpe { get; }
}

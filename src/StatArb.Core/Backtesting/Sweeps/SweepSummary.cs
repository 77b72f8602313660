using MathNet.Numerics.Statistics;

namespace StatArb.Core.Backtesting;

/// <summary>
/// How one strategy's Sharpe ratio spreads across a sweep. Cells that were ruined or never took risk have none, and are
/// left out.
/// </summary>
public sealed class SweepSummary
{
    internal SweepSummary(IReadOnlyList<SweepCell> cells, int strategy)
    {
        Performance Of(SweepCell cell) => cell.Curves[strategy].Performance;
        SweepCell[] ranked =
        [
            .. cells
                .Where(cell => Of(cell) is { IsRuined: false, Sharpe: not null })
                .OrderByDescending(cell => Of(cell).Sharpe),
        ];
        (Strategy, RuinedCount) = (cells[0].Curves[strategy].Name, cells.Count(cell => Of(cell).IsRuined));
        if (ranked.Length > 0)
        {
            var ratios = Array.ConvertAll(ranked, cell => Of(cell).Sharpe.GetValueOrDefault());
            (Best, BestSharpe, MedianSharpe, WorstSharpe) = (ranked[0], ratios[0], ratios.Median(), ratios[^1]);
            SharpeDeviation = ratios.Length > 1 ? ratios.StandardDeviation() : 0;
            DeflatedSharpe = Of(ranked[0]).DeflatedSharpe(cells.Count, SharpeDeviation.Value);
        }
    }

    /// <summary>The strategy's name.</summary>
    public string Strategy { get; }

    /// <summary>The number of cells in which it was ruined.</summary>
    public int RuinedCount { get; }

    /// <summary>The lowest Sharpe ratio.</summary>
    public double? WorstSharpe { get; }

    /// <summary>The median Sharpe ratio.</summary>
    public double? MedianSharpe { get; }

    /// <summary>The highest Sharpe ratio. Picking it looks ahead: expect the median.</summary>
    public double? BestSharpe { get; }

    /// <summary>The standard deviation of the Sharpe ratios.</summary>
    public double? SharpeDeviation { get; }

    /// <summary>The cell with the highest Sharpe ratio.</summary>
    public SweepCell? Best { get; }

    /// <summary>
    /// The best cell's <see cref="Performance.DeflatedSharpe"/>, a probability, with every cell counted as a trial.
    /// </summary>
    public double? DeflatedSharpe { get; }
}

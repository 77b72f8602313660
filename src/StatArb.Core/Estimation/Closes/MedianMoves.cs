using MathNet.Numerics.Statistics;
using StatArb.Core.Data;

namespace StatArb.Core.Estimation;

/// <summary>
/// Sets a return against the median stock's. This serves where no risk model does: for a new listing, after a gap, in a
/// small table, and on earlier rows.
/// </summary>
internal sealed class MedianMoves(ReturnTable returns)
{
    // With fewer stocks the median may be the wrong price itself, so each is taken alone.
    private const int LeastStocks = 5;

    // No market moves further in a row, so a fault in every price does not explain itself.
    private const double LargestMedian = 0.25;

    // A stock counts as having had this many more returns of an ordinary size, which matters where it has few.
    private const int AssumedRows = 3;
    private const double AssumedDeviation = 0.02;

    private readonly double?[] _medians = new double?[returns.Dates.Count];

    /// <summary>A stock's unexplained move alone, which is cheap. It must have a return on that row.</summary>
    public double Residual(int row, int column) =>
        new StockMove(returns.Cells[row, column], Expected(row, column), Deviation: 1).Residual;

    /// <summary>A stock's move, with the standard deviation of its moves on the rows before.</summary>
    public StockMove At(int row, int column)
    {
        var deviation = DeviationBefore(row, column) * Math.Sqrt(RowsSpanned(row, column));
        return new(returns.Cells[row, column], Expected(row, column), deviation);
    }

    private double DeviationBefore(int end, int column)
    {
        double[] residuals =
        [
            .. Enumerable
                .Range(0, end)
                .Where(row => !double.IsNaN(returns.Cells[row, column]))
                .Select(row => Residual(row, column)),
        ];
        var limit = Outliers.Limit(residuals);
        var squares = residuals.Sum(residual => Math.Min(residual * residual, limit * limit));
        return Math.Sqrt(
            (squares + (AssumedRows * AssumedDeviation * AssumedDeviation)) / (residuals.Length + AssumedRows)
        );
    }

    /// <summary>The return after a gap spans the gap's rows too.</summary>
    private int RowsSpanned(int row, int column)
    {
        var first = row;
        while (
            first > 0 && double.IsNaN(returns.Cells[first - 1, column]) && returns.Coverage.IsListed(column, first - 1)
        )
        {
            first--;
        }

        return row - first + 1;
    }

    private double Expected(int row, int column)
    {
        var growth = 1.0;
        for (var spanned = row - RowsSpanned(row, column) + 1; spanned <= row; spanned++)
        {
            _medians[spanned] ??= MedianOf(spanned);
            growth *= 1 + _medians[spanned].GetValueOrDefault();
        }

        return growth - 1;
    }

    private double MedianOf(int row)
    {
        var priced = Array.FindAll(returns.Cells.Row(row).ToArray(), value => !double.IsNaN(value));
        return priced.Length < LeastStocks
            ? 0
            : Math.Clamp(ArrayStatistics.MedianInplace(priced), -LargestMedian, LargestMedian);
    }
}

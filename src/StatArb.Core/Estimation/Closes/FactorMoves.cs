using StatArb.Core.Data;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// Sets the last row's returns against the factors of a risk model that is fitted to the rows before.
/// </summary>
internal static class FactorMoves
{
    // With fewer stocks or rows than these, a stock is largely its own factor and explains itself.
    private const int LeastStocks = 16;
    private const int LeastRows = 30;
    private const int RowsPerFactor = 14;

    // A stock this many standard deviations from the fit has half its weight, and one far beyond has next to none.
    private const double HalfWeightSigmas = 2.5;
    private const int Reweightings = 15;

    // The factors have unit variance. A prior of twice that width stops one or two stocks from moving a factor far.
    private const double PriorPrecision = 0.25;
    private const double LargestExpected = 0.5;

    /// <summary>
    /// A move for each column; null where it is outside the model or lacks one of the last two closes.
    /// </summary>
    public static StockMove?[] OfLastRow(ReturnTable returns)
    {
        var moves = new StockMove?[returns.Tickers.Count];
        var last = returns.Dates.Count - 1;
        if (last < LeastRows)
        {
            return moves;
        }

        var universe = new Universe(Clipped(returns.Slice(0, last)));
        var cells = returns.Cells;
        var columns = Array.FindAll(universe.Eligible, j => !double.IsNaN(cells[last - 1, j] + cells[last, j]));
        if (columns.Length < LeastStocks)
        {
            return moves;
        }

        var options = new RiskModelOptions();
        options = options with { MaxFactors = Math.Min(options.MaxFactors, last / RowsPerFactor) };
        var risk = RiskModelFit.Fit(universe, columns, options);
        var today = Array.ConvertAll(columns, column => cells[last, column]);
        var explained = Explain(risk, today);
        for (var i = 0; i < columns.Length; i++)
        {
            var expected = Math.Clamp(explained[i], -LargestExpected, LargestExpected);
            moves[columns[i]] = new(today[i], expected, risk.SpecificSpan[i]);
        }

        return moves;
    }

    private static ReturnTable Clipped(ReturnTable past)
    {
        var byStock = past.Cells.Transpose();
        for (var column = 0; column < byStock.Rows; column++)
        {
            var limit = Outliers.Limit(byStock.Row(column));
            foreach (ref var value in byStock.Row(column))
            {
                value = Math.Clamp(value, -limit, limit);
            }
        }

        return new(past.DateSegment, past.Index, byStock.Transpose(), past.Coverage);
    }

    /// <summary>
    /// BF, with F from a regression across the stocks under Cauchy's loss. The eigenportfolios' own returns would carry
    /// one wrong price into every other stock's residual.
    /// </summary>
    private static double[] Explain(RiskModel risk, double[] returns)
    {
        var explained = new double[returns.Length];
        var weights = new double[returns.Length];
        for (var pass = 0; pass < Reweightings; pass++)
        {
            for (var i = 0; i < weights.Length; i++)
            {
                var miss = (returns[i] - explained[i]) / HalfWeightSigmas;
                weights[i] = 1 / ((risk.SpecificSpan[i] * risk.SpecificSpan[i]) + (miss * miss));
            }

            var weighted = risk.LoadingRows.Copy().Scale([], weights);
            var normal = new Dense(risk.FactorCount, risk.FactorCount).AddToDiagonal(PriorPrecision);
            if (!Cholesky.TryFactor(normal.AddProductTranspose(1, weighted, risk.LoadingRows)))
            {
                break;
            }

            var halfSolved = Cholesky.SolveTransposed(normal, Dense.RowOf(weighted * returns).Transpose());
            explained = risk.LoadingRows.TransposeTimes(Cholesky.Solve(normal, halfSolved).Column(0));
        }

        return explained;
    }
}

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
        var (explained, variances) = Explain(risk, today);
        for (var i = 0; i < columns.Length; i++)
        {
            var expected = Math.Clamp(explained[i], -LargestExpected, LargestExpected);
            moves[columns[i]] = new(today[i], expected, Math.Sqrt(variances[i]));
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
    /// <returns>BF, and the variance of each stock's miss: its specific variance plus that of the estimate.</returns>
    private static (double[] Explained, double[] Variances) Explain(RiskModel risk, double[] returns)
    {
        var loadings = risk.LoadingRows;
        var variances = Array.ConvertAll(risk.SpecificSpan.ToArray(), deviation => deviation * deviation);
        var explained = new double[returns.Length];
        var weights = new double[returns.Length];
        var root = Dense.Identity(risk.FactorCount);
        for (var pass = 0; pass < Reweightings; pass++)
        {
            for (var i = 0; i < weights.Length; i++)
            {
                var miss = (returns[i] - explained[i]) / HalfWeightSigmas;
                weights[i] = 1 / (variances[i] + (miss * miss));
            }

            var weighted = loadings.Copy().Scale([], weights);
            var normal = (PriorPrecision * Dense.Identity(loadings.Rows)).AddProductTranspose(1, weighted, loadings);
            if (!Cholesky.TryFactor(normal))
            {
                break;
            }

            root = normal;
            var halfSolved = Cholesky.SolveTransposed(root, Dense.RowOf(weighted * returns).Transpose());
            explained = loadings.TransposeTimes(Cholesky.Solve(root, halfSolved).Column(0));
        }

        var errors = Cholesky.SolveTransposed(root, loadings.Copy()).Transpose();
        for (var i = 0; i < variances.Length; i++)
        {
            variances[i] += Vectors.Dot(errors.Row(i), errors.Row(i));
        }

        return (explained, variances);
    }
}

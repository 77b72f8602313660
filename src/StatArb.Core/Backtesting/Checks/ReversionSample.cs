using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Checks;

/// <summary>
/// One window's part of the regression behind <see cref="RealizedReversion"/>, summed over its stocks.
/// </summary>
/// <param name="FirstRow">The table's row of the first return after the fit.</param>
/// <param name="Products">Σ predicted · actual, for each row from there.</param>
/// <param name="Squares">Σ predicted², likewise.</param>
internal sealed record ReversionSample(int FirstRow, double[] Products, double[] Squares)
{
    /// <summary>Follows the spreads of a fit that has a model through the rows that come right after it.</summary>
    public static ReversionSample Of(SpreadFit fit, ReturnTable table, int firstRow, int rows)
    {
        // Orders are decided at the table's last close, which no return follows.
        rows = Math.Min(rows, table.Dates.Count - firstRow);
        var model = fit.Model.Parts;
        var pull = Array.ConvertAll(model.Delta, delta => 1 - Math.Exp(-delta / fit.PeriodsPerYear));
        var columns = table.Index.Require(fit.Tickers);
        var tracker = fit.Track(table.Index);
        var before = tracker.Spreads.ToArray();
        var path = new Dense(rows, columns.Length);
        tracker.Advance(table.Cells.SliceRows(firstRow, rows), path);

        var sample = new ReversionSample(firstRow, new double[rows], new double[rows]);
        for (var day = 0; day < rows; day++)
        {
            var after = path.Row(day);
            for (var i = 0; i < columns.Length; i++)
            {
                if (HasOneDayReturn(table, firstRow + day, columns[i]))
                {
                    var predicted = pull[i] * (model.Theta[i] - before[i]);
                    sample.Products[day] += predicted * (after[i] - before[i]);
                    sample.Squares[day] += predicted * predicted;
                }
            }

            after.CopyTo(before);
        }

        return sample;
    }

    /// <summary>The same for the spreads of baskets, whose mean is 0.</summary>
    public static ReversionSample Of(IReadOnlyList<BasketSpread> baskets, ReturnTable table, int firstRow, int rows)
    {
        rows = Math.Min(rows, table.Dates.Count - firstRow);
        var sample = new ReversionSample(firstRow, new double[rows], new double[rows]);
        foreach (var basket in baskets)
        {
            var columns = table.Index.Require(basket.Tickers);
            var pull = 1 - Math.Exp(-basket.Speed);
            var spread = basket.Last;
            for (var day = 0; day < rows; day++)
            {
                var row = firstRow + day;
                var change = columns
                    .Zip(basket.Vector, (column, v) => v * Math.Log(1 + (table[row, column] ?? 0)))
                    .Sum();
                if (!double.IsFinite(change))
                {
                    break;
                }

                if (Array.TrueForAll(columns, column => HasOneDayReturn(table, row, column)))
                {
                    var predicted = -pull * spread;
                    sample.Products[day] += predicted * change;
                    sample.Squares[day] += predicted * predicted;
                }

                spread += change;
            }
        }

        return sample;
    }

    /// <summary>The regression over all the windows; null with too few days to judge its error.</summary>
    public static RealizedReversion? Pool(IEnumerable<BacktestWindow> windows)
    {
        List<ReversionSample> samples = [.. windows.Select(window => window.Reversion).OfType<ReversionSample>()];
        if (samples.Count == 0)
        {
            return null;
        }

        var rows = samples.Max(sample => sample.FirstRow + sample.Products.Length);
        var products = new double[rows];
        var squares = new double[rows];
        foreach (var sample in samples)
        {
            for (var day = 0; day < sample.Products.Length; day++)
            {
                products[sample.FirstRow + day] += sample.Products[day];
                squares[sample.FirstRow + day] += sample.Squares[day];
            }
        }

        const int LeastDays = 20;
        var days = squares.Count(square => square > 0);
        if (days < LeastDays)
        {
            return null;
        }

        var total = squares.Sum();
        var slope = products.Sum() / total;
        double[] scores = [.. products.Zip(squares, (product, square) => product - (slope * square))];

        // The scores add up to 0, so lags that span much of the sample would shrink their variance towards 0 too.
        var lags = Math.Min(samples.Max(sample => sample.Products.Length), days / 10);
        return new(slope, Math.Sqrt(VarianceOfSum(scores, lags)) / total);
    }

    /// <summary>
    /// Through a gap the factors move a spread while its stock stands still, and the catching up looks like reversion.
    /// </summary>
    private static bool HasOneDayReturn(ReturnTable table, int row, int column) =>
        !double.IsNaN(table.Cells[row, column]) && !double.IsNaN(table.Cells[row - 1, column]);

    /// <summary>Newey and West's estimate, with Bartlett's weights.</summary>
    private static double VarianceOfSum(double[] scores, int lags)
    {
        var variance = 0.0;
        for (var lag = 0; lag <= lags; lag++)
        {
            var products = 0.0;
            for (var t = lag; t < scores.Length; t++)
            {
                products += scores[t] * scores[t - lag];
            }

            var weight = lag == 0 ? 1 : 2 * (1 - (lag / (lags + 1.0)));
            variance += weight * products;
        }

        return Math.Max(0, variance);
    }
}

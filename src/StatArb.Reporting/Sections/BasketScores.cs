using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;

namespace StatArb.Reporting.Sections;

/// <summary>A fitted basket's spread, in standard deviations of its training window.</summary>
internal static class BasketScores
{
    /// <summary>
    /// The score on each row from the window's first up to but not including <paramref name="end"/>. It is NaN where
    /// the basket has no vector, or a leg has no price.
    /// </summary>
    public static double[] Of(BasketFit fit, ReturnTable returns, BacktestWindow window, int end)
    {
        var first = returns.RowOf(window.Date) + 1 - window.Pair.Train;
        if (fit.Test.Intercept is not { } intercept)
        {
            return [.. Enumerable.Repeat(double.NaN, end - first)];
        }

        var columns = returns.Index.Require(fit.Tickers);
        var vector = fit.Vector;
        var spreads = new double[end - first];
        var level = -intercept;
        for (var row = first; row < end; row++)
        {
            for (var leg = 0; leg < columns.Length; leg++)
            {
                level += vector[leg] * Math.Log(1 + (returns[row, columns[leg]] ?? 0));
            }

            spreads[row - first] = level;
        }

        // The fit also saw the close before the window, from which its log prices count.
        var deviation = spreads.Take(window.Pair.Train).Prepend(-intercept).StandardDeviation();
        bool IsPriced(int row) => Array.TrueForAll(columns, column => returns[row, column] is not null);
        return [.. spreads.Select((spread, i) => IsPriced(first + i) ? spread / deviation : double.NaN)];
    }
}

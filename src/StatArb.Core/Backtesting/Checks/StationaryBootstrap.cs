using MathNet.Numerics.Statistics;

namespace StatArb.Core.Backtesting.Checks;

/// <summary>
/// Politis and Romano's stationary bootstrap of a Sharpe ratio. A resample joins blocks of consecutive days, of random
/// starts and geometric lengths, and so keeps runs of gains and of turbulence.
/// </summary>
internal static class StationaryBootstrap
{
    public const int Resamples = 2000;

    /// <summary>The 2.5% and 97.5% points of the annual ratio. The blocks' mean length is n^⅓.</summary>
    public static SharpeInterval Interval(ReadOnlySpan<double> excess, double periodsPerYear, Random random)
    {
        // Running totals over the series laid twice end to end give any block's sums, also one that wraps around.
        var n = excess.Length;
        var sums = new double[(2 * n) + 1];
        var squares = new double[(2 * n) + 1];
        for (var t = 0; t < 2 * n; t++)
        {
            var value = excess[t % n];
            sums[t + 1] = sums[t] + value;
            squares[t + 1] = squares[t] + (value * value);
        }

        var logChanceToGoOn = Math.Log(1 - (1 / Math.Cbrt(n)));
        var ratios = new double[Resamples];
        for (var i = 0; i < ratios.Length; i++)
        {
            var sum = 0.0;
            var sumOfSquares = 0.0;
            var left = n;
            while (left > 0)
            {
                var start = random.Next(n);
                var length = Math.Min(left, 1 + (int)(Math.Log(1 - random.NextDouble()) / logChanceToGoOn));
                sum += sums[start + length] - sums[start];
                sumOfSquares += squares[start + length] - squares[start];
                left -= length;
            }

            ratios[i] = Ratio(sum, sumOfSquares, n) * Math.Sqrt(periodsPerYear);
        }

        Array.Sort(ratios);
        return new(SortedArrayStatistics.Quantile(ratios, 0.025), SortedArrayStatistics.Quantile(ratios, 0.975));
    }

    /// <summary>The mean over the standard deviation; 0 for a resample without risk, as of days in cash.</summary>
    private static double Ratio(double sum, double sumOfSquares, int n)
    {
        var centered = sumOfSquares - (sum * sum / n);
        var deviation = Math.Sqrt(Math.Max(0, centered) / (n - 1));
        return centered > 1e-9 * sumOfSquares && deviation > Performance.Riskless ? sum / n / deviation : 0;
    }
}

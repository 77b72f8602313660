using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>What the cointegration tests ask of their input. A mistake throws; unfit data gets a reason.</summary>
internal static class SeriesCheck
{
    public const int MostSeries = 12;

    /// <summary>
    /// The share of a series' variance that the others must leave unexplained. It is statsmodels' 100·√ε, which also
    /// catches a copy of a price that was scaled and rounded to cents.
    /// </summary>
    public const double LeastUnexplained = 1.4901161193847656e-6;

    // Every test here is asymptotic, and says nothing on fewer points or degrees of freedom than these.
    private const int FewestPoints = 20;
    private const int FewestDegreesOfFreedom = 10;

    public static double[][] Columns(Matrix<double> series) => Guard.NotNull(series).ToColumnArrays();

    /// <summary>Throws unless there are 2 to 12 finite series of one length.</summary>
    public static void Require(double[][] series)
    {
        if (Guard.NotNull(series).Length is < 2 or > MostSeries)
        {
            throw new ArgumentException(
                $"A cointegration test takes 2 to {MostSeries} series, a column or an array for each, "
                    + $"but got {series.Length}.",
                nameof(series)
            );
        }

        for (var j = 0; j < series.Length; j++)
        {
            var name = $"series[{j}]";
            Guard.Length(Guard.NotNull(series[j], name).Length, series[0].Length, name);
            Guard.Finite(series[j], name);
        }
    }

    /// <summary>A copy of a caller's basket, which must have 2 to 12 distinct tickers.</summary>
    public static IReadOnlyList<string> RequireTickers(IEnumerable<string> tickers, string parameter)
    {
        var basket = Guard.Distinct(tickers, ticker => ticker, parameter);
        if (basket.Count is < 2 or > MostSeries)
        {
            throw new ArgumentException(
                $"{parameter} must name 2 to {MostSeries} tickers together, but got {string.Join(',', basket)}.",
                parameter
            );
        }

        return basket;
    }

    /// <summary>The fewest points for a test that uses up this many on lags and coefficients.</summary>
    public static long PointsNeeded(long usedUp) => Math.Max(FewestPoints, usedUp + FewestDegreesOfFreedom);

    /// <summary>Why this length is too short, or null.</summary>
    public static string? TooShort(int length, long usedUp) =>
        length < PointsNeeded(usedUp)
            ? $"The series are too short: this test needs {PointsNeeded(usedUp)} points, but has {length}."
            : null;

    /// <summary>Why the series cannot be told apart from a line or from each other, or null.</summary>
    /// <param name="series">The levels.</param>
    /// <param name="names">What to call them; null to number them from 1.</param>
    public static string? Degenerate(double[][] series, IReadOnlyList<string>? names)
    {
        string Name(int j) => names?[j] ?? $"Series {j + 1}";
        var length = series[0].Length;
        var line = GramSchmidt.Terms(Trend.Linear, length);
        for (var j = 0; j < series.Length; j++)
        {
            if (GramSchmidt.Regress(series[j], line) is null)
            {
                return $"{Name(j)} is constant or a straight line.";
            }
        }

        for (var j = series.Length - 1; j >= 0; j--)
        {
            var others = series.Where((_, i) => i != j);
            var residuals = GramSchmidt.Regress(series[j], [line[0], .. others])?.Residuals ?? [];
            if (Vectors.Dot(residuals, residuals) <= LeastUnexplained * CenteredSquares(series[j]))
            {
                return "The series are collinear: one is a copy or a combination of the others, but for rounding.";
            }
        }

        return null;
    }

    private static double CenteredSquares(double[] series)
    {
        var mean = series.Average();
        return series.Sum(value => (value - mean) * (value - mean));
    }
}

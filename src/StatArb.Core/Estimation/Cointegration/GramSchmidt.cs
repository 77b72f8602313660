using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// Least squares on a few series. Log prices are nearly collinear, so this works on the series themselves: their Gram
/// matrix would lose twice as many digits.
/// </summary>
internal static class GramSchmidt
{
    // What is left of a sum of squares below this share is rounding.
    private const double Rounding = 1e-20;

    /// <summary>
    /// The upper triangular R with series j = Σ R[i, j]·qᵢ for orthonormal q. Null where a series is a combination of
    /// those before it.
    /// </summary>
    public static Dense? Factor(IReadOnlyList<double[]> series)
    {
        var factor = new Dense(series.Count, series.Count);
        var basis = new double[series.Count][];
        for (var j = 0; j < series.Count; j++)
        {
            double[] rest = [.. series[j]];
            for (var i = 0; i < j; i++)
            {
                factor[i, j] = Vectors.Dot(basis[i], rest);
                Vectors.AddScaled(-factor[i, j], basis[i], rest);
            }

            var squares = Vectors.Dot(rest, rest);
            if (!(squares > Rounding * Vectors.Dot(series[j], series[j])))
            {
                return null;
            }

            factor[j, j] = Math.Sqrt(squares);
            Vectors.Scale(1 / factor[j, j], rest);
            basis[j] = rest;
        }

        return factor;
    }

    /// <summary>The regression of one series on others; null where they are collinear or explain it exactly.</summary>
    public static Regression? Regress(double[] dependent, IReadOnlyList<double[]> regressors)
    {
        if (Factor([.. regressors, dependent]) is not { } factor)
        {
            return null;
        }

        var count = regressors.Count;
        var projections = factor.Slice(0, count, count, 1).Copy();
        var coefficients = Cholesky.Solve(factor.Slice(0, count, 0, count), projections).Column(0);
        double[] residuals = [.. dependent];
        for (var i = 0; i < count; i++)
        {
            Vectors.AddScaled(-coefficients[i], regressors[i], residuals);
        }

        return new(coefficients, residuals);
    }

    /// <summary>A series of ones.</summary>
    public static double[] Constant(int length) => [.. Enumerable.Repeat(1.0, length)];

    /// <summary>The series first, first + 1, and so on.</summary>
    public static double[] Time(int first, int length) => [.. Enumerable.Range(first, length).Select(t => (double)t)];

    /// <summary>The regressors of a trend: none, the constant, or the constant and then the row's number.</summary>
    public static double[][] Terms(Trend trend, int length) =>
        trend switch
        {
            Trend.None => [],
            Trend.Constant => [Constant(length)],
            _ => [Constant(length), Time(0, length)],
        };

    public sealed record Regression(double[] Coefficients, double[] Residuals);
}

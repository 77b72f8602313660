using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>The unbiased sample covariance, Σ(x − x̄)(x − x̄)ᵀ/(n − 1).</summary>
public sealed record SampleCovariance : ICovarianceEstimator, IDescribed
{
    string IDescribed.Settings => "sample";

    /// <inheritdoc/>
    /// <exception cref="ArgumentException">There are fewer than two rows, or a value is not finite.</exception>
    public Matrix<double> Estimate(Matrix<double> observations)
    {
        var centred = Centred(observations);
        var gram = new Dense(centred.Rows, centred.Rows).SetGramOfRows(centred);
        return (1.0 / (centred.Columns - 1) * gram).ToMatrix();
    }

    /// <summary>The columns less their means, as rows, which is how Math.NET holds them.</summary>
    internal static Dense Centred(Matrix<double> observations)
    {
        var count = Guard.NotNull(observations).RowCount;
        var series = new Dense(observations.ToColumnMajorArray(), 0, observations.ColumnCount, count, count);
        var ones = new double[count];
        Array.Fill(ones, 1);
        var sums = series * ones;
        if (!Array.TrueForAll(sums, double.IsFinite))
        {
            // This names the cell.
            Guard.Copy(observations);
        }

        if (count < 2)
        {
            throw new ArgumentException(
                $"A covariance needs at least 2 rows of observations, but there are {count}.",
                nameof(observations)
            );
        }

        for (var j = 0; j < series.Rows; j++)
        {
            Vectors.AddScaled(-sums[j] / count, ones, series.Row(j));
        }

        return series;
    }
}

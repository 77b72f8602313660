using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>The unbiased sample covariance, Σ(x − x̄)(x − x̄)ᵀ/(n − 1).</summary>
public sealed record SampleCovariance : ICovarianceEstimator
{
    /// <inheritdoc/>
    /// <exception cref="ArgumentException">There are fewer than two rows, or a value is not finite.</exception>
    public Matrix<double> Estimate(Matrix<double> observations)
    {
        var centred = Centred(observations);
        var gram = new Dense(centred.Columns, centred.Columns).SetGramOfColumns(centred);
        return (1.0 / (centred.Rows - 1) * gram).ToMatrix();
    }

    internal static Dense Centred(Matrix<double> observations)
    {
        var x = Guard.Copy(observations);
        if (x.Rows < 2)
        {
            throw new ArgumentException(
                $"A covariance needs at least 2 rows of observations, but there are {x.Rows}.",
                nameof(observations)
            );
        }

        x.CentreColumns();
        return x;
    }
}

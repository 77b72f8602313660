using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>Estimates a covariance matrix. A backtest calls it from several threads at once.</summary>
public interface ICovarianceEstimator
{
    /// <summary>The symmetric p×p covariance for one period, not annualised.</summary>
    /// <param name="observations">n×p: a row for each of at least two periods. The means are unknown.</param>
    Matrix<double> Estimate(Matrix<double> observations);

    /// <summary>
    /// The estimator's way in, with columns whose means are 0, through which the library's own avoid copying them.
    /// </summary>
    internal Dense Estimate(Dense centred) =>
        Guard.CopySymmetric(Estimate(centred.ToMatrix()), centred.Columns, $"The covariance from {GetType().Name}");
}

using MathNet.Numerics.LinearAlgebra;

namespace StatArb.Core.Estimation;

/// <summary>Estimates a covariance matrix. A backtest calls it from several threads at once.</summary>
public interface ICovarianceEstimator
{
    /// <summary>The symmetric p×p covariance for one period, not annualised.</summary>
    /// <param name="observations">n×p: a row for each of at least two periods. The means are unknown.</param>
    Matrix<double> Estimate(Matrix<double> observations);
}

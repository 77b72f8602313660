using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// Ledoit and Wolf's (2004) covariance, (1 − s)·S + s·(tr S/p)·I, as scikit-learn computes it. S is the sample
/// covariance with divisor n, and s minimises the expected squared error.
/// </summary>
public sealed record LedoitWolf : ICovarianceEstimator, IDescribed
{
    string IDescribed.Settings => "ledoit-wolf";

    /// <summary>
    /// s, from 0 to 1: min(1, Σₜ‖xₜxₜᵀ − S‖²/(n²‖S − (tr S/p)·I‖²)), or 0 where S already is a multiple of I.
    /// </summary>
    /// <inheritdoc cref="Estimate"/>
    public static double Shrinkage(Matrix<double> observations) =>
        Solve(SampleCovariance.Centred(observations)).Shrinkage;

    /// <inheritdoc/>
    /// <exception cref="ArgumentException">There are fewer than two rows, or a value is not finite.</exception>
    public Matrix<double> Estimate(Matrix<double> observations) =>
        Solve(SampleCovariance.Centred(observations)).Covariance.ToMatrix();

    private static (Dense Covariance, double Shrinkage) Solve(Dense series)
    {
        var count = series.Columns;
        var sample = 1.0 / count * new Dense(series.Rows, series.Rows).SetGramOfRows(series);
        var level = sample.Trace() / Math.Max(1, series.Rows);

        // ‖xₜ‖² for each t.
        var squaredLengths = new double[count];
        for (var j = 0; j < series.Rows; j++)
        {
            var values = series.Row(j);
            for (var t = 0; t < count; t++)
            {
                squaredLengths[t] += values[t] * values[t];
            }
        }

        var noise = ((Vectors.Dot(squaredLengths, squaredLengths) / count) - sample.Inner(sample)) / count;
        var offTarget = sample.Copy().AddToDiagonal(-level);
        var distance = offTarget.Inner(offTarget);
        var shrinkage = distance > 0 ? Math.Clamp(noise / distance, 0, 1) : 0;
        return (sample.Add(-shrinkage, offTarget), shrinkage);
    }
}

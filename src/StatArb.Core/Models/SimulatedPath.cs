using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;
using StatArb.Core.Numerics;

namespace StatArb.Core.Models;

/// <summary>
/// One seeded path of a <see cref="SpreadModel"/>. Each step is drawn from its exact distribution, however long it is.
/// </summary>
public sealed class SimulatedPath
{
    private readonly Dense _spreads,
        _returns;

    /// <summary>Simulates the model.</summary>
    /// <param name="model">The stocks and their spreads.</param>
    /// <param name="steps">The number of steps.</param>
    /// <param name="seed">The same seed gives the same path.</param>
    /// <param name="start">Z at time 0; null for θ.</param>
    /// <param name="periodsPerYear">1/Δt: the steps in a year.</param>
    /// <exception cref="ArgumentException">A number is out of range, or the start has the wrong length.</exception>
    public SimulatedPath(
        SpreadModel model,
        int steps,
        int seed,
        Vector<double>? start = null,
        double periodsPerYear = 252
    )
    {
        var (parts, d, dt) = (Guard.NotNull(model).Parts, model.StockCount, 1 / Guard.Positive(periodsPerYear));
        (_spreads, _returns) = (new(Guard.AtLeast(steps, 0) + 1, d), new(steps, d));
        (start is null ? parts.Theta : Guard.Copy(start, d)).CopyTo(_spreads.Row(0));
        var (root, random, normals) = (
            ShockRoot(parts, dt),
            new Xoshiro256StarStar(seed, threadSafe: false),
            new double[2 * d]
        );
        for (var t = 0; t < steps; t++)
        {
            Normal.Samples(random, normals, 0, 1);
            var shocks = root * normals;
            for (var i = 0; i < d; i++)
            {
                // The spread's equation gives ∫δZ dt, which leaves Δ ln S = (r + μ − δθ − Σ1/2)Δt + ΔZ + Δ(W1 − W3).
                var change =
                    (Decay(parts.Delta[i], dt) * parts.Delta[i] * (parts.Theta[i] - _spreads[t, i])) + shocks[d + i];
                var drift = parts.Rate + parts.Mu[i] - (parts.Delta[i] * parts.Theta[i]) - (parts.Sigma1[i, i] / 2);
                _spreads[t + 1, i] = _spreads[t, i] + change;
                _returns[t, i] = Math.Exp((drift * dt) + change + shocks[i]) - 1;
            }
        }
    }

    /// <summary>Z: a row for the start and one for each step, and a column for each stock.</summary>
    public Matrix<double> Spreads => _spreads.ToMatrix();

    /// <summary>The stocks' simple returns. Row t runs from row t of <see cref="Spreads"/> to row t + 1.</summary>
    public Matrix<double> Returns => _returns.ToMatrix();

    /// <summary>∫e^(−speed·s) ds from 0 to Δt, for any speed of 0 or more.</summary>
    internal static double Decay(double speed, double dt) =>
        speed > 0 ? -MathNet.Numerics.SpecialFunctions.Expm1(-speed * dt) / speed : dt;

    /// <summary>
    /// The symmetric root of the covariance of Δ(W1 − W3) and the spreads' innovations. It may be singular.
    /// </summary>
    private static Dense ShockRoot(ModelParts parts, double dt)
    {
        var d = parts.Delta.Length;
        double Cross(int i, int j) => (parts.Sigma2[i, j] - parts.Sigma3[i, j]) * Decay(parts.Delta[j], dt);
        var covariance = Matrix<double>.Build.Dense(2 * d, 2 * d, (i, j) => (i < d, j < d) switch
            {
                (true, true) => (parts.Sigma1[i, j] + parts.Sigma3[i, j] - (parts.Sigma2[i, j] + parts.Sigma2[j, i]))
                    * dt,
                (true, false) => Cross(i, j - d),
                (false, true) => Cross(j, i - d),
                _ => parts.Sigma3[i - d, j - d] * Decay(parts.Delta[i - d] + parts.Delta[j - d], dt),
            });
        var eigen = covariance.Evd(Symmetricity.Symmetric);
        return Dense.From(
            (eigen.EigenVectors * eigen.D.Map(value => Math.Sqrt(Math.Max(0, value)))).TransposeAndMultiply(
                eigen.EigenVectors
            )
        );
    }
}

using System.Text.Json.Serialization;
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
    private readonly Dense _spreads;
    private readonly Dense _returns;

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
        var parts = Guard.NotNull(model).Parts;
        var d = model.StockCount;
        var dt = 1 / Guard.Positive(periodsPerYear);
        _spreads = new(Guard.AtLeast(steps, 0) + 1, d);
        _returns = new(steps, d);
        var first = start is null ? parts.Theta : Guard.Copy(start, d);
        first.CopyTo(_spreads.Row(0));

        var root = ShockRoot(parts, dt);
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        var normals = new double[2 * d];
        for (var t = 0; t < steps; t++)
        {
            Normal.Samples(random, normals, 0, 1);
            var shocks = root * normals;
            for (var i = 0; i < d; i++)
            {
                var pull = Decay(parts.Delta[i], dt) * parts.Delta[i] * (parts.Theta[i] - _spreads[t, i]);
                var change = pull + shocks[d + i];
                _spreads[t + 1, i] = _spreads[t, i] + change;

                // The spread's equation gives ∫δZ dt, which leaves Δ ln S = (r + μ − δθ − Σ1/2)Δt + ΔZ + Δ(W1 − W3).
                var drift = parts.Rate + parts.Mu[i] - (parts.Delta[i] * parts.Theta[i]) - (parts.Sigma1[i, i] / 2);
                _returns[t, i] = Math.Exp((drift * dt) + change + shocks[i]) - 1;
            }
        }
    }

    /// <summary>Z: a row for the start and one for each step, and a column for each stock.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> Spreads => _spreads.ToMatrix();

    /// <summary>The stocks' simple returns. Row t runs from row t of <see cref="Spreads"/> to row t + 1.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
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
        var covariance = Matrix<double>.Build.Dense(2 * d, 2 * d);
        for (var i = 0; i < d; i++)
        {
            for (var j = 0; j < d; j++)
            {
                var crossed = parts.Sigma2[i, j] + parts.Sigma2[j, i];
                covariance[i, j] = (parts.Sigma1[i, j] + parts.Sigma3[i, j] - crossed) * dt;
                covariance[i, d + j] = (parts.Sigma2[i, j] - parts.Sigma3[i, j]) * Decay(parts.Delta[j], dt);
                covariance[d + j, i] = covariance[i, d + j];
                covariance[d + i, d + j] = parts.Sigma3[i, j] * Decay(parts.Delta[i] + parts.Delta[j], dt);
            }
        }

        var eigen = covariance.Evd(Symmetricity.Symmetric);
        var deviations = eigen.D.Map(variance => Math.Sqrt(Math.Max(0, variance)));
        return Dense.From((eigen.EigenVectors * deviations).TransposeAndMultiply(eigen.EigenVectors));
    }
}

using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Models;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Solvers;

/// <summary>What makes a valid model awkward.</summary>
[Flags]
public enum Quirks
{
    None = 0,
    EqualSpeeds = 1,
    WideSpeeds = 2,
    DeficientBeta = 4,
    IllConditioned = 8,

    /// <summary>
    /// Σ2 = Σ3 and Σ1 = βΣ0βᵀ + Σ3, so the joint covariance is singular. Otherwise Σ2 is not symmetric.
    /// </summary>
    NoHedgeRisk = 16,
}

internal static class RandomModels
{
    public static SpreadModel Draw(int seed, int d, int m, Quirks quirks = Quirks.None)
    {
        var random = new Random(seed);
        var beta = Gaussian(d, m, random);
        if (quirks.HasFlag(Quirks.DeficientBeta) && m > 1)
        {
            beta.SetColumn(m - 1, -2 * beta.Column(0));
        }

        var spreads = Gaussian(d, (2 * d) + 2, random) * (0.15 / Math.Sqrt(d + 1));
        var own =
            Gaussian(d, spreads.ColumnCount, random)
            * (quirks.HasFlag(Quirks.NoHedgeRisk) ? 0 : 0.1 / Math.Sqrt(d + 1));
        if (quirks.HasFlag(Quirks.IllConditioned))
        {
            // Variances that span six orders of magnitude, along random directions.
            var axes = Gaussian(d, d, random).QR().Q;
            var squeeze =
                axes
                * Matrix<double>.Build.DenseDiagonal(d, d, i => Math.Pow(1e-3, i / Math.Max(1.0, d - 1)))
                * axes.Transpose();
            (spreads, own) = (squeeze * spreads, squeeze * own);
        }

        var stocks = spreads + own;
        var sigma1 =
            stocks.TransposeAndMultiply(stocks)
            + (m == 0 ? 0 * stocks.TransposeAndMultiply(stocks) : 0.02 / m * beta.TransposeAndMultiply(beta));
        double Speed() =>
            quirks.HasFlag(Quirks.WideSpeeds) ? Math.Pow(500, random.NextDouble()) : 20 + (60 * random.NextDouble());
        var delta = Vector<double>.Build.Dense(d, _ => quirks.HasFlag(Quirks.EqualSpeeds) ? 40 : Speed());
        return new(
            sigma1,
            stocks.TransposeAndMultiply(spreads),
            spreads.TransposeAndMultiply(spreads),
            beta,
            delta,
            0.02 * Gaussian(d, 1, random).Column(0),
            0.3 * Gaussian(d, 1, random).Column(0),
            0.01
        );
    }

    public static SpreadModel WithSpeeds(this SpreadModel model, params double[] delta) =>
        new(model.Sigma1, model.Sigma2, model.Sigma3, model.Beta, Vec(delta), model.Theta, model.Mu, model.Rate);

    public static SpreadModel WithBeta(this SpreadModel model, Matrix<double> beta) =>
        new(model.Sigma1, model.Sigma2, model.Sigma3, beta, model.Delta, model.Theta, model.Mu, model.Rate);

    /// <summary>One stock and no factor.</summary>
    public static SpreadModel Scalar(
        double sigma1,
        double sigma2,
        double sigma3,
        double delta,
        double theta = 0,
        double mu = 0
    ) =>
        new(
            Rows([sigma1]),
            Rows([sigma2]),
            Rows([sigma3]),
            Matrix<double>.Build.Dense(1, 0),
            Vec(delta),
            Vec(theta),
            Vec(mu),
            0.01
        );

    public static Vector<double> Spreads(int seed, int d) => 0.03 * Gaussian(d, 1, new Random(seed)).Column(0);
}

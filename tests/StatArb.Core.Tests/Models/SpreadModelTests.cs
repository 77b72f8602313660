using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StatArb.Core.Models;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Models;

public class SpreadModelTests
{
    [Test]
    public void Diffusions_give_the_covariances_worked_by_hand()
    {
        var model = SpreadModel.FromDiffusions(
            Rows([0.2, 0]),
            Rows([0.3, 0.1]),
            eta: Vec(0.08),
            alpha: Vec(0.01),
            drift: Vec(0.33),
            delta: Vec(10),
            0.02
        );

        double[] actual =
        [
            model.Beta[0, 0],
            model.Sigma1[0, 0],
            model.Sigma2[0, 0],
            model.Sigma3[0, 0],
            model.Theta[0],
            model.Mu[0],
        ];
        Assert.That(actual, Is.EqualTo(new[] { 1.5, 0.1, 0.01, 0.01, 0.02, 0.31 }).Within(1e-15));
    }

    [TestCase(0, 0, 1, 5, "sigma1")]
    [TestCase(1, 0, -1, 5, "sigma3")]
    [TestCase(1, 1.001, 1, 5, "sigma2")]
    [TestCase(1, 1, 1, 0, "delta")]
    [TestCase(1, double.NaN, 1, 5, "sigma2[0, 0]")]
    public void An_invalid_model_is_refused_by_name(
        double sigma1,
        double sigma2,
        double sigma3,
        double delta,
        string named
    ) =>
        Assert.That(
            () =>
                new SpreadModel(
                    Rows([sigma1]),
                    Rows([sigma2]),
                    Rows([sigma3]),
                    Rows([1]),
                    Vec(delta),
                    Vec(0),
                    Vec(0),
                    0
                ),
            Throws.ArgumentException.With.Message.Contain(named)
        );

    [Test]
    public void A_long_step_has_the_exact_moments()
    {
        // At δΔt = 2 an Euler step would not even be stable.
        const double Delta = 8,
            Dt = 0.25,
            Sigma1 = 0.09,
            Sigma2 = 0.03,
            Sigma3 = 0.04;
        var model = new SpreadModel(
            Rows([Sigma1]),
            Rows([Sigma2]),
            Rows([Sigma3]),
            Rows([1]),
            Vec(Delta),
            Vec(0.05),
            Vec(0.5),
            0.02
        );

        var path = new SimulatedPath(model, 200_000, seed: 3, periodsPerYear: 1 / Dt);
        var (z, logReturns) = (
            path.Spreads.Column(0).ToArray(),
            path.Returns.Column(0).Map(r => Math.Log(1 + r)).ToArray()
        );

        // Var(∫δZ dt − W1) in the stationary state, from the autocovariance of Z and its response to W1.
        var lost = Dt - ((1 - Math.Exp(-Delta * Dt)) / Delta);
        Assert.That(z.Mean(), Is.EqualTo(0.05).Within(5e-4));
        Assert.That(z.Variance(), Is.EqualTo(Sigma3 / (2 * Delta)).Within(1.5).Percent);
        Assert.That(Correlation.Pearson(z[1..], z[..^1]), Is.EqualTo(Math.Exp(-Delta * Dt)).Within(0.008));
        Assert.That(logReturns.Mean() / Dt, Is.EqualTo(0.02 + 0.5 - (Delta * 0.05) - (Sigma1 / 2)).Within(0.004));
        Assert.That(
            logReturns.Variance(),
            Is.EqualTo((Sigma1 * Dt) + ((Sigma3 - (2 * Sigma2)) * lost)).Within(1.5).Percent
        );
    }

    [Test]
    public void A_seed_decides_the_market()
    {
        static Matrix<double> Prices(int seed) =>
            new SimulatedMarket(
                new()
                {
                    Stocks = 5,
                    Days = 20,
                    Seed = seed,
                }
            ).Prices.ToMatrix();
        Assert.That(Prices(4), Is.EqualTo(Prices(4)).And.Not.EqualTo(Prices(5)));
    }
}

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
    public void A_step_has_the_covariances_of_an_unsymmetric_model()
    {
        // From Z = θ, Cov(ln S, Z) = Σ2·u − Σ3·(u − v), where u and v integrate exp(−δⱼt) and exp(−(δᵢ + δⱼ)t).
        const double Dt = 0.1;
        var model = new SpreadModel(
            Rows([0.09, 0.01], [0.01, 0.08]),
            Rows([0.03, 0.025], [-0.01, 0.02]),
            Rows([0.04, 0.015], [0.015, 0.05]),
            Rows([1], [1]),
            Vec(2, 15),
            Vec(0, 0),
            Vec(0, 0),
            0
        );
        var path = new SimulatedPath(model, 200_000, seed: 1, periodsPerYear: 1 / Dt);
        var levels = path.Spreads.ToColumnArrays();
        var returns = path.Returns.ToColumnArrays();
        static double Integral(double speed) => (1 - Math.Exp(-speed * Dt)) / speed;
        double[] Innovations(int j) =>
            [.. levels[j].Zip(levels[j].Skip(1), (before, after) => after - (Math.Exp(-model.Delta[j] * Dt) * before))];

        foreach (var (i, j) in new[] { (0, 1), (1, 0) })
        {
            var both = Integral(model.Delta[i] + model.Delta[j]);
            var expected = ((model.Sigma2[i, j] - model.Sigma3[i, j]) * Integral(model.Delta[j])) + (0.015 * both);
            var logReturns = returns[i].Select(simple => Math.Log(1 + simple));
            Assert.That(logReturns.Covariance(Innovations(j)), Is.EqualTo(expected).Within(4e-5));
            Assert.That(Innovations(i).Covariance(Innovations(j)), Is.EqualTo(0.015 * both).Within(2e-5));
        }
    }

    [Test]
    public void A_path_starts_where_it_is_told_or_at_theta()
    {
        var model = new SpreadModel(Rows([1]), Rows([1]), Rows([1]), Rows([1]), Vec(1), Vec(0.5), Vec(0), 0);
        Assert.That(new SimulatedPath(model, 0, seed: 1).Spreads, Is.EqualTo(Rows([0.5])));
        Assert.That(new SimulatedPath(model, 3, seed: 1, start: Vec(2)).Spreads[0, 0], Is.EqualTo(2));
    }

    [TestCase(0, 0, 0.1, "psi0")]
    [TestCase(0.2, 0, 0, "psi1")]
    [TestCase(0.2, 0, 0.1, "delta")]
    public void Dependent_diffusions_or_a_still_spread_are_refused(
        double factor,
        double delta,
        double own,
        string named
    ) =>
        Assert.That(
            () =>
                SpreadModel.FromDiffusions(Rows([factor, 0]), Rows([0.3, own]), Vec(0), Vec(0), Vec(0), Vec(delta), 0),
            Throws.ArgumentException.With.Property("ParamName").EqualTo(named)
        );

    [Test]
    public void A_simulated_market_has_the_factors_and_the_calendar_that_it_states()
    {
        var options = new SimulatedMarketOptions
        {
            Stocks = 4,
            CointegratedShare = 0.5,
            Factors = 2,
            Days = 100_000,
        };
        var market = new SimulatedMarket(options);
        var factors = market.FactorReturns.ToMatrix().ToColumnArrays();

        Assert.That(252 * factors[0].Mean(), Is.EqualTo(0.07).Within(0.03));
        Assert.That(Math.Sqrt(252 * factors[0].Variance()), Is.EqualTo(0.18).Within(0.002));
        Assert.That(Math.Sqrt(252 * factors[1].Variance()), Is.EqualTo(0.08).Within(0.001));
        Assert.That(market.Delta.Take(2), Is.All.InRange(5, 15));
        Assert.That(market.Delta.Skip(2), Is.All.Zero);
        Assert.That(market.Prices.Dates.Take(7).Select(date => date.Day), Is.EqualTo([4, 5, 6, 7, 8, 11, 12]));
        Assert.That(market.FactorReturns.Dates[0], Is.EqualTo(market.Prices.Dates[1]));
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

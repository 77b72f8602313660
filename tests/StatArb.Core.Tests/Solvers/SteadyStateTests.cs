using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Models;
using StatArb.Core.Numerics;
using StatArb.Core.Solvers;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Solvers;

public class SteadyStateTests
{
    [Test]
    public void One_stock_has_its_closed_form([Values(-1e6, -70, -1, -1e-12, 0, 0.5, 0.999)] double gamma)
    {
        // C̄ = δ(1 − √(1 − γ))/(2s), written so that a tiny γ keeps its digits.
        var root = Math.Sqrt(1 - gamma);
        var solution = Hjb.SolveSteadyState(RandomModels.Scalar(0.04, 0.04, 0.04, 30), gamma);
        Assert.That(solution.C[0, 0], Is.EqualTo(30 * gamma / (1 + root) / 0.08).Within(1e-7).Percent);
        Assert.That(solution.GrowthRate, Is.EqualTo(0.01 + (15 / (1 + root))).Within(1e-7).Percent);
        Assert.That(
            solution.Policy.Gain[0, 0],
            Is.EqualTo(root * solution.MyopicPolicy.Gain[0, 0]).Within(1e-7).Percent
        );
    }

    [Test]
    public void Is_a_stable_rest_point_of_the_equations(
        [Values(1, 7, 15, 50)] int d,
        [Values(-100, 0.01)] double gamma,
        [Values] Constraint constraint
    )
    {
        var model = RandomModels.Draw(d, d, 6);
        var (solution, textbook, z) = (
            Hjb.SolveSteadyState(model, gamma, constraint),
            new Textbook(model, gamma, constraint),
            RandomModels.Spreads(1, d)
        );
        var slope = textbook.Slope(new(0, solution.B, solution.C));
        Assert.That(slope.C.FrobeniusNorm(), Is.LessThanOrEqualTo(1e-12 * textbook.P.FrobeniusNorm()));
        Assert.That(slope.B.L2Norm(), Is.LessThanOrEqualTo(1e-11 * textbook.H.L2Norm()));
        Assert.That(solution.GrowthRate, Is.EqualTo(slope.A / gamma).Within(1e-9).Percent);
        Assert.That((textbook.A + (textbook.Q * solution.C)).Evd().EigenValues.Max(value => value.Real), Is.Negative);
        AssertClose(solution.Policy.Weights(z), textbook.Weights(solution.B, solution.C, z), 1e-11);
        AssertClose(
            Hjb.SolveMyopic(model, gamma, constraint).Weights(z),
            textbook.Weights(0 * z, 0 * solution.C, z),
            1e-11
        );
    }

    [Test]
    public void With_no_more_stocks_than_factors_the_neutral_portfolio_is_cash([Values(1, 5, 6)] int d)
    {
        var solution = Hjb.SolveSteadyState(RandomModels.Draw(1, d, 6), -70, Constraint.MarketNeutral);
        Assert.That(solution.Policy.Weights(RandomModels.Spreads(1, d)), Has.All.Zero);
        Assert.That(solution.GrowthRate, Is.EqualTo(0.01));
    }

    [Test]
    public void The_units_of_the_factors_do_not_matter()
    {
        var model = RandomModels.Draw(2, 6, 3);
        var beta = model.Beta * Matrix<double>.Build.DenseOfDiagonalArray([1e-170, 1, 1e170]);
        var scaled = new SpreadModel(
            model.Sigma1,
            model.Sigma2,
            model.Sigma3,
            beta,
            model.Delta,
            model.Theta,
            model.Mu,
            model.Rate
        );
        AssertClose(
            Hjb.SolveSteadyState(scaled, -5, Constraint.MarketNeutral).C,
            Hjb.SolveSteadyState(model, -5, Constraint.MarketNeutral).C,
            1e-12
        );
    }

    [Test]
    public void Log_utility_is_the_limit_from_both_sides(
        [Values(-1e-9, 1e-9)] double gamma,
        [Values] Constraint constraint
    )
    {
        var model = RandomModels.Draw(3, 6, 2);
        var log = Hjb.SolveSteadyState(model, 0, constraint);
        Assert.That(log.Policy.Gain, Is.EqualTo(log.MyopicPolicy.Gain));
        Assert.That(
            Hjb.SolveSteadyState(model, gamma, constraint).GrowthRate,
            Is.EqualTo(log.GrowthRate).Within(1e-6).Percent
        );
    }

    [Test]
    public void Above_zero_C_either_reaches_the_steady_state_or_blows_up()
    {
        var (random, settled, blown) = (new Random(1), 0, 0);
        for (var seed = 0; seed < 400; seed++)
        {
            // Flipping a spread's sign keeps the model valid, and lets hedging make A unstable.
            var (drawn, gamma) = (RandomModels.Draw(seed, 1 + (seed % 4), 1, Quirks.WideSpeeds), random.NextDouble());
            var flips = Matrix<double>.Build.DenseDiagonal(drawn.StockCount, drawn.StockCount, _ =>
                (2 * random.Next(2)) - 1
            );
            var model = new SpreadModel(
                drawn.Sigma1,
                drawn.Sigma2 * flips,
                flips * drawn.Sigma3 * flips,
                drawn.Beta,
                drawn.Delta,
                drawn.Theta,
                drawn.Mu,
                0
            );
            SteadyStateSolution steady;
            try
            {
                steady = Hjb.SolveSteadyState(model, gamma);
            }
            catch (NoSolutionException error)
            {
                // Ten times nearer to a simple pole, C is ten times larger, but for its finite part.
                double Size(double gap) =>
                    Hjb.SolveFiniteHorizon(model, gamma, (1 - gap) * error.BlowUpTime!.Value).At(0).C.FrobeniusNorm();
                Assert.That(Size(1e-9) / Size(1e-8), Is.EqualTo(10).Within(2));
                blown++;
                continue;
            }

            AssertClose(Hjb.SolveFiniteHorizon(model, gamma, 1e5).At(0).C, steady.C, 1e-9);
            settled++;
        }

        Assert.That(Math.Min(settled, blown), Is.GreaterThan(50));
    }

    [Test]
    public void A_slow_stock_that_blows_up_is_found_beside_a_fast_one_that_settles()
    {
        const double Slow = 1e-4;
        var identity = Matrix<double>.Build.DenseIdentity(2);
        var sigma2 = Matrix<double>.Build.DenseOfDiagonalArray([0, 0.9]);
        var beta = Matrix<double>.Build.Dense(2, 1, 1);
        var model = new SpreadModel(identity, sigma2, identity, beta, Vec(Slow, 1e3), Vec(0, 0), Vec(0, 0), 0);

        var error = Assert.Throws<NoSolutionException>(() => Hjb.SolveSteadyState(model, gamma: 0.75));

        // The slow stock has dC/dτ = 2C² − 2δC + 1.5δ², which a tangent of frequency δ√2 solves.
        var pole = ((Math.PI / 2) + Math.Atan(1 / Math.Sqrt(2))) / (Slow * Math.Sqrt(2));
        Assert.That(error!.BlowUpTime, Is.EqualTo(pole).Within(1e-4).Percent);
    }

    [Test]
    public void Gamma_must_be_below_one([Values(1, 2, double.NaN, double.NegativeInfinity)] double gamma) =>
        Assert.That(
            () => Hjb.SolveSteadyState(RandomModels.Draw(1, 2, 1), gamma),
            Throws.TypeOf<ArgumentOutOfRangeException>().With.Message.StartsWith("gamma must be")
        );

    [Test]
    public void A_model_and_a_known_constraint_are_required()
    {
        Assert.That(() => Hjb.SolveMyopic(null!, -1), Throws.ArgumentNullException);
        Assert.That(
            () => Hjb.SolveMyopic(RandomModels.Draw(1, 2, 1), -1, (Constraint)2),
            Throws.TypeOf<ArgumentOutOfRangeException>().With.Message.Contain("constraint")
        );
    }

    [Test]
    public void A_policy_shows_copies_of_its_coefficients()
    {
        // π = (μ − δz)/(Σ1(1 − γ)).
        var policy = Hjb.SolveMyopic(RandomModels.Scalar(0.05, 0.02, 0.04, delta: 10, mu: 0.2), -3);
        policy.Intercept.Clear();
        policy.Gain.Clear();
        Assert.That(policy.Intercept[0], Is.EqualTo(1).Within(1e-14));
        Assert.That(policy.Gain[0, 0], Is.EqualTo(-50).Within(1e-12));
    }

    [Test]
    public void Bad_spreads_are_refused()
    {
        var (policy, both) = (Hjb.SolveMyopic(RandomModels.Draw(1, 2, 1), -1), new double[2]);
        Assert.That(
            () => policy.Weights(Vec(1)),
            Throws.ArgumentException.With.Message.StartsWith("spreads must have 2 elements, but has 1")
        );
        Assert.That(
            () => policy.Weights(Vec(1, double.NaN)),
            Throws.ArgumentException.With.Message.StartsWith("spreads[1]")
        );
        Assert.That(
            () => policy.Weights(both, new double[3]),
            Throws.ArgumentException.With.Message.StartsWith("weights must have 2 elements")
        );
        Assert.That(
            () => policy.Weights(new double[3], both),
            Throws.ArgumentException.With.Message.StartsWith("spreads must have 2 elements")
        );
        Assert.That(
            () => policy.Weights(new[] { 0, double.PositiveInfinity }, both),
            Throws.ArgumentException.With.Message.StartsWith("spreads[1]")
        );
        Assert.That(() => policy.Weights(both, both), Throws.ArgumentException.With.Message.Contains("share memory"));
    }
}

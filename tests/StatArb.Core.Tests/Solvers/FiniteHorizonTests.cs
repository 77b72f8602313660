using StatArb.Core.Models;
using StatArb.Core.Numerics;
using StatArb.Core.Solvers;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Solvers;

public class FiniteHorizonTests
{
    [Test]
    public void Agrees_with_Runge_Kutta_at_any_time(
        [Values(-70, -0.5, 0.02)] double gamma,
        [Values] Constraint constraint,
        [Values(Quirks.None, Quirks.NoHedgeRisk)] Quirks quirks
    )
    {
        var model = RandomModels.Draw(1, 5, 2, quirks);
        var (solution, textbook, z) = (
            Hjb.SolveFiniteHorizon(model, gamma, 0.1, constraint),
            new Textbook(model, gamma, constraint),
            RandomModels.Spreads(2, 5)
        );
        foreach (var time in new[] { 0, 0.0713, 0.0999 })
        {
            var (actual, expected) = (solution.At(time), textbook.Integrate(0.1 - time, 1000));
            Assert.That(actual.A, Is.EqualTo(expected.A).Within(1e-8).Percent);
            AssertClose(actual.B, expected.B, 1e-10);
            AssertClose(actual.C, expected.C, 1e-10);
            var weights = textbook.Weights(expected.B, expected.C, z);
            AssertClose(solution.Policy.Weights(time, z), weights, 1e-10);
            AssertClose(actual.Policy.Weights(z), weights, 1e-10);
            AssertClose(solution.MyopicPolicy.Weights(z) + actual.HedgingDemand.Weights(z), weights, 1e-10);
        }
    }

    [Test]
    public void One_stock_follows_the_closed_form(
        [Values(-100, -1, -1e-9, 0.5, 0.99)] double gamma,
        [Values(0.5, 700)] double delta,
        [Values(1 / 252.0, 1, 50)] double horizon
    )
    {
        // With Σ1 = Σ2 = Σ3 = s, C is a ratio of exponentials between the roots δ(1 ∓ √(1 − γ))/(2s), and a = ∫ sC +
        // rγτ.
        const double S = 0.04;
        var root = Math.Sqrt(1 - gamma);
        var (near, far, rate) = (delta * gamma / (1 + root) / (2 * S), delta * (1 + root) / (2 * S), 2 * delta / root);
        var (ratio, rise) = (near / far, -double.ExpM1(-rate * horizon));
        var c = near * rise / (1 - (ratio * (1 - rise)));
        var excess = ratio * rise / (1 - ratio);
        var logarithm = Math.Abs(excess) < 1e-8 ? excess : Math.Log(1 + excess);
        var a = (S * ((near * horizon) - ((far - near) / rate * logarithm))) + (0.01 * gamma * horizon);

        var start = Hjb.SolveFiniteHorizon(RandomModels.Scalar(S, S, S, delta), gamma, horizon).At(0);
        Assert.That(start.C[0, 0], Is.EqualTo(c).Within(1e-10).Percent);
        Assert.That(start.A, Is.EqualTo(a).Within(1e-7).Percent);
        Assert.That(start.B[0], Is.Zero);
    }

    [Test]
    public void At_the_horizon_the_policy_is_myopic_and_the_value_is_the_utility([Values(0, 2)] double horizon)
    {
        var (solution, z) = (
            Hjb.SolveFiniteHorizon(RandomModels.Draw(3, 4, 1), -3, horizon),
            RandomModels.Spreads(4, 4)
        );
        Assert.That(solution.Policy.Weights(horizon, z), Is.EqualTo(solution.MyopicPolicy.Weights(z)));
        Assert.That(solution.At(horizon).Value(2, z), Is.EqualTo(-1 / 24.0).Within(1e-16));
        Assert.That(solution.At(horizon).CertaintyEquivalent(2, z), Is.EqualTo(2));
    }

    [Test]
    public void Log_utility_is_myopic_and_its_value_is_the_expected_log_growth()
    {
        // The growth rate is r + (μ − δZ)²/(2Σ1), and Z is Gaussian with a known mean and variance.
        const double Sigma1 = 0.09,
            Sigma3 = 0.04,
            Delta = 6,
            Theta = 0.02,
            Mu = 0.3,
            Z = -0.05,
            T = 0.7;
        var (far, gap) = (Mu - (Delta * Theta), -Delta * (Z - Theta));
        var (once, twice) = ((1 - Math.Exp(-Delta * T)) / Delta, (1 - Math.Exp(-2 * Delta * T)) / (2 * Delta));
        var squares =
            (far * far * T) + (2 * far * gap * once) + (gap * gap * twice) + (Delta * Sigma3 / 2 * (T - twice));
        var growth = (0.01 * T) + (squares / (2 * Sigma1));

        var solution = Hjb.SolveFiniteHorizon(RandomModels.Scalar(Sigma1, 0.03, Sigma3, Delta, Theta, Mu), 0, T);
        Assert.That(solution.At(0).Value(3, Vec(Z)), Is.EqualTo(Math.Log(3) + growth).Within(1e-12));
        Assert.That(solution.At(0).CertaintyEquivalent(3, Vec(Z)), Is.EqualTo(3 * Math.Exp(growth)).Within(1e-11));
        Assert.That(solution.Policy.Weights(0.1, Vec(Z))[0], Is.EqualTo((Mu - (Delta * Z)) / Sigma1).Within(1e-13));
    }

    [Test]
    public void A_blow_up_is_reported_with_its_time([Values(1.000001, 2, 3, 1000)] double multiple)
    {
        // dC/dτ = QC² + 2AC + P without a real root is a tangent, whose pole lies at (π/2 − atan(A/ω))/ω, where ω² = QP
        // − A².
        var model = RandomModels.Scalar(0.04, 0.01, 0.04, 5);
        var textbook = new Textbook(model, 0.8, Constraint.None);
        var (a, q, p) = (textbook.A[0, 0], textbook.Q[0, 0], textbook.P[0, 0]);
        var omega = Math.Sqrt((q * p) - (a * a));
        var pole = ((Math.PI / 2) - Math.Atan(a / omega)) / omega;

        var error = Assert.Throws<NoSolutionException>(() => Hjb.SolveFiniteHorizon(model, 0.8, multiple * pole))!;
        Assert.That(error.Kind, Is.EqualTo(NoSolutionKind.BlowUp));
        Assert.That(error.BlowUpTime, Is.EqualTo(pole).Within(1e-10).Percent);

        var phase = Math.Atan(a / omega);
        foreach (var gap in new[] { 1e-4, 1e-9 })
        {
            var before = (1 - gap) * pole;
            var start = Hjb.SolveFiniteHorizon(model, 0.8, before).At(0);
            Assert.That(
                start.C[0, 0],
                Is.EqualTo(((omega * Math.Tan((omega * before) + phase)) - a) / q).Within(1e-11 / gap).Percent
            );
            var integral = (Math.Log(Math.Cos(phase) / Math.Cos((omega * before) + phase)) - (a * before)) / q;
            Assert.That(start.A, Is.EqualTo((0.04 * integral) + (0.008 * before)).Within(1e-11 / gap).Percent);
        }
    }

    [Test]
    public void Near_twins_among_the_stocks_are_solved_as_well_as_their_covariance_is_known()
    {
        // With one speed and Σ1 = Σ2 = Σ3, the problem splits into d copies of the one-stock problem, whatever the
        // correlation.
        var sigma = 0.04 * Rows([1, 1 - 1e-9], [1 - 1e-9, 1]);
        var twins = new SpreadModel(sigma, sigma, sigma, Rows([1], [1]), Vec(30, 30), Vec(0, 0), Vec(0, 0), 0.02);
        var single = Hjb.SolveFiniteHorizon(RandomModels.Scalar(1, 1, 1, 30), -70, 0.3).At(0);
        var start = Hjb.SolveFiniteHorizon(twins, -70, 0.3).At(0);
        Assert.That(start.A, Is.EqualTo(2 * single.A).Within(1e-3).Percent);
        AssertClose(start.C, single.C[0, 0] * sigma.Inverse(), 1e-5);
    }

    [Test]
    public void With_many_stocks_the_blow_up_is_where_Runge_Kutta_escapes([Values] Constraint constraint)
    {
        var model = RandomModels.Draw(5, 6, 2);
        var pole = Assert
            .Throws<NoSolutionException>(() => Hjb.SolveFiniteHorizon(model, 0.95, 30, constraint))!
            .BlowUpTime!.Value;
        var textbook = new Textbook(model, 0.95, constraint);
        var near = textbook.Integrate(0.99 * pole, 4000);
        AssertClose(Hjb.SolveFiniteHorizon(model, 0.95, 0.99 * pole, constraint).At(0).C, near.C, 1e-6);

        // Near a simple pole, C over its slope is the time that is left.
        Assert.That(near.C.Trace() / textbook.Slope(near).C.Trace(), Is.EqualTo(0.01 * pole).Within(15).Percent);
    }

    [Test]
    public void Weights_are_written_without_allocating()
    {
        Assume.That(!ProviderSetUp.IsAskedFor, "A provider is handed copies.");
        var model = RandomModels.Draw(6, 15, 6);
        double[] z = [.. RandomModels.Spreads(7, 15)],
            weights = new double[15];
        foreach (
            var policy in new[]
            {
                Hjb.SolveFiniteHorizon(model, -70, 1).Policy,
                Hjb.SolveSteadyState(model, -70).Policy,
            }
        )
        {
            policy.Weights(0.123, z, weights);
            var before = GC.GetAllocatedBytesForCurrentThread();
            policy.Weights(0.456, z, weights);
            var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.That(allocated, Is.Zero);
        }
    }

    [Test]
    public void The_value_is_the_ansatz_and_needs_a_positive_wealth()
    {
        var model = RandomModels.Draw(1, 3, 1);
        var z = RandomModels.Spreads(2, 3);
        var state = new Textbook(model, -2, Constraint.None).Integrate(0.02, 200);
        var g = Math.Exp(state.A + (state.B * z) + (z * (state.C * z)));

        var snapshot = Hjb.SolveFiniteHorizon(model, -2, 0.05).At(0.03);

        Assert.That(snapshot.Time, Is.EqualTo(0.03));
        Assert.That(snapshot.Value(3, z), Is.EqualTo(g / 9 / -2).Within(1e-7).Percent);
        Assert.That(snapshot.CertaintyEquivalent(3, z), Is.EqualTo(3 / Math.Sqrt(g)).Within(1e-7).Percent);
        Assert.That(() => snapshot.Value(0, z), Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(() => snapshot.CertaintyEquivalent(0, z), Throws.TypeOf<ArgumentOutOfRangeException>());
        Assert.That(() => snapshot.Value(1, Vec(0)), Throws.ArgumentException);
    }

    [Test]
    public void Times_outside_the_horizon_are_refused([Values(-1e-9, 1.0001, double.NaN)] double time)
    {
        var solution = Hjb.SolveFiniteHorizon(RandomModels.Draw(8, 2, 1), -1, 1);
        Assert.That(
            () => solution.At(time),
            Throws.TypeOf<ArgumentOutOfRangeException>().With.Message.Contains("between 0 and the horizon, 1")
        );
        Assert.That(() => solution.Policy.Weights(time, Vec(0, 0)), Throws.TypeOf<ArgumentOutOfRangeException>());
    }

    [Test]
    public void A_horizon_must_be_finite_and_not_negative(
        [Values(-1, double.PositiveInfinity, double.NaN)] double horizon
    ) =>
        Assert.That(
            () => Hjb.SolveFiniteHorizon(RandomModels.Draw(8, 2, 1), -1, horizon),
            Throws.TypeOf<ArgumentOutOfRangeException>().With.Message.StartsWith("horizon must be")
        );
}

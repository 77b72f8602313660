using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Models;
using StatArb.Core.Solvers;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Solvers;

/// <summary>The quantities of the paper's proofs, each against a property that defines it.</summary>
public class ProofQuantityTests
{
    private static readonly SpreadModel Model = RandomModels.Draw(11, 5, 2);
    private static readonly Vector<double> Spreads = RandomModels.Spreads(3, 5);

    [Test]
    public void One_stock_has_the_coefficients_worked_by_hand()
    {
        // γ = −1 gives k = −1/2, and M = 1/0.05.
        var model = RandomModels.Scalar(sigma1: 0.05, sigma2: 0.02, sigma3: 0.04, delta: 10, theta: 0.03, mu: 0.2);
        var equations = Hjb.Equations(model, -1);

        Assert.That(equations.M[0, 0], Is.EqualTo(20).Within(1e-12));
        Assert.That(equations.Q[0, 0], Is.EqualTo(0.08 - 0.008).Within(1e-15));
        Assert.That(equations.A[0, 0], Is.EqualTo(2 - 10).Within(1e-13));
        Assert.That(equations.P[0, 0], Is.EqualTo(-500).Within(1e-10));
        Assert.That(equations.F[0], Is.EqualTo(0.6 - 0.08).Within(1e-14));
        Assert.That(equations.H[0], Is.EqualTo(-20).Within(1e-12));
        Assert.That(equations.SigmaC[0, 0], Is.Zero);
    }

    [Test]
    public void The_coefficients_give_the_slopes_of_the_solution([Values] Constraint constraint)
    {
        const double Time = 0.03;
        const double Step = 1e-6;
        var equations = Hjb.Equations(Model, -4, constraint);
        var solution = Hjb.SolveFiniteHorizon(Model, -4, 0.05, constraint);
        var now = solution.At(Time);
        var before = solution.At(Time - Step);
        var after = solution.At(Time + Step);
        var c = now.C;

        var riccati = (equations.A.Transpose() * c) + (c * equations.A) + (c * equations.Q * c) + equations.P;
        AssertClose(-riccati, (after.C - before.C) / (2 * Step), 1e-7);
        AssertClose((now.R * now.B) - (c * equations.F) + equations.H, (after.B - before.B) / (2 * Step), 1e-7);
        Assert.That(now.L, Is.EqualTo((after.A - before.A) / (2 * Step)).Within(1e-5).Percent);
    }

    [Test]
    public void The_neutral_matrices_are_the_papers()
    {
        var inverse = Model.Sigma1.Inverse();
        var beta = Model.Beta;
        var sigmaC = inverse * beta * (beta.Transpose() * inverse * beta).Inverse() * beta.Transpose() * inverse;

        var equations = Hjb.Equations(Model, -4, Constraint.MarketNeutral);

        AssertClose(equations.SigmaC, sigmaC, 1e-11);
        AssertClose(equations.M, inverse - sigmaC, 1e-11);
    }

    [Test]
    public void Q_and_R_have_the_forms_that_the_proofs_derive_from_the_diffusions()
    {
        const double Gamma = -3;
        var random = new Random(5);
        var psi0 = 0.1 * Gaussian(2, 6, random);
        var psi1 = 0.1 * Gaussian(4, 6, random);
        var speeds = Vec(5, 10, 20, 40);
        var model = SpreadModel.FromDiffusions(psi0, psi1, Vec(0.1, 0), 0 * speeds, speeds / 100, speeds, 0.01);
        var delta = Matrix<double>.Build.DenseOfDiagonalVector(speeds);
        var inverse = model.Sigma1.Inverse();
        var unspanned = Matrix<double>.Build.DenseIdentity(6) - (psi1.Transpose() * inverse * psi1);
        var exposure = model.Beta * psi0;
        var q = 2 * (model.Sigma3 - (Gamma * exposure * unspanned * exposure.Transpose())) / (1 - Gamma);
        var explained = exposure * exposure.Transpose();

        var steady = Hjb.SolveSteadyState(model, Gamma);

        AssertClose(Hjb.Equations(model, Gamma).Q, q, 1e-10);
        AssertClose(steady.R, (-steady.C * q) + ((delta - (Gamma * delta * inverse * explained)) / (1 - Gamma)), 1e-10);
    }

    [Test]
    public void The_factors_of_Q_and_P_multiply_back([Values(-4, 0.3)] double gamma, [Values] Constraint constraint)
    {
        var equations = Hjb.Equations(Model, gamma, constraint);
        var textbook = new Textbook(Model, gamma, constraint);

        AssertClose(equations.B * equations.N.Inverse() * equations.B.Transpose(), textbook.Q, 1e-12);
        AssertClose(equations.B * equations.B.Transpose(), Matrix<double>.Build.DenseIdentity(5), 1e-12);
        AssertClose(Math.Sign(gamma) * equations.E.Transpose() * equations.E, textbook.P, 1e-12);
        Assert.That(equations.N.Diagonal(), Is.Ordered.Descending);
    }

    [TestCase(new double[] { 1, 2, 3 }, 3)]
    [TestCase(new double[] { 2, 2, 2 }, 2)]
    public void The_Krylov_matrices_have_the_ranks_of_the_proofs(double[] speeds, int observableRank)
    {
        var model = RandomModels.Draw(2, 3, 1).WithSpeeds(speeds);
        var a = new Textbook(model, -2, Constraint.MarketNeutral).A;
        var equations = Hjb.Equations(model, -2, Constraint.MarketNeutral);
        var observability = equations.ObservabilityMatrix();
        var b = equations.B;

        AssertClose(equations.ControllabilityMatrix(), b.Append(a * b).Append(a * a * b), 1e-12);
        AssertClose(observability.SubMatrix(0, 3, 3, 3), (equations.E * a).Transpose(), 1e-12);
        Assert.That(observability.Svd().S.Count(value => value > 1e-8), Is.EqualTo(observableRank));
    }

    [Test]
    public void R_and_L_tend_to_their_steady_states([Values] Constraint constraint)
    {
        var steady = Hjb.SolveSteadyState(Model, -4, constraint);
        var far = Hjb.SolveFiniteHorizon(Model, -4, 20, constraint).At(0);
        var textbook = new Textbook(Model, -4, constraint);

        AssertClose(far.R, steady.R, 1e-10);
        Assert.That(steady.L, Is.EqualTo(-textbook.Slope(new(0, steady.B, steady.C)).A).Within(1e-9).Percent);
        Assert.That(
            far.REigenvalues.Select(value => value.Real),
            Is.EqualTo(steady.R.Evd().EigenValues.Select(value => value.Real).Order()).Within(1e-8)
        );
    }

    [Test]
    public void The_multiplier_solves_the_Lagrangians_first_order_conditions()
    {
        // ∇L = 0 and βᵀπ = 0 are one linear system in π and λ.
        const double Gamma = -2;
        var state = new Textbook(Model, Gamma, Constraint.MarketNeutral).Integrate(0.02, 200);
        var g = Math.Exp(state.A + (state.B * Spreads) + (Spreads * (state.C * Spreads)));
        var gradient = g * ((2 * state.C * Spreads) + state.B);
        var drift = Model.Mu - Model.Delta.PointwiseMultiply(Spreads);
        var system = (g * Gamma * (Gamma - 1) * Model.Sigma1)
            .Append(-Model.Beta)
            .Stack(Model.Beta.Transpose().Append(Matrix<double>.Build.Dense(2, 2)));
        var solved = system.Solve(Vec([.. -Gamma * ((g * drift) + (Model.Sigma2 * gradient)), 0, 0]));

        var start = Hjb.SolveFiniteHorizon(Model, Gamma, 0.02, Constraint.MarketNeutral).At(0);

        AssertClose(start.Policy.Weights(Spreads), solved.SubVector(0, 5), 1e-9);
        AssertClose(start.Multiplier(Spreads), solved.SubVector(5, 2), 1e-9);
        AssertClose(start.ScaledMultiplier(Spreads), solved.SubVector(5, 2) / (Gamma * g), 1e-9);
    }

    [Test]
    public void The_scaled_multiplier_has_a_limit_and_is_zero_without_the_constraint()
    {
        var far = Hjb.SolveFiniteHorizon(Model, -70, 50, Constraint.MarketNeutral).At(0);
        var steady = Hjb.SolveSteadyState(Model, -70, Constraint.MarketNeutral);
        var factorless = Hjb.SolveSteadyState(RandomModels.Scalar(1, 1, 1, 1), -1, Constraint.MarketNeutral);

        AssertClose(steady.ScaledMultiplier(Spreads), far.ScaledMultiplier(Spreads), 1e-9);
        Assert.That(Hjb.SolveSteadyState(Model, -70).ScaledMultiplier(Spreads), Is.EqualTo(Vec(0, 0)));
        Assert.That(factorless.ScaledMultiplier(Vec(0)), Is.Empty);
        Assert.That(() => steady.ScaledMultiplier(Vec(0)), Throws.ArgumentException.With.Message.Contain("spreads"));
    }

    [TestCase(1, 0)]
    [TestCase(1, -2)]
    [TestCase(1e-30, 0)]
    public void Factors_that_repeat_or_are_empty_or_tiny_still_have_a_multiplier(double unit, double repeat)
    {
        var beta = Matrix<double>.Build.DenseOfColumnVectors(
            Model.Beta.Column(0),
            unit * Model.Beta.Column(1),
            repeat * Model.Beta.Column(0)
        );
        var model = Model.WithBeta(beta);
        var plain = Hjb.SolveSteadyState(Model, -4, Constraint.MarketNeutral).ScaledMultiplier(Spreads);

        var multiplier = Hjb.SolveSteadyState(model, -4, Constraint.MarketNeutral).ScaledMultiplier(Spreads);

        AssertClose(beta * multiplier, Model.Beta * plain, 1e-9);
    }

    [Test]
    public void R_is_stable_until_the_time_of_its_closed_form()
    {
        // With γ = −1 these give A = 1/2, Q = 1 and P = −25, so R = −(CQ + A) starts below 0. In τ it solves
        // dR/dτ = ω² − R² with ω² = A² − QP, and crosses 0 at atanh(A/ω)/ω.
        var model = RandomModels.Scalar(sigma1: 0.01, sigma2: 0.03, sigma3: 0.545, delta: 1);
        var omega = Math.Sqrt(0.25 + 25);
        var crossing = Math.Atanh(0.5 / omega) / omega;

        Assert.That(Hjb.SolveFiniteHorizon(model, -1, 3).FindStableUntil(), Is.EqualTo(3 - crossing).Within(1e-12));
        Assert.That(Hjb.SolveFiniteHorizon(model, -1, 0.9 * crossing).FindStableUntil(), Is.Zero);
    }

    [Test]
    public void R_is_stable_throughout_where_A_is([Values(0, 2)] double horizon)
    {
        var model = RandomModels.Scalar(0.04, 0.04, 0.04, 10);
        Assert.That(Hjb.SolveFiniteHorizon(model, -70, horizon).FindStableUntil(), Is.EqualTo(horizon));
    }
}

using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Solvers;

namespace StatArb.Core.Tests.Solvers;

public class StabilityReportTests
{
    [Test]
    [SetCulture("de-DE")]
    public void One_stock_prints_its_closed_forms()
    {
        // R = δ/√(1 − γ) = 5, and the growth rate is r + sC̄/γ = 0.01 + 10·(1 − 2)/(2·(−3)).
        var report = Hjb.AnalyzeStability(RandomModels.Scalar(0.04, 0.04, 0.04, 10), -3);
        Assert.That(
            report.ToString().ReplaceLineEndings("\n"),
            Is.EqualTo(
                """
                Stability of 1 stocks, 0 factors, gamma = -3, unconstrained
                  Q                 positive definite
                  P                 negative definite
                  (A, Q)            controllable, so stabilisable
                  (P, A)            observable, so detectable
                  Rank condition    met: rank 0 of 0 (sufficient for neutral observability, not necessary)
                  Steady state      exists; C is negative definite
                  Spectrum of R     real parts from 5 to 5 a year
                  Convergence       b halves its gap every 0.139 years, C twice as fast
                  Long-run growth   167.67% a year, of the certainty equivalent
                  Neutrality costs  0.00% a year
                """.Replace("1 stocks, 0 factors", RandomModels.Scalar(1, 1, 1, 1).ToString(), StringComparison.Ordinal)
            )
        );
    }

    [TestCase(new double[] { 10, 20, 30, 40 }, 1, 1, true)]
    [TestCase(new double[] { 10, 20, 30, 40 }, 2, 2, true)]
    [TestCase(new double[] { 10, 20, 30, 40 }, 3, 1, true)]
    [TestCase(new double[] { 10, 10, 30, 40 }, 3, 1, false)]
    [TestCase(new double[] { 10, 10, 10, 10 }, 2, 0, false)]
    [TestCase(new double[] { 10, 20, 30, 40 }, 4, 0, false)]
    public void The_rank_condition_is_sufficient_for_observability_and_neither_is_needed(
        double[] delta,
        int m,
        int couplingRank,
        bool observable
    )
    {
        var model = RandomModels.Draw(1, 4, m).WithSpeeds(delta);
        var report = Hjb.AnalyzeStability(model, -2, Constraint.MarketNeutral);
        Assert.That(
            (report.BetaRank, report.CouplingRank, report.MeetsRankCondition),
            Is.EqualTo((m, couplingRank, couplingRank == m))
        );
        Assert.That(
            (report.IsObservable, report.IsDetectable, report.HasSteadyState),
            Is.EqualTo((observable, true, true))
        );
        Assert.That(
            report.CDefiniteness,
            Is.EqualTo(
                observable ? Definiteness.NegativeDefinite
                : m < 4 ? Definiteness.NegativeSemidefinite
                : Definiteness.Zero
            )
        );

        // The matrix that the paper asks to have rank d.
        var projector = Matrix<double>.Build.DenseIdentity(4) - (model.Beta * model.Beta.PseudoInverse());
        Assert.That(
            (projector * Matrix<double>.Build.DenseOfDiagonalArray(delta)).Svd().S.Count(value => value > 1e-9),
            Is.EqualTo(4 - m)
        );
    }

    [Test]
    public void Observability_is_found_where_a_Krylov_matrix_loses_its_rank()
    {
        // One neutral portfolio that holds every stock sees all of 30 distinct speeds.
        var model = RandomModels.Draw(2, 30, 29);
        var textbook = new Textbook(model, -2, Constraint.MarketNeutral);
        var krylov = Enumerable
            .Range(0, 30)
            .Select(k => textbook.P * (textbook.A / 50).Power(k))
            .Aggregate((top, next) => top.Stack(next));
        Assert.That(krylov.Svd(computeVectors: false).Rank, Is.LessThan(30));
        Assert.That(Hjb.AnalyzeStability(model, -2, Constraint.MarketNeutral).IsObservable);
    }

    [Test]
    public void The_convergence_rate_is_that_of_the_finite_horizon_solution()
    {
        var model = RandomModels.Draw(3, 3, 1).WithSpeeds(2, 30, 200);
        var (rate, steady) = (Hjb.AnalyzeStability(model, -5).ConvergenceRate!.Value, Hjb.SolveSteadyState(model, -5));
        var solution = Hjb.SolveFiniteHorizon(model, -5, 9 / rate);
        HjbSnapshot far = solution.At(0),
            near = solution.At(1 / rate);
        Assert.That(Math.Log((near.B - steady.B).L2Norm() / (far.B - steady.B).L2Norm()), Is.EqualTo(1).Within(0.01));
        Assert.That(Math.Log((near.C - steady.C).L2Norm() / (far.C - steady.C).L2Norm()), Is.EqualTo(2).Within(0.01));
    }

    [Test]
    public void Neutrality_gives_up_all_growth_above_interest_where_only_cash_is_neutral([Values] Constraint constraint)
    {
        var model = RandomModels.Draw(4, 3, 3);
        Assert.That(
            Hjb.AnalyzeStability(model, -5, constraint).NeutralityCost,
            Is.EqualTo(Hjb.SolveSteadyState(model, -5).GrowthRate - 0.01).Within(1e-12)
        );
    }

    [Test]
    public void A_blow_up_is_a_finding()
    {
        // Σ2 = 0 and γ = 0.8 give dC/dτ = 2C² − 2C + 2, whose pole is at 2π/(3√3).
        var report = Hjb.AnalyzeStability(RandomModels.Scalar(1, 0, 1, 1), 0.8);
        Assert.That(report.BlowUpTime, Is.EqualTo(2 * Math.PI / (3 * Math.Sqrt(3))).Within(1e-12));
        Assert.That((report.HasSteadyState, report.PDefiniteness), Is.EqualTo((false, Definiteness.PositiveDefinite)));
        Assert.That(
            new object?[] { report.GrowthRate, report.ConvergenceRate, report.CDefiniteness, report.NeutralityCost },
            Has.All.Null
        );
        Assert.That(report.REigenvalues, Is.Empty);
        Assert.That(report.ToString(), Does.EndWith("infinite at horizons of 1.2092 years or more."));
    }

    [Test]
    public void Log_utility_has_nothing_to_observe_and_R_is_delta()
    {
        var model = RandomModels.Draw(5, 4, 1);
        var report = Hjb.AnalyzeStability(model, 0);
        Assert.That(
            (report.PDefiniteness, report.CDefiniteness, report.IsObservable),
            Is.EqualTo((Definiteness.Zero, (Definiteness?)Definiteness.Zero, false))
        );
        Assert.That(report.REigenvalues.Select(value => value.Real), Is.EqualTo(model.Delta.Order()).Within(1e-12));
    }
}

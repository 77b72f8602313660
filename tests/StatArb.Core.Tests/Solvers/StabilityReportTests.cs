using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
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

    [TestCase(0, 0, Definiteness.Zero)]
    [TestCase(5, 1e-12, Definiteness.PositiveDefinite)]
    [TestCase(5, 1e-15, Definiteness.PositiveSemidefinite)]
    [TestCase(5, 0, Definiteness.PositiveSemidefinite)]
    [TestCase(5, -1e-10, Definiteness.PositiveSemidefinite)]
    [TestCase(5, -1e-8, Definiteness.Indefinite)]
    [TestCase(-1e-12, -5, Definiteness.NegativeDefinite)]
    [TestCase(0, -5, Definiteness.NegativeSemidefinite)]
    [TestCase(1e-10, -5, Definiteness.NegativeSemidefinite)]
    [TestCase(1e-8, -5, Definiteness.Indefinite)]
    public void An_eigenvalue_lost_in_rounding_has_no_sign(double top, double bottom, Definiteness expected)
    {
        foreach (var unit in new[] { 1e-20, 1, 1e20 })
        {
            var matrix = Matrix<double>.Build.DenseOfDiagonalArray([unit * bottom, unit * top]);
            Assert.That(StabilityConditions.Signs(Dense.From(matrix)), Is.EqualTo(expected));
        }
    }

    [TestCase(1e-6, 1e-9, true)]
    [TestCase(1e6, 1e-9, true)]
    [TestCase(1e-6, 1e-14, false)]
    [TestCase(1e6, 1e-14, false)]
    public void Speeds_are_told_apart_by_their_ratio(double speed, double gap, bool distinct)
    {
        var model = RandomModels.Draw(1, 2, 1).WithSpeeds(speed * (1 + gap), speed);
        var report = Hjb.AnalyzeStability(model, -2, Constraint.MarketNeutral);
        Assert.That(report.IsObservable, Is.EqualTo(distinct));
        Assert.That(report.MeetsRankCondition, Is.EqualTo(distinct));
    }

    [Test]
    public void A_neutral_problem_prints_what_it_lacks()
    {
        var model = RandomModels.Draw(1, 5, 2).WithSpeeds(10, 10, 10, 10, 10);
        var free = Hjb.SolveSteadyState(model, -2).GrowthRate;
        var neutral = Hjb.SolveSteadyState(model, -2, Constraint.MarketNeutral).GrowthRate;

        var text = Hjb.AnalyzeStability(model, -2, Constraint.MarketNeutral).ToString();

        Assert.That(text, Does.Contain("market neutral").And.Contain("negative semi-definite"));
        Assert.That(text, Does.Contain("not observable (hidden modes: 2), but detectable"));
        Assert.That(text, Does.Contain("not met: rank 0 of 2"));
        Assert.That(text, Does.EndWith(FormattableString.Invariant($"{100 * (free - neutral):F2}% a year")));
    }

    [Test]
    public void The_cost_of_neutrality_is_unknown_where_only_cash_has_a_steady_state()
    {
        var model = RandomModels.Scalar(1, 0, 1, 1).WithBeta(Matrices.Rows([1]));
        var report = Hjb.AnalyzeStability(model, 0.8, Constraint.MarketNeutral);
        Assert.That(report.GrowthRate, Is.EqualTo(0.01));
        Assert.That(report.NeutralityCost, Is.Null);
        Assert.That(report.ToString(), Does.Contain("unknown"));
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

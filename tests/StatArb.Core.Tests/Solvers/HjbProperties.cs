using FsCheck;
using FsCheck.Fluent;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Models;
using StatArb.Core.Solvers;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Solvers;

/// <summary>The paper's propositions, and what must follow from them, over random valid models and γ &lt; 0.</summary>
public class HjbProperties
{
    private static readonly Gen<Problem> Problems =
        from d in Gen.OneOf(Gen.Choose(1, 8), Gen.Choose(1, 30))
        from m in Gen.OneOf(Gen.Choose(0, d / 2), Gen.Choose(0, d + 2))
        from seed in Gen.Choose(0, 1_000_000)
        from quirks in Gen.Choose(0, 31)
        from gamma in Gen.Elements(-1e-4, -0.5, -5, -70, -1000)
        from constraint in Gen.Elements(Constraint.None, Constraint.MarketNeutral)
        select new Problem(seed, d, m, (Quirks)quirks, gamma, constraint);

    [Test]
    public void Q_is_positive_and_P_negative_definite_or_semi_definite_when_neutral() =>
        ForAll(p =>
        {
            var (report, allowed) = (
                Hjb.AnalyzeStability(p.Model, p.Gamma, p.Constraint),
                p.Textbook.Allowed.ColumnCount
            );
            Assert.That(Spectrum(p.Textbook.Q).Min(), Is.Positive);
            Assert.That(report.QDefiniteness, Is.EqualTo(Definiteness.PositiveDefinite));
            Assert.That(
                report.PDefiniteness,
                Is.EqualTo(
                    allowed == p.D ? Definiteness.NegativeDefinite
                    : allowed > 0 ? Definiteness.NegativeSemidefinite
                    : Definiteness.Zero
                )
            );
            Assert.That(report.CDefiniteness, Is.AnyOf(Definiteness.NegativeDefinite, report.PDefiniteness));
            Assert.That(report.IsControllable && report.IsStabilizable && report.IsDetectable);
            Assert.That(report.IsObservable || (allowed < p.D && !report.MeetsRankCondition));
        });

    [Test]
    public void C_is_symmetric_and_falls_from_zero_to_its_steady_state() =>
        ForAll(p =>
        {
            var (solution, limit) = (p.Solve(), p.Steady.C);
            var previous = 0 * limit;
            foreach (
                var remaining in new[] { 1e-4, 1 / 252.0, 0.03, 0.4, 7 }
                    .Where(time => time < solution.Horizon)
                    .Append(solution.Horizon)
            )
            {
                var c = solution.At(solution.Horizon - remaining).C;
                Assert.That(c.IsSymmetric());
                Assert.That(Spectrum(c - previous).Max(), Is.LessThanOrEqualTo(p.Tolerance * limit.FrobeniusNorm()));
                previous = c;
            }

            AssertClose(previous, limit, p.Tolerance);
        });

    [Test]
    public void R_has_its_spectrum_in_the_right_half_plane() =>
        ForAll(p =>
        {
            var least = (-((p.Steady.C * p.Textbook.Q) + p.Textbook.A.Transpose()))
                .Evd()
                .EigenValues.Min(value => value.Real);
            Assert.That(least, Is.Positive);
            Assert.That(
                Hjb.AnalyzeStability(p.Model, p.Gamma, p.Constraint).ConvergenceRate,
                Is.EqualTo(least).Within(0.1).Percent
            );
        });

    [Test]
    public void B_tends_to_its_steady_state() => ForAll(p => AssertClose(p.Solve().At(0).B, p.Steady.B, p.Tolerance));

    [Test]
    public void A_over_the_horizon_tends_to_the_growth_rate() =>
        ForAll(p =>
        {
            var solution = p.Solve();
            var late = (solution.At(0).A - solution.At(solution.Horizon / 2).A) / (solution.Horizon / 2);
            Assert.That(late / p.Gamma, Is.EqualTo(p.Steady.GrowthRate).Within(100 * p.Tolerance).Percent);

            const double Far = 1e12;
            Assert.That(
                Hjb.SolveFiniteHorizon(p.Model, p.Gamma, Far, p.Constraint).At(0).A / Far / p.Gamma,
                Is.EqualTo(p.Steady.GrowthRate).Within(1e-3).Percent
            );
        });

    [Test]
    public void Neutral_policies_have_no_factor_exposure() =>
        ForAll(p =>
        {
            var steady = Hjb.SolveSteadyState(p.Model, p.Gamma, Constraint.MarketNeutral);
            foreach (
                var policy in new[]
                {
                    steady.MyopicPolicy,
                    steady.Policy,
                    Hjb.SolveFiniteHorizon(p.Model, p.Gamma, 0.1, Constraint.MarketNeutral).Policy,
                }
            )
            {
                var weights = policy.Weights(0.03, p.Spreads);
                Assert.That(
                    p.Model.Beta.EnumerateColumns().Select(beta => Math.Abs(beta * weights)),
                    Has.All.LessThanOrEqualTo(1e-10 * weights.L1Norm())
                );
            }
        });

    [Test]
    public void Neutrality_never_adds_value() =>
        ForAll(p =>
        {
            // The exponent is compared, as the value itself can leave the range of a double. With γ < 0, a lower
            // exponent is better.
            double Exponent(Constraint constraint)
            {
                var start = Hjb.SolveFiniteHorizon(p.Model, p.Gamma, 0.25, constraint).At(0);
                return start.A + (start.B * p.Spreads) + (p.Spreads * (start.C * p.Spreads));
            }

            var free = Exponent(Constraint.None);
            Assert.That(
                Exponent(Constraint.MarketNeutral),
                Is.GreaterThanOrEqualTo(free - (p.Tolerance * Math.Abs(free)))
            );
            var (growth, neutral) = (
                Hjb.SolveSteadyState(p.Model, p.Gamma).GrowthRate,
                Hjb.SolveSteadyState(p.Model, p.Gamma, Constraint.MarketNeutral).GrowthRate
            );
            Assert.That(neutral, Is.InRange(p.Model.Rate, growth * (1 + p.Tolerance)));
        });

    [Test]
    public void Permuting_the_stocks_permutes_the_answer() =>
        ForAll(p =>
        {
            var (order, model) = (Enumerable.Range(0, p.D).ToArray(), p.Model);
            new System.Random(p.Seed).Shuffle(order);
            var s = Matrix<double>.Build.Dense(p.D, p.D, (i, j) => order[i] == j ? 1 : 0);
            Matrix<double> Both(Matrix<double> matrix) => s * matrix * s.Transpose();
            var beta = Matrix<double>.Build.Dense(p.D, p.M, (i, j) => model.Beta[order[i], j]);
            var permuted = new SpreadModel(
                Both(model.Sigma1),
                Both(model.Sigma2),
                Both(model.Sigma3),
                beta,
                s * model.Delta,
                s * model.Theta,
                s * model.Mu,
                model.Rate
            );

            AssertClose(
                Hjb.SolveSteadyState(permuted, p.Gamma, p.Constraint).Policy.Weights(s * p.Spreads),
                s * p.Steady.Policy.Weights(p.Spreads),
                p.Tolerance
            );
            HjbSnapshot first = Hjb.SolveFiniteHorizon(model, p.Gamma, 0.05, p.Constraint).At(0.01),
                second = Hjb.SolveFiniteHorizon(permuted, p.Gamma, 0.05, p.Constraint).At(0.01);
            AssertClose(second.C, Both(first.C), p.Tolerance);
            AssertClose(second.B, s * first.B, p.Tolerance);
            Assert.That(second.A, Is.EqualTo(first.A).Within(100 * p.Tolerance).Percent);
        });

    private static void ForAll(Action<Problem> property) =>
        Prop.ForAll(Problems.ToArbitrary(), property)
            .Check(Config.QuickThrowOnFailure.WithMaxTest(120).WithReplay(20, 21).WithQuietOnSuccess(true));

    private static IEnumerable<double> Spectrum(Matrix<double> matrix) =>
        ((matrix + matrix.Transpose()) / 2).Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real);

    private sealed record Problem(int Seed, int D, int M, Quirks Quirks, double Gamma, Constraint Constraint)
    {
        internal SpreadModel Model { get; } = RandomModels.Draw(Seed, D, M, Quirks);

        internal double Tolerance => Quirks.HasFlag(Quirks.IllConditioned) ? 1e-5 : 1e-9;

        internal Textbook Textbook => new(Model, Gamma, Constraint);

        internal SteadyStateSolution Steady => Hjb.SolveSteadyState(Model, Gamma, Constraint);

        internal Vector<double> Spreads => RandomModels.Spreads(Seed, D);

        /// <summary>Over a horizon so long that half of it reaches the steady state.</summary>
        internal FiniteHorizonSolution Solve() =>
            Hjb.SolveFiniteHorizon(
                Model,
                Gamma,
                80 / Hjb.AnalyzeStability(Model, Gamma, Constraint).ConvergenceRate!.Value,
                Constraint
            );
    }
}

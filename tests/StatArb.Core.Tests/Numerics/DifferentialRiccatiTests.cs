using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using static StatArb.Core.Tests.Numerics.RiccatiProblem;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Numerics;

public class DifferentialRiccatiTests
{
    private static IEnumerable<TestCaseData> ClosedForms()
    {
        static TestCaseData Case(
            string name,
            double a,
            double g,
            double q,
            double initial,
            double horizon,
            Func<double, double> x
        ) => new TestCaseData(a, g, q, initial, horizon, x).SetArgDisplayNames(name);

        yield return Case("tanh", 0, 1, 1, 0, 1e9, Math.Tanh);
        yield return Case("stiff tanh", 0, 1e7, 1e7, 0, 100, t => Math.Tanh(1e7 * t));
        yield return Case("tan", 0, -1, 1, 0, 1.57, Math.Tan);
        yield return Case("line", 0, 0, 2, -1, 1e6, t => (2 * t) - 1);
        yield return Case("decay", -1, 0, 0, 3, 100, t => 3 * Math.Exp(-2 * t));
        yield return Case("growth", 1, 0, 0, 3, 100, t => 3 * Math.Exp(2 * t));
        yield return Case("huge start", 0, 1, 0, 1e15, 1e3, t => 1 / (t + 1e-15));
        yield return Case("logistic", 1, 1, 0, 1e-12, 1e4, t => 2 / (1 + ((2e12 - 1) * Math.Exp(-2 * t))));
        yield return Case("unstable rest", 1, 1, 0, 0, 1e9, _ => 0);
        yield return Case("cot, which from 0 would blow up sooner", 0, 1, -1, 1 / Math.Tan(0.1), 3, t =>
            1 / Math.Tan(t + 0.1)
        );
    }

    [TestCaseSource(nameof(ClosedForms))]
    public void One_dimension_follows_its_closed_form(
        double a,
        double g,
        double q,
        double initial,
        double horizon,
        Func<double, double> x
    )
    {
        var path = Riccati.SolveDifferential(Rows([a]), Rows([g]), Rows([q]), Rows([initial]), horizon);
        foreach (var share in new[] { 0, 1e-9, 1.3e-3, 0.37, 1 })
        {
            Assert.That(path.At(share * horizon)[0, 0], Is.EqualTo(x(share * horizon)).Within(1e-9).Percent);
        }
    }

    [Test]
    public void Agrees_with_Runge_Kutta_until_it_blows_up([Values(-1, 0, 1)] int signOfG, [Range(1, 8)] int seed)
    {
        var (random, n) = (new Random(seed), 2 + (seed % 4));
        var root = Gaussian(n, n - 1, random);
        var g = signOfG == 0 ? Symmetric(Gaussian(n, n, random)) : signOfG * root * root.Transpose();
        var (problem, x) = (
            new RiccatiProblem(Gaussian(n, n, random), g, Symmetric(Gaussian(n, n, random))),
            Symmetric(Gaussian(n, n, random))
        );
        var (initial, time) = (x, 0.0);
        while (time < 2 && x.FrobeniusNorm() < 1e8)
        {
            var h = Math.Min(2 - time, 0.01 / (5 + (g * x).FrobeniusNorm()));
            var k1 = problem.Slope(x);
            var k2 = problem.Slope(x + (h / 2 * k1));
            var k3 = problem.Slope(x + (h / 2 * k2));
            (x, time) = (Symmetric(x + (h / 6 * (k1 + (2 * (k2 + k3)) + problem.Slope(x + (h * k3))))), time + h);
        }

        RiccatiPath Solve() => Riccati.SolveDifferential(problem.A, g, problem.Q, initial, 2);
        if (time < 2)
        {
            Assert.That(Assert.Throws<NoSolutionException>(() => Solve())!.BlowUpTime, Is.EqualTo(time).Within(1e-5));
        }
        else
        {
            AssertClose(Solve().At(2), x, 1e-8);
        }
    }

    [Test]
    public void Two_poles_at_one_time_do_not_hide_each_other(
        [Values(-1, 1)] double sign,
        [Values(1.6, 3.2, 1e6)] double horizon
    )
    {
        // Each diagonal entry is ±tan t, so no determinant changes sign at π/2, and X is back at 0 at π.
        var error = Assert.Throws<NoSolutionException>(() =>
            Riccati.SolveDifferential(
                Rows([0, 0], [0, 0]),
                Rows([-1, 0], [0, sign]),
                Rows([1, 0], [0, -sign]),
                Rows([0, 0], [0, 0]),
                horizon
            )
        )!;
        Assert.That(error.Kind, Is.EqualTo(NoSolutionKind.BlowUp));
        Assert.That(error.BlowUpTime, Is.EqualTo(Math.PI / 2).Within(1e-12));
    }

    [Test]
    public void Settles_on_the_stabilising_root(
        [Values(0, 0.02)] double disturbance,
        [Values(0, 1)] double weight,
        [Range(1, 3)] int seed
    )
    {
        // A disturbance makes G indefinite, as in H∞ control. Without a weight, Q sees none of A's unstable modes.
        var (random, identity) = (new Random(seed), Matrix<double>.Build.DenseIdentity(6));
        Matrix<double> a = Gaussian(6, 6, random),
            axes = Gaussian(6, 6, random).QR().Q;
        var g = axes * Matrix<double>.Build.DenseOfDiagonalArray([1, 2, 3, 1, 2, -disturbance / 10]) * axes.Transpose();
        var path = Riccati.SolveDifferential(a, g, weight * identity, identity, 1e7);
        AssertClose(path.At(1e7), Riccati.SolveContinuous(a, g, weight * identity).X, 1e-11);
    }

    [Test]
    public void Overflow_is_not_taken_for_a_pole() =>
        Assert.That(
            Assert
                .Throws<NoSolutionException>(() =>
                    Riccati.SolveDifferential(Rows([1]), Rows([0]), Rows([-1]), Rows([1]), 1000)
                )!
                .Kind,
            Is.EqualTo(NoSolutionKind.IllConditioned)
        );
}

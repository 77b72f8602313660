using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using static StatArb.Core.Tests.Numerics.RiccatiProblem;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Numerics;

public class RiccatiTests
{
    private static readonly Matrix<double> Identity = Matrix<double>.Build.DenseIdentity(2);

    [TestCase(1, 0, 1, NoSolutionKind.NotStabilizable)]
    [TestCase(-1, 1, -2, NoSolutionKind.StabilityBoundary)]
    [TestCase(0, 1, 0, NoSolutionKind.StabilityBoundary)]
    [TestCase(-1, 1, -1, NoSolutionKind.StabilityBoundary)]
    [TestCase(0, 0, 0, NoSolutionKind.NotStabilizable)]
    public void Says_why_there_is_no_stabilising_root(double a, double g, double q, NoSolutionKind kind)
    {
        var error = Assert.Throws<NoSolutionException>(() => Riccati.SolveContinuous(Rows([a]), Rows([g]), Rows([q])))!;
        Assert.That(error.Kind, Is.EqualTo(kind));
        Assert.That(error.Message, Does.Contain("no stabilising solution"));
    }

    [TestCase(1, 1, 0, 2)]
    [TestCase(-1, 1, 0, 0)]
    [TestCase(1, -1, 0, -2)]
    [TestCase(0, 1e-150, 1e150, 1e150)]
    [TestCase(1e200, 1e200, 3e200, 3)]
    [TestCase(1e-200, 1e-200, 3e-200, 3)]
    [TestCase(-1e8, 1, 1, 5e-9)]
    public void Takes_the_stabilising_root_of_a_quadratic(double a, double g, double q, double x) =>
        Assert.That(
            Riccati.SolveContinuous(Rows([a]), Rows([g]), Rows([q])).X[0, 0],
            Is.EqualTo(x).Within(1e-12).Percent
        );

    [Test]
    public void Asymmetry_from_rounding_is_accepted([Values(1, 1e8)] double scale)
    {
        var q = scale * Rows([2, 1], [1 + 4e-16, 2]);
        AssertClose(Riccati.SolveContinuous(-Identity, 0 * Identity, q).X, q / 2, 1e-15);
    }

    [Test]
    public void Real_asymmetry_is_refused() =>
        Assert.That(
            () => Riccati.SolveContinuous(-Identity, 0 * Identity, Rows([2, 1], [0, 2])),
            Throws.ArgumentException.With.Message.StartsWith("q must be symmetric")
        );

    [Test]
    public void An_entry_that_is_not_finite_is_named([Values(double.NaN, double.NegativeInfinity)] double value)
    {
        var bad = Rows([1, 0], [value, 1]);
        void Refused(Action solve, string name) =>
            Assert.That(solve, Throws.ArgumentException.With.Message.StartsWith($"{name}[1, 0] must be a finite"));
        Refused(() => Riccati.SolveContinuous(bad, Identity, Identity), "a");
        Refused(() => Riccati.SolveContinuous(Identity, bad, Identity), "g");
        Refused(() => Riccati.SolveContinuous(Identity, Identity, bad), "q");
        Refused(() => Riccati.SolveDifferential(Identity, Identity, Identity, bad, 1), "initial");
        Refused(() => Lyapunov.SolveContinuous(bad, Identity), "a");
        Refused(() => Lyapunov.SolveContinuous(Identity, bad), "q");
    }

    [Test]
    public void A_wrong_size_is_named()
    {
        Assert.That(
            () => Riccati.SolveContinuous(Rows([1, 2]), Identity, Identity),
            Throws.ArgumentException.With.Message.StartsWith("a must be 1×1, but is 1×2")
        );
        Assert.That(
            () => Riccati.SolveContinuous(Identity, Rows([1]), Identity),
            Throws.ArgumentException.With.Message.StartsWith("g must be 2×2, but is 1×1")
        );
    }

    [Test]
    public void Recovers_a_planted_root_whatever_the_signs_of_G_and_Q([Values(1, 2, 3, 7, 16, 17, 40)] int n)
    {
        var random = new Random(n);
        for (var trial = 0; trial < (n < 10 ? 40 : 3); trial++)
        {
            var loop = Gaussian(n, n, random);
            loop -= (loop.Evd().EigenValues.Max(value => value.Real) + 0.1) * Matrix<double>.Build.DenseIdentity(n);
            Matrix<double> x = Symmetric(Gaussian(n, n, random)),
                g = Symmetric(Gaussian(n, n, random)),
                a = loop + (g * x);
            var solution = new RiccatiProblem(a, g, Symmetric((x * g * x) - (2 * x * a))).AssertSolved();
            AssertClose(solution.X, x, 1e-9);
            Assert.That(solution.ClosedLoopEigenvalues, Has.Count.EqualTo(n));
            Assert.That(solution.ClosedLoopEigenvalues[0].Real, Is.EqualTo(-0.1).Within(1e-7));
        }
    }

    [Test]
    public void Solves_exactly_those_random_problems_whose_Hamiltonian_avoids_the_axis()
    {
        var (random, solved, refused) = (new Random(1), 0, 0);
        for (var trial = 0; trial < 300; trial++)
        {
            var n = 1 + (trial % 5);
            var problem = new RiccatiProblem(
                Gaussian(n, n, random),
                Symmetric(Gaussian(n, n, random)),
                Symmetric(Gaussian(n, n, random))
            );
            var hamiltonian = Matrix<double>.Build.DenseOfMatrixArray(
                new[,]
                {
                    { problem.A, -problem.G },
                    { -problem.Q, -problem.A.Transpose() },
                }
            );
            if (hamiltonian.Evd().EigenValues.Min(value => Math.Abs(value.Real)) > 1e-6)
            {
                Assert.That(
                    (problem.A - (problem.G * problem.AssertSolved().X)).Evd().EigenValues.Max(value => value.Real),
                    Is.Negative
                );
                solved++;
            }
            else
            {
                Assert.That(
                    Assert.Throws<NoSolutionException>(() => problem.Solve())!.Kind,
                    Is.EqualTo(NoSolutionKind.StabilityBoundary)
                );
                refused++;
            }
        }

        Assert.That(Math.Min(solved, refused), Is.GreaterThan(50));
    }

    [Test]
    public void A_long_chain_of_integrators_gets_Butterworth_poles_in_any_axes_and_units([Range(1, 12)] int seed)
    {
        // X reaches 1e9. The gain on the first state is exactly 1, and the closed loop's poles lie evenly on the unit
        // circle.
        const int N = 21;
        var (random, build) = (new Random(seed), Matrix<double>.Build);
        var chain = new RiccatiProblem(
            build.Dense(N, N, (i, j) => j == i + 1 ? 1 : 0),
            build.DenseDiagonal(N, N, i => i == N - 1 ? 1 : 0),
            build.DenseDiagonal(N, N, i => i == 0 ? 1 : 0)
        );
        var t =
            seed % 2 == 0
                ? Gaussian(N, N, random).QR().Q
                : build.DenseDiagonal(N, N, _ => Math.Pow(10, (12 * random.NextDouble()) - 6));
        var back = t.Inverse();
        var solution = chain.Transform(t, back).AssertSolved();
        Assert.That((back.Transpose() * solution.X * back)[0, N - 1], Is.EqualTo(1).Within(1e-4));
        Assert.That(solution.ClosedLoopEigenvalues[0].Real, Is.EqualTo(-Math.Sin(Math.PI / (2 * N))).Within(1e-4));
    }

    [Test]
    public void A_hidden_mode_is_refused_in_any_axes([Values(0.5, 0)] double mode, [Range(1, 10)] int seed)
    {
        // The last state is beyond G's reach, and does not decay.
        var problem = new RiccatiProblem(
            Rows([-1, 2, 1], [1, 3, 1], [0, 0, mode]),
            Rows([2, 1, 0], [1, 1, 0], [0, 0, 0]),
            Matrix<double>.Build.DenseIdentity(3)
        );
        var axes = Gaussian(3, 3, new Random(seed)).QR().Q;
        var error = Assert.Throws<NoSolutionException>(() => problem.Transform(axes, axes.Transpose()).Solve())!;
        Assert.That(error.Kind, Is.AnyOf(NoSolutionKind.NotStabilizable, NoSolutionKind.StabilityBoundary));
    }

    [Test]
    public void An_unstable_mode_that_Q_does_not_see_is_mirrored([Range(1, 5)] int seed)
    {
        var axes = Gaussian(2, 2, new Random(seed)).QR().Q;
        var solution = new RiccatiProblem(Rows([3, 0], [0, 0]), Identity, Rows([0, 0], [0, 4]))
            .Transform(axes, axes.Transpose())
            .AssertSolved();
        AssertClose(solution.X, axes.Transpose() * Rows([6, 0], [0, 2]) * axes, 1e-14);
    }
}

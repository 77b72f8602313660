using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Numerics;

public class LyapunovTests
{
    [Test]
    public void Agrees_with_the_Kronecker_system([Values(1, 2, 3, 8, 13)] int n)
    {
        var random = new Random(n);
        Matrix<double> a = Gaussian(n, n, random),
            q = RiccatiProblem.Symmetric(Gaussian(n, n, random)),
            identity = Matrix<double>.Build.DenseIdentity(n);
        var stacked = (identity.KroneckerProduct(a) + a.KroneckerProduct(identity))
            .Transpose()
            .Solve(-Vec(q.ToColumnMajorArray()));
        var solution = Lyapunov.SolveContinuous(a, q);
        AssertClose(solution.X, Matrix<double>.Build.Dense(n, n, [.. stacked]), 1e-11);
        Assert.That(solution.Residual, Is.LessThan(1e-15));
    }

    [Test]
    public void A_Jordan_block_has_its_closed_form([Values(1, 1e12)] double coupling) =>
        AssertClose(
            Lyapunov.SolveContinuous(Rows([-1, coupling], [0, -1]), Rows([4, 0], [0, 0])).X,
            Rows([2, coupling], [coupling, coupling * coupling]),
            1e-15
        );

    [Test]
    public void Eigenvalues_that_sum_to_zero_are_refused()
    {
        foreach (
            var a in new[] { Rows([0, 1], [-1, 0]), Rows([1, 2], [3, -1]), Rows([0, 0], [0, -1]), Rows([0, 0], [0, 0]) }
        )
        {
            var error = Assert.Throws<NoSolutionException>(() => Lyapunov.SolveContinuous(a, Rows([1, 0], [0, 1])))!;
            Assert.That(error.Kind, Is.EqualTo(NoSolutionKind.Singular));
        }
    }
}

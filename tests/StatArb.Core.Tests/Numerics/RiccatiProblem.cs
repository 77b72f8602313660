using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;

namespace StatArb.Core.Tests.Numerics;

/// <summary>AᵀX + XA − XGX + Q = 0, with its answer where that is known.</summary>
internal sealed record RiccatiProblem(Matrix<double> A, Matrix<double> G, Matrix<double> Q, Matrix<double>? X = null)
{
    public static Matrix<double> Symmetric(Matrix<double> matrix) => (matrix + matrix.Transpose()) / 2;

    public RiccatiSolution Solve() => Riccati.SolveContinuous(A, G, Q);

    public Matrix<double> Slope(Matrix<double> x) => A.TransposeThisAndMultiply(x) + (x * A) - (x * G * x) + Q;

    /// <summary>The problem whose answer is TᵀXT.</summary>
    public RiccatiProblem Transform(Matrix<double> t, Matrix<double> inverse) =>
        new(inverse * A * t, Symmetric(inverse * G * inverse.Transpose()), Symmetric(t.Transpose() * Q * t));

    /// <summary>Solves, and checks the residual with Math.NET's arithmetic.</summary>
    public RiccatiSolution AssertSolved()
    {
        var solution = Solve();
        var (x, size) = (solution.X, solution.X.FrobeniusNorm());
        var scale = (2 * A.FrobeniusNorm() * size) + (G.FrobeniusNorm() * size * size) + Q.FrobeniusNorm();
        Assert.That(Slope(x).FrobeniusNorm(), Is.LessThanOrEqualTo(1e-13 * scale));
        Assert.That(solution.Residual, Is.LessThanOrEqualTo(1e-13));
        Assert.That(solution.ClosedLoopEigenvalues[0].Real, Is.Negative);
        Assert.That(x, Is.EqualTo(x.Transpose()));
        return solution;
    }
}

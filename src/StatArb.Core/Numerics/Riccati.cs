using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics.Equations;

namespace StatArb.Core.Numerics;

/// <summary>Matrix Riccati equations in continuous time. G and Q must be symmetric, but need not be definite.</summary>
/// <remarks>
/// For a regulator with input matrix B and input weight R, G = BR⁻¹Bᵀ and the optimal input is −R⁻¹BᵀXx.
/// </remarks>
public static class Riccati
{
    /// <summary>
    /// Solves AᵀX + XA − XGX + Q = 0 for the one symmetric X that gives every eigenvalue of A − GX a negative real
    /// part.
    /// </summary>
    /// <param name="a">A, n×n.</param>
    /// <param name="g">G, n×n and symmetric.</param>
    /// <param name="q">Q, n×n and symmetric.</param>
    /// <exception cref="ArgumentException">
    /// A size is wrong, an entry is not finite, or G or Q is not symmetric.
    /// </exception>
    /// <exception cref="NoSolutionException">
    /// There is no stabilising solution, or none can be verified. No other root is ever returned.
    /// </exception>
    public static RiccatiSolution SolveContinuous(Matrix<double> a, Matrix<double> g, Matrix<double> q)
    {
        var equation = Read(a, g, q);
        return new(equation, StabilizingRoot.Find(equation));
    }

    /// <summary>
    /// Solves dX/dt = AᵀX + XA − XGX + Q forward from X(0). The flow is exact, so stiffness does no harm, and where X
    /// settles the cost is logarithmic in the horizon. For a regulator, t is the time still to go and X(0) is the
    /// terminal weight.
    /// </summary>
    /// <param name="a">A, n×n.</param>
    /// <param name="g">G, n×n and symmetric.</param>
    /// <param name="q">Q, n×n and symmetric.</param>
    /// <param name="initial">X(0), n×n and symmetric.</param>
    /// <param name="horizon">The last time wanted, 0 or more.</param>
    /// <exception cref="ArgumentException">
    /// A size is wrong, a value is not finite, a matrix is not symmetric or the horizon is negative.
    /// </exception>
    /// <exception cref="NoSolutionException">
    /// X blows up by the horizon, at <see cref="NoSolutionException.BlowUpTime"/>, or cannot be followed that far in
    /// double precision.
    /// </exception>
    public static RiccatiPath SolveDifferential(
        Matrix<double> a,
        Matrix<double> g,
        Matrix<double> q,
        Matrix<double> initial,
        double horizon
    )
    {
        var equation = Read(a, g, q);
        var start = Guard.CopySymmetric(initial, equation.Size);
        Guard.NotNegative(horizon);
        return new(new RiccatiFlow(equation, start, horizon, RiccatiFlow.Classify(equation, start)));
    }

    /// <summary>A copy of a caller's A, which must be square and not empty.</summary>
    internal static Dense ReadSquare(Matrix<double> a)
    {
        ArgumentNullException.ThrowIfNull(a);
        if (a.RowCount == 0)
        {
            throw new ArgumentException("a must have at least one row.", nameof(a));
        }

        return Guard.Copy(a, a.RowCount, a.RowCount);
    }

    private static RiccatiEquation Read(Matrix<double> a, Matrix<double> g, Matrix<double> q) =>
        new(ReadSquare(a), Guard.CopySymmetric(g, a.RowCount), Guard.CopySymmetric(q, a.RowCount));
}

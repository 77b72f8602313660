using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics.Equations;

namespace StatArb.Core.Numerics;

/// <summary>The Lyapunov equation in continuous time.</summary>
public static class Lyapunov
{
    private const int MaxRefinements = 20;

    /// <summary>
    /// Solves AᵀX + XA + Q = 0. A need not be stable; where it is, X = ∫ exp(Aᵀt) Q exp(At) dt from 0 to ∞.
    /// </summary>
    /// <param name="a">A, n×n.</param>
    /// <param name="q">Q, n×n and symmetric.</param>
    /// <exception cref="ArgumentException">A size is wrong, an entry is not finite, or Q is not symmetric.</exception>
    /// <exception cref="NoSolutionException">
    /// Two eigenvalues of A sum to zero, or so nearly that X cannot be computed.
    /// </exception>
    public static LyapunovSolution SolveContinuous(Matrix<double> a, Matrix<double> q)
    {
        var dynamics = Riccati.ReadSquare(a);
        var n = dynamics.Rows;
        var equation = new RiccatiEquation(dynamics, new(n, n), Guard.CopySymmetric(q, n));
        var modes = new Modes(dynamics);
        var gap = modes.Eigenvalues.Min(first => modes.Eigenvalues.Min(second => Complex.Abs(first + second)));
        if (gap <= 8 * modes.Rounding(dynamics))
        {
            throw new NoSolutionException(
                NoSolutionKind.Singular,
                "The Lyapunov equation has no unique solution: two eigenvalues of A sum to zero, to within rounding."
            );
        }

        var x = modes.SolveLyapunov(equation.Q);
        var previous = double.PositiveInfinity;
        for (var step = 0; step < MaxRefinements; step++)
        {
            var residual = equation.EvaluatePrecisely(x).Residual;
            var correction = modes.SolveLyapunov(residual);
            var change = correction.NormOver(x);
            var relative = equation.Relative(residual, x);
            if (StabilizingRoot.HasConverged(change, previous) && relative <= StabilizingRoot.MaxResidual)
            {
                return new(x, relative);
            }

            x.Add(1, correction);
            previous = change;
        }

        throw new NoSolutionException(
            NoSolutionKind.IllConditioned,
            "The Lyapunov equation is too near a singular one to solve in double precision."
        );
    }
}

using System.Numerics;
using StatArb.Core.Numerics.Kernels;
using static System.FormattableString;

namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// Finds the root of an algebraic Riccati equation for which A − GX is stable. There is at most one, so a candidate is
/// right exactly when its residual is small and its closed loop is stable, and none is returned without both being
/// checked.
/// </summary>
internal static class StabilizingRoot
{
    /// <summary>The largest relative residual that is ever returned.</summary>
    public const double MaxResidual = 1e-13;

    private const int MaxNewtonSteps = 60;
    private const int MaxAttempts = 4;

    /// <exception cref="NoSolutionException">There is no such root, or it cannot be verified.</exception>
    public static Dense Find(RiccatiEquation original)
    {
        var balancing = Balancing.Of(original);
        var x = Doubling.TrySolve(balancing.Equation, out var margin);
        if (x is { } root && AcceptAsItIs(original, balancing, root, margin) is { } accepted)
        {
            return accepted;
        }

        if (Refine(original, balancing, x) is { } refined)
        {
            return refined;
        }

        // Doubling misses the root where Q does not see every unstable mode, and can break down where G or Q is
        // indefinite.
        balancing = balancing.Polish(original);
        var subspace = new StableSubspace(balancing.Equation);
        x = subspace.Root;
        for (var attempt = 1; x is { } estimate; attempt++)
        {
            if (Refine(original, balancing, estimate.Copy()) is { } verified)
            {
                return verified;
            }

            // Where X is huge, an estimate can be too rough to stabilise, as Newton needs. Its error obeys a Riccati
            // equation too.
            var around = balancing.Equation.Around(estimate);
            if (attempt == MaxAttempts || !double.IsFinite(around.Q.Norm()))
            {
                break;
            }

            x = new StableSubspace(around).Root + estimate;
        }

        throw Diagnose(balancing.Equation, subspace);
    }

    /// <summary>
    /// Whether a refinement's relative corrections have fallen to rounding level, or are small and have stopped
    /// falling.
    /// </summary>
    public static bool HasConverged(double change, double previous) =>
        change <= DenseOperations.Epsilon || (change < 1e-8 && change > 0.75 * previous);

    /// <summary>
    /// X in the original units, if its residual is at rounding level and its closed loop is far from the boundary.
    /// </summary>
    private static Dense? AcceptAsItIs(RiccatiEquation original, Balancing balancing, Dense x, double margin)
    {
        var equation = balancing.Equation;
        using var work = new Workspace(1, x.Rows, x.Rows);
        var residual = work[0];
        var terms = equation.Evaluate(x, residual);
        var isAccurate = residual.Norm() <= MaxResidual / 4 * terms;
        var isClearlyStable = margin > 1e-5 * (equation.A.Norm() + (equation.G.Norm() * x.Norm()));
        if (!isAccurate || !isClearlyStable)
        {
            return null;
        }

        var root = balancing.Undo(x.Copy());
        return original.Relative(balancing.Undo(residual), root) <= MaxResidual / 20 ? root : null;
    }

    /// <summary>
    /// Newton's method, on residuals of twice the working precision. Returns X in the original units; null unless it
    /// converges with the closed loop settled inside the left half-plane. Towards a root on the boundary, each step
    /// halves the margin.
    /// </summary>
    private static Dense? Refine(RiccatiEquation original, Balancing balancing, Dense? start)
    {
        if (start is not { } x)
        {
            return null;
        }

        var equation = balancing.Equation;
        var previousChange = double.PositiveInfinity;
        var previousAbscissa = 0.0;
        for (var step = 0; step < MaxNewtonSteps; step++)
        {
            var (residual, loop) = equation.EvaluatePrecisely(x);
            if (!double.IsFinite(residual.Norm()))
            {
                return null;
            }

            var modes = new Modes(loop);
            var sizes = equation.A.Absolute().AddProduct(1, equation.G.Absolute(), x.Absolute());
            var isStable = modes.Abscissa < -modes.Rounding(sizes);
            if (!isStable)
            {
                return null;
            }

            var correction = modes.SolveLyapunov(residual);
            var root = balancing.Undo(x.Copy());
            var change = Math.Max(correction.NormOver(x), balancing.Undo(correction.Copy()).NormOver(root));
            var settled = Math.Abs(modes.Abscissa - previousAbscissa) < -0.1 * modes.Abscissa;
            var isAccurate = original.Relative(balancing.Undo(residual), root) <= MaxResidual / 2;
            if (HasConverged(change, previousChange) && settled && isAccurate)
            {
                return StaysStable(equation, x, loop) ? root : null;
            }

            x.Add(1, correction);
            previousChange = change;
            previousAbscissa = modes.Abscissa;
        }

        return null;
    }

    /// <summary>
    /// Whether A − GX is still stable with four times the rounding of plain arithmetic, either way. A caller forms it
    /// so, and where X is huge its eigenvalues can move far more than <see cref="Modes.Rounding"/> allows for.
    /// </summary>
    private static bool StaysStable(RiccatiEquation equation, Dense x, Dense loop)
    {
        var error = 4 * (equation.ClosedLoop(x) - loop);
        return new Modes(loop + error).Abscissa < 0 && new Modes(loop - error).Abscissa < 0;
    }

    private static NoSolutionException Diagnose(RiccatiEquation equation, StableSubspace subspace)
    {
        const string None = "The Riccati equation has no stabilising solution";
        var fixedModes = Controllability.FixedModes(equation.A, equation.G, 1e-14);
        if (fixedModes.Length > 0 && fixedModes[0].Real >= -DenseOperations.Epsilon * equation.A.Norm())
        {
            return new(
                NoSolutionKind.NotStabilizable,
                $"{None}: A has the eigenvalue {Format(fixedModes[0])}, which is not stable and which G cannot move."
            );
        }

        if (subspace.TouchesAxis)
        {
            return new(
                NoSolutionKind.StabilityBoundary,
                $"{None}: its Hamiltonian has the eigenvalue {Format(subspace.NearestToAxis)}, "
                    + "on the stability boundary to within rounding."
            );
        }

        if (subspace.IsVertical)
        {
            return new(
                NoSolutionKind.NotStabilizable,
                $"{None}: to within rounding, the X that makes A − GX stable is infinite."
            );
        }

        return new(
            NoSolutionKind.IllConditioned,
            "The Riccati equation is too ill-conditioned to verify a stabilising solution in double precision."
        );
    }

    // Adding 0 takes the sign off a negative zero.
    private static string Format(Complex value) =>
        value.Imaginary == 0
            ? Invariant($"{value.Real + 0:G4}")
            : Invariant($"{value.Real + 0:G4} ± {Math.Abs(value.Imaginary):G4}i");
}

using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;
using static System.FormattableString;

namespace StatArb.Core.Models;

/// <summary>Decides whether finite parts of matching sizes make a valid <see cref="SpreadModel"/>.</summary>
internal static class ModelChecks
{
    // A singular joint covariance, scaled to a unit diagonal, may have eigenvalues this far below zero from rounding.
    private const double JointTolerance = 1e-10;

    /// <exception cref="ArgumentException">The parts are no valid model.</exception>
    public static void Require(ModelParts parts)
    {
        if (FindFault(parts) is { } fault)
        {
            throw new ArgumentException(fault.Message, fault.Parameter);
        }
    }

    public static Fault? FindFault(ModelParts parts)
    {
        var d = parts.Delta.Length;
        if (d == 0)
        {
            return new("delta", "A model needs at least one stock, but delta is empty.");
        }

        var slow = Array.FindIndex(parts.Delta, speed => speed <= 0);
        if (slow >= 0)
        {
            return new("delta", Invariant($"delta[{slow}] must be above 0, but is {parts.Delta[slow]}."));
        }

        if (!Cholesky.TryFactor(parts.Sigma1.Copy()))
        {
            return NotPositive("sigma1", "portfolio of the stocks");
        }

        if (!Cholesky.TryFactor(parts.Sigma3.Copy()))
        {
            return NotPositive("sigma3", "combination of the spreads");
        }

        // The factorisation reads only the upper triangle.
        var joint = new Dense(2 * d, 2 * d);
        parts.Sigma1.CopyTo(joint.Slice(0, d, 0, d));
        parts.Sigma2.CopyTo(joint.Slice(0, d, d, d));
        parts.Sigma3.CopyTo(joint.Slice(d, d, d, d));
        if (!IsPositiveDefinite(joint, JointTolerance))
        {
            return new(
                "sigma2",
                "[[Σ1, Σ2], [Σ2ᵀ, Σ3]] must be positive semi-definite, "
                    + "but sigma2 implies a correlation beyond ±1 between stocks and spreads."
            );
        }

        return null;
    }

    /// <summary>
    /// Whether the matrix is positive definite once its diagonal has grown by the fraction <paramref name="slack"/>.
    /// </summary>
    public static bool IsPositiveDefinite(Dense matrix, double slack)
    {
        var copy = matrix.Copy();
        for (var i = 0; i < copy.Rows; i++)
        {
            copy[i, i] *= 1 + slack;
        }

        return Cholesky.TryFactor(copy);
    }

    private static Fault NotPositive(string parameter, string mix) =>
        new(parameter, $"{parameter} must be positive definite, but some {mix} has no variance, or a negative one.");

    public sealed record Fault(string Parameter, string Message);
}

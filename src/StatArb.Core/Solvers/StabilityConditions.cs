using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Equations;

namespace StatArb.Core.Solvers;

/// <summary>
/// The questions of sign and rank in a <see cref="StabilityReport"/>, each decided on orthogonal factorisations.
/// </summary>
internal static class StabilityConditions
{
    // A sine between subspaces, or a relative gap between speeds, that is smaller than this counts as 0.
    private const double Tolerance = 1e-12;

    public static Definiteness Signs(Dense symmetric)
    {
        var values = new Modes(symmetric).Eigenvalues;
        var top = values[0].Real;
        var bottom = values[^1].Real;
        if (top == 0 && bottom == 0)
        {
            return Definiteness.Zero;
        }

        // The other end of the spectrum, as a share of the end that is further from 0.
        var isPositive = top >= -bottom;
        var ratio = isPositive ? bottom / top : top / bottom;

        // A solver's rounding is larger than a product's, so an eigenvalue needs more to show a second sign than to
        // confirm the first.
        return ratio switch
        {
            > 1e-14 => isPositive ? Definiteness.PositiveDefinite : Definiteness.NegativeDefinite,
            > -1e-9 => isPositive ? Definiteness.PositiveSemidefinite : Definiteness.NegativeSemidefinite,
            _ => Definiteness.Indefinite,
        };
    }

    /// <summary>
    /// The eigenvalues of A that P does not see, where the orthonormal rows of N span the range of γM.
    /// </summary>
    /// <remarks>
    /// A acts as −δ on P's null space, so Hautus's test needs no computed eigenvector: a mode is hidden exactly when a
    /// mix of stocks with one speed is orthogonal to every row of N.
    /// </remarks>
    public static List<double> UnobservableModes(double[] delta, Dense allowed)
    {
        var modes = new List<double>();
        var order = Enumerable.Range(0, delta.Length).OrderBy(i => delta[i]).ToArray();
        var first = 0;
        while (first < order.Length)
        {
            // The stocks from first up to end share one speed.
            var speed = delta[order[first]];
            var end = first + 1;
            while (end < order.Length && delta[order[end]] - speed <= Tolerance * speed)
            {
                end++;
            }

            var seen = Subspace.OfRows(allowed.SelectColumns(order.AsSpan(first..end)), Tolerance).Dimension;
            modes.AddRange(Enumerable.Repeat(-speed, end - first - seen));
            first = end;
        }

        return modes;
    }

    /// <summary>rank((I − ββ⁺)δβ): the number of directions in β's span that δ turns out of it.</summary>
    public static int CouplingRank(double[] delta, Subspace beta)
    {
        var outside = 1 / delta.Max() * beta.Complement.Copy().Scale([], delta);
        return Subspace.OfRows(outside * beta.Basis.Transpose(), Tolerance).Dimension;
    }
}

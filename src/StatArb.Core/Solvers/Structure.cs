using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Equations;

namespace StatArb.Core.Solvers;

/// <summary>
/// The questions of sign and rank in a <see cref="StabilityReport"/>, each decided on orthogonal factorisations.
/// </summary>
internal static class Structure
{
    // A sine between subspaces, or a relative gap between speeds, that is smaller than this counts as 0.
    private const double Tolerance = 1e-12;

    public static Definiteness Classify(Dense symmetric)
    {
        var values = new Modes(symmetric).Eigenvalues;
        var (top, bottom) = (values[0].Real, values[^1].Real);
        var positive = top >= -bottom;

        // A solver's rounding is larger than a product's, so an eigenvalue needs more to show a second sign than to
        // confirm the first.
        return (positive ? bottom / top : top / bottom) switch
        {
            _ when top == 0 && bottom == 0 => Definiteness.Zero,
            > 1e-14 => positive ? Definiteness.PositiveDefinite : Definiteness.NegativeDefinite,
            > -1e-9 => positive ? Definiteness.PositiveSemidefinite : Definiteness.NegativeSemidefinite,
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
        for (int first = 0, end = 1; first < order.Length; first = end++)
        {
            var speed = delta[order[first]];
            while (end < order.Length && delta[order[end]] - speed <= Tolerance * speed)
            {
                end++;
            }

            var seen = Subspace.OfRows(allowed.SelectColumns(order.AsSpan(first..end)), Tolerance).Dimension;
            modes.AddRange(Enumerable.Repeat(-speed, end - first - seen));
        }

        return modes;
    }

    /// <summary>rank((I − ββ⁺)δβ): the number of directions in β's span that δ turns out of it.</summary>
    public static int CouplingRank(double[] delta, Subspace beta) =>
        Subspace
            .OfRows(1 / delta.Max() * beta.Complement.Copy().Scale([], delta) * beta.Basis.Transpose(), Tolerance)
            .Dimension;
}

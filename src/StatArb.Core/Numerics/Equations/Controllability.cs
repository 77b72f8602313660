using System.Numerics;

namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// The orthogonal staircase reduction of a pair (A, B). It finds the controllable subspace one block at a time and
/// never forms a power of A, whose columns would soon be parallel to working precision.
/// </summary>
internal static class Controllability
{
    /// <summary>The eigenvalues of A that no feedback through the columns of B can move, least stable first.</summary>
    /// <remarks>A coupling below the share <paramref name="tolerance"/> of its matrix's norm counts as none.</remarks>
    public static Complex[] FixedModes(Dense a, Dense b, double tolerance)
    {
        var inputs = b.Transpose();
        var norm = b.Norm();
        var normOfA = a.Norm();
        while (a.Rows > 0)
        {
            var scale = double.IsNormal(norm) ? 1 / norm : 0;
            var reached = Subspace.OfRows(scale * inputs, tolerance);
            if (reached.Dimension == 0)
            {
                return new Modes(a).Eigenvalues;
            }

            // The directions just reached drive the rest through A, as the inputs drove them.
            var rows = reached.Complement * a;
            a = rows * reached.Complement.Transpose();
            inputs = reached.Basis * rows.Transpose();
            norm = normOfA;
        }

        return [];
    }
}

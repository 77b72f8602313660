using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// The structure-preserving doubling algorithm. A Cayley transform turns the algebraic Riccati equation into a
/// <see cref="RiccatiMap"/> whose attracting fixed point is the stabilising root, and k doublings apply it 2ᵏ times.
/// </summary>
internal static class Doubling
{
    private const int MaxSteps = 48;

    /// <summary>
    /// The root, or null where the iteration breaks down or does not converge. It ends only when a power of the
    /// transformed closed loop has a norm below 1, so the closed loop is stable; <paramref name="margin"/> is about its
    /// slowest rate of decay.
    /// </summary>
    public static Dense? TrySolve(RiccatiEquation equation, out double margin)
    {
        using var work = new Workspace(6, equation.Size, equation.Size);
        var map = new RiccatiMap(work[0], work[1], work[2]);
        var next = new RiccatiMap(work[3], work[4], work[5]);
        margin = Shift(equation);
        if (!TryTransform(equation, margin, map))
        {
            return null;
        }

        for (var step = 0; step < MaxSteps; step++)
        {
            var loop = map.Double(next);
            (map, next) = (next, map);
            if (!double.IsFinite(loop))
            {
                break;
            }

            // The error left in H is of the order of ‖E‖².
            if (loop < 1e-3 && map.E.FrobeniusNorm() < 1e-8)
            {
                return map.H.Copy();
            }

            margin /= 2;
        }

        return null;
    }

    /// <summary>
    /// The best shift is the geometric mean of the extreme eigenvalues, a little below their root mean square.
    /// </summary>
    private static double Shift(RiccatiEquation equation)
    {
        var (a, g, q) = equation;
        using var work = new Workspace(1, a.Rows, a.Rows);
        var squares = Math.Abs(a.Inner(work[0].SetTranspose(a)) + g.Inner(q));
        var bound = a.Inner(a) + (g.FrobeniusNorm() * q.FrobeniusNorm());

        // Complex eigenvalues can cancel in the trace of the Hamiltonian's square.
        var sumOfSquares = squares > 1e-4 * bound ? squares : 1e-2 * bound;
        return 0.83 * Math.Sqrt(sumOfSquares / a.Rows);
    }

    /// <summary>
    /// With S = (A − pI)⁻¹ and V = (A − pI + GSᵀQ)⁻¹, the map has E = I + 2pV, G = 2pVGSᵀ and H = 2pSᵀQV.
    /// </summary>
    private static bool TryTransform(RiccatiEquation equation, double shift, RiccatiMap map)
    {
        var (a, g, q) = equation;
        using var work = new Workspace(3, a.Rows, a.Rows);
        var transposed = work[0].SetTranspose(a).AddToDiagonal(-shift);
        if (!GaussJordan.TryInvert(transposed))
        {
            return false;
        }

        var weighted = work[1].SetProduct(transposed, q);
        var v = a.CopyTo(work[2]).AddToDiagonal(-shift).AddProduct(1, g, weighted);
        if (!GaussJordan.TryInvert(v))
        {
            return false;
        }

        map.E.Clear().Add(2 * shift, v).AddToDiagonal(1);
        map.H.SetProduct(weighted, v, 2 * shift).Symmetrize();
        map.G.SetProduct(v, work[1].SetProduct(g, transposed), 2 * shift).Symmetrize();
        return true;
    }
}

using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// The map X ↦ H + EᵀX(I + GX)⁻¹E on symmetric matrices. The exact flow of a Riccati equation over any time has this
/// form, and so has its Cayley transform. E decays where the Hamiltonian's exponential would overflow, so composing
/// maps is stable.
/// </summary>
internal readonly record struct RiccatiMap(Dense E, Dense G, Dense H)
{
    public static RiccatiMap Allocate(int size) => new(new(size, size), new(size, size), new(size, size));

    /// <summary>
    /// Overwrites X with its image, and a small change in X, where given, with the change in the image.
    /// </summary>
    /// <exception cref="NoSolutionException">I + GX is singular.</exception>
    public void Apply(Dense x, Dense? change)
    {
        using var work = new Workspace(2, x.Rows, x.Rows);
        var inverse = work[0].SetProduct(G, x).AddToDiagonal(1);
        if (!GaussJordan.TryInvert(inverse))
        {
            throw DoubledFlows.Overflow();
        }

        var loop = work[1].SetProduct(inverse, E);
        var product = work[0].SetProduct(x, loop);
        H.CopyTo(x).AddTransposeProduct(1, E, product).Symmetrize();
        if (change is { } tangent)
        {
            product.SetProduct(tangent, loop);
            tangent.Clear().AddTransposeProduct(1, loop, product);
        }
    }

    /// <summary>
    /// Writes this map applied twice to <paramref name="twice"/>, which shares no memory with it. Returns the norm of
    /// (I + GH)⁻¹E, the closed loop's transition matrix; infinity where I + GH is singular.
    /// </summary>
    public double Double(RiccatiMap twice)
    {
        using var work = new Workspace(3, E.Rows, E.Rows);
        var inverse = work[0].SetProduct(G, H).AddToDiagonal(1);
        if (!GaussJordan.TryInvert(inverse))
        {
            return double.PositiveInfinity;
        }

        var loop = work[1].SetProduct(inverse, E);
        var norm = loop.FrobeniusNorm();
        twice.E.SetProduct(E, loop);
        H.CopyTo(twice.H).AddTransposeProduct(1, E, work[2].SetProduct(H, loop)).Symmetrize();
        var carried = work[2].SetProduct(E, work[1].SetProduct(inverse, G));
        G.CopyTo(twice.G).AddProduct(1, carried, work[0].SetTranspose(E)).Symmetrize();
        return norm;
    }
}

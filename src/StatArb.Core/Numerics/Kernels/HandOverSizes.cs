namespace StatArb.Core.Numerics.Kernels;

/// <summary>The sizes from which each kind of work goes to a <see cref="NativeProvider"/>.</summary>
/// <param name="Product">The shortest side of a product.</param>
/// <param name="SymmetricProduct">The same for X·Xᵀ, of which our kernels compute half and a provider all.</param>
/// <param name="Cholesky">The order of a Cholesky factorisation.</param>
/// <param name="Inverse">The order of an inverse.</param>
internal sealed record HandOverSizes(int Product, int SymmetricProduct, int Cholesky, int Inverse)
{
    private const int Never = int.MaxValue;

    /// <summary>Where OpenBLAS, copies included, overtakes our kernels in the "providers" benchmark.</summary>
    public static HandOverSizes Measured { get; } =
        new(Product: 512, SymmetricProduct: Never, Cholesky: 1536, Inverse: 768);

    /// <summary>Everything that is not empty.</summary>
    public static HandOverSizes Everything { get; } = new(1, 1, 1, 1);
}

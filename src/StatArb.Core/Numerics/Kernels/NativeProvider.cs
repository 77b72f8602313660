using MathNet.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// Hands large work to the native provider (MKL, OpenBLAS) that the host has given Math.NET. A provider is
/// column-major, so it reads each of our row-major matrices as its transpose.
/// </summary>
internal static class NativeProvider
{
    /// <summary>The <see cref="AppContext"/> switch with which a host keeps all work in our own kernels.</summary>
    public const string DisableSwitch = "StatArb.DisableNativeProvider";

    /// <summary>Only tests and benchmarks set this, to send small work to a provider too.</summary>
    public static HandOverSizes Sizes { get; set; } = HandOverSizes.Measured;

    private static ILinearAlgebraProvider Provider => LinearAlgebraControl.Provider;

    /// <summary>The shortest side decides, since that is how often each copied number is used.</summary>
    public static bool TakesProduct(int rows, int columns, int depth, bool symmetric)
    {
        var shortestSide = Math.Min(depth, Math.Min(rows, columns));
        return shortestSide >= (symmetric ? Sizes.SymmetricProduct : Sizes.Product) && IsOn();
    }

    public static bool TakesCholesky(int order) => order >= Sizes.Cholesky && IsOn();

    public static bool TakesInverse(int order) => order >= Sizes.Inverse && IsOn();

    /// <summary>
    /// C += scale·A·B, with either factor transposed. The provider computes Bᵀ·Aᵀ, which we read as A·B.
    /// </summary>
    public static void AddProduct(Dense c, double scale, Dense a, bool transposeA, Dense b, bool transposeB)
    {
        var product = new double[c.Rows * c.Columns];
        Provider.MatrixMultiplyWithUpdate(
            transposeA: transposeB ? Transpose.Transpose : Transpose.DontTranspose,
            transposeB: transposeA ? Transpose.Transpose : Transpose.DontTranspose,
            alpha: 1,
            a: Pack(b),
            rowsA: b.Columns,
            columnsA: b.Rows,
            b: Pack(a),
            rowsB: a.Columns,
            columnsB: a.Rows,
            beta: 0,
            c: product
        );
        c.Add(scale, ShapedLike(c, product));
    }

    /// <summary>As <see cref="Cholesky.TryFactor"/>. Our upper triangle is the provider's lower one.</summary>
    public static bool TryFactor(Dense a)
    {
        var values = Pack(a);
        try
        {
            Provider.CholeskyFactor(values, a.Rows);
        }
        catch (Exception error) when (error is ArgumentException or InvalidParameterException)
        {
            // The first is how a provider says "not positive definite", and the second how LAPACKE refuses NaN.
            return false;
        }

        // Some libraries take a pivot of NaN, which an infinite entry leads to, for a positive one.
        ShapedLike(a, values).CopyTo(a);
        return Array.TrueForAll(a.Diagonal(), pivot => pivot > 0);
    }

    /// <summary>
    /// Overwrites A with its inverse, since the inverse of the transpose is the transpose of the inverse. False where A
    /// is singular, or it or its inverse is not finite.
    /// </summary>
    public static bool TryInvert(Dense a)
    {
        var values = Pack(a);
        if (!Array.TrueForAll(values, double.IsFinite))
        {
            // LAPACK would divide by an infinite pivot, and call the zeros an inverse.
            return false;
        }

        try
        {
            Provider.LUInverse(values, a.Rows);
        }
        catch (Exception error) when (error is SingularUMatrixException or InvalidParameterException)
        {
            // The second is LAPACKE refusing a NaN that an overflow has left in the factors.
            return false;
        }

        ShapedLike(a, values).CopyTo(a);
        return Array.TrueForAll(values, double.IsFinite);
    }

    private static bool IsOn()
    {
        var isDisabled = AppContext.TryGetSwitch(DisableSwitch, out var isSet) && isSet;
        return !isDisabled && Provider is not ManagedLinearAlgebraProvider;
    }

    /// <summary>A provider takes no offset or stride, so it gets a copy of exactly the matrix's size.</summary>
    private static double[] Pack(Dense matrix)
    {
        var values = GC.AllocateUninitializedArray<double>(matrix.Rows * matrix.Columns);
        matrix.CopyTo(ShapedLike(matrix, values));
        return values;
    }

    private static Dense ShapedLike(Dense shape, double[] values) =>
        new(values, 0, shape.Rows, shape.Columns, shape.Columns);
}

using MathNet.Numerics.Providers.LinearAlgebra;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>Decides when work goes to Math.NET's provider (MKL, OpenBLAS) instead of our kernels.</summary>
internal static class NativeProvider
{
    // Below this many multiplications, copying to Math.NET's column-major arrays is a large share of the work.
    private const long Threshold = 128 * 128 * 128;

    /// <summary>
    /// The host's provider, if it is not the managed one and an m×n×k operation is large; otherwise null.
    /// </summary>
    public static ILinearAlgebraProvider? For(int m, int n, int k) => (long)m * n * k >= Threshold ? Current() : null;

    private static ILinearAlgebraProvider? Current() =>
        LinearAlgebraControl.Provider is var provider and not ManagedLinearAlgebraProvider ? provider : null;
}

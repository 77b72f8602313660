using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// The operations a kernel needs from one vector width. A kernel is written once against this, and the JIT compiles a
/// copy for each width, with no call left in it.
/// </summary>
internal interface ISimd<TSelf>
    where TSelf : struct, ISimd<TSelf>
{
    static abstract int Width { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf Load(ref double source, nint offset);

    static abstract TSelf Broadcast(double value);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>
    /// Zeroes the first <paramref name="lanes"/> lanes: the part of a last, overlapping vector that is already done.
    /// </summary>
    static abstract TSelf DropFirst(TSelf value, int lanes);

    static abstract void Store(TSelf value, ref double target, nint offset);

    static abstract double Sum(TSelf value);

    /// <summary>The sums of four vectors, which share most of their shuffles at the widest width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static virtual Vector256<double> Sums(TSelf a, TSelf b, TSelf c, TSelf d) =>
        Vector256.Create(TSelf.Sum(a), TSelf.Sum(b), TSelf.Sum(c), TSelf.Sum(d));
}

/// <summary>A kernel's arguments and its body for any vector width.</summary>
internal interface IKernel
{
    void Run<TV>()
        where TV : struct, ISimd<TV>;
}

internal static class Simd
{
    /// <summary>
    /// Runs a kernel with the widest hardware vector that is no longer than <paramref name="length"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TKernel>(ref TKernel kernel, int length)
        where TKernel : IKernel, allows ref struct
    {
        if (Vector512.IsHardwareAccelerated && length >= 8)
        {
            kernel.Run<Simd512>();
        }
        else if (Vector256.IsHardwareAccelerated && length >= 4)
        {
            kernel.Run<Simd256>();
        }
        else if (Vector128.IsHardwareAccelerated && !Vector256.IsHardwareAccelerated && length >= 2)
        {
            kernel.Run<Simd128>();
        }
        else
        {
            kernel.Run<Scalar>();
        }
    }
}

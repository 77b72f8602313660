using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// The operations a kernel needs from one vector width. A kernel is written once against this, and the JIT compiles a
/// copy for each width, with no call left in it.
/// </summary>
/// <remarks>
/// Unoptimised code would make each operation a call, so kernels skip the JIT's first tier with
/// <see cref="MethodImplOptions.AggressiveOptimization"/>. Other code does not need to.
/// </remarks>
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

    /// <summary>The sums of four vectors, which share most of their shuffles at the wider widths.</summary>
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

/// <summary>A kernel that treats each column of a matrix alone, with a column in each lane.</summary>
internal interface IColumnKernel
{
    /// <summary>Does as many columns as the vector has lanes, from this one on.</summary>
    void Run<TV>(int column)
        where TV : struct, ISimd<TV>;
}

internal static class Simd
{
    /// <summary>Whether a multiply-add rounds only once.</summary>
    public static bool IsFused => Fma.IsSupported || AdvSimd.Arm64.IsSupported;

    /// <summary>
    /// Runs a kernel with the widest hardware vector that is no longer than <paramref name="length"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TKernel>(ref TKernel kernel, int length)
        where TKernel : IKernel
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

    /// <summary>
    /// Runs a kernel over all the columns, two vectors at a time: a sum down a column waits for its last addition, and
    /// the second vector fills that wait. Every width rounds alike, so a column's place does not affect its result.
    /// </summary>
    public static void RunColumns<TKernel>(ref TKernel kernel, int columns)
        where TKernel : IColumnKernel
    {
        var done = 0;
        if (Vector512.IsHardwareAccelerated)
        {
            done = RunStrips<TKernel, SimdPair<Simd512>>(ref kernel, done, columns);
        }

        if (Vector256.IsHardwareAccelerated)
        {
            done = RunStrips<TKernel, SimdPair<Simd256>>(ref kernel, done, columns);
        }
        else if (Vector128.IsHardwareAccelerated)
        {
            done = RunStrips<TKernel, SimdPair<Simd128>>(ref kernel, done, columns);
        }

        RunStrips<TKernel, Scalar>(ref kernel, done, columns);
    }

    /// <summary>a·b + c, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MultiplyAdd(double a, double b, double c) =>
        IsFused ? Math.FusedMultiplyAdd(a, b, c) : (a * b) + c;

    /// <inheritdoc cref="MultiplyAdd(double, double, double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c)
    {
#if NET9_0_OR_GREATER
        return Vector.MultiplyAddEstimate(a, b, c);
#else
        if (Vector<double>.Count == 4)
        {
            return Fma.IsSupported
                ? Fma.MultiplyAdd(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
                : (a * b) + c;
        }

        return Simd128.MultiplyAdd(a.AsVector128(), b.AsVector128(), c.AsVector128()).AsVector();
#endif
    }

    /// <summary>The maximum in one instruction, which leaves open what becomes of NaN and of the sign of 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Larger(Vector<double> a, Vector<double> b) =>
#if NET9_0_OR_GREATER
        Vector.MaxNative(a, b);
#else
        Vector.Max(a, b);
#endif

    /// <summary>All bits set where a value is not NaN, so that <c>&amp;</c> with it makes the others 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> IsNumber(Vector<double> values) => Vector.Equals<double>(values, values);

    /// <summary>The minimum, in the same way as the maximum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Smaller(Vector<double> a, Vector<double> b) =>
#if NET9_0_OR_GREATER
        Vector.MinNative(a, b);
#else
        Vector.Min(a, b);
#endif

    private static int RunStrips<TKernel, TV>(ref TKernel kernel, int column, int columns)
        where TKernel : IColumnKernel
        where TV : struct, ISimd<TV>
    {
        for (; column + TV.Width <= columns; column += TV.Width)
        {
            kernel.Run<TV>(column);
        }

        return column;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace StatArb.Core.Numerics.Kernels;

// One adapter for each width: the framework's own interface over its vector types is not public.

internal readonly struct Simd512(Vector512<double> lanes) : ISimd<Simd512>
{
    private readonly Vector512<double> _lanes = lanes;

    public static int Width => 8;

    public static Simd512 operator +(Simd512 a, Simd512 b) => new(a._lanes + b._lanes);

    public static Simd512 operator -(Simd512 a, Simd512 b) => new(a._lanes - b._lanes);

    public static Simd512 operator *(Simd512 a, Simd512 b) => new(a._lanes * b._lanes);

    public static Simd512 Load(ref double source, nint offset) => new(Vector512.LoadUnsafe(ref source, (nuint)offset));

    public static Simd512 Broadcast(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 MultiplyAdd(Simd512 a, Simd512 b, Simd512 c) =>
        Avx512F.IsSupported ? new(Avx512F.FusedMultiplyAdd(a._lanes, b._lanes, c._lanes)) : (a * b) + c;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 DropFirst(Simd512 value, int lanes)
    {
        var indices = Vector512.Create(0.0, 1, 2, 3, 4, 5, 6, 7);
        return new(value._lanes & Vector512.GreaterThanOrEqual(indices, Vector512.Create((double)lanes)));
    }

    public static void Store(Simd512 value, ref double target, nint offset) =>
        value._lanes.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Simd512 value) => Simd256.Sum(new(value._lanes.GetLower() + value._lanes.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Sums(Simd512 a, Simd512 b, Simd512 c, Simd512 d)
    {
        if (!Avx512F.IsSupported)
        {
            return Vector256.Create(Sum(a), Sum(b), Sum(c), Sum(d));
        }

        // Each quarter of ab is a partial sum of a beside one of b. Folding leaves the quarters ab, ab, cd, cd, and
        // then ab, cd.
        var ab = Avx512F.UnpackLow(a._lanes, b._lanes) + Avx512F.UnpackHigh(a._lanes, b._lanes);
        var cd = Avx512F.UnpackLow(c._lanes, d._lanes) + Avx512F.UnpackHigh(c._lanes, d._lanes);
        var halves = Avx512F.Shuffle4x128(ab, cd, 0b10_00_10_00) + Avx512F.Shuffle4x128(ab, cd, 0b11_01_11_01);
        var paired = Avx512F.Shuffle4x128(halves, halves, 0b11_01_10_00);
        return paired.GetLower() + paired.GetUpper();
    }
}

internal readonly struct Simd256(Vector256<double> lanes) : ISimd<Simd256>
{
    private readonly Vector256<double> _lanes = lanes;

    public static int Width => 4;

    public static Simd256 operator +(Simd256 a, Simd256 b) => new(a._lanes + b._lanes);

    public static Simd256 operator -(Simd256 a, Simd256 b) => new(a._lanes - b._lanes);

    public static Simd256 operator *(Simd256 a, Simd256 b) => new(a._lanes * b._lanes);

    public static Simd256 Load(ref double source, nint offset) => new(Vector256.LoadUnsafe(ref source, (nuint)offset));

    public static Simd256 Broadcast(double value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 MultiplyAdd(Simd256 a, Simd256 b, Simd256 c) =>
        Fma.IsSupported ? new(Fma.MultiplyAdd(a._lanes, b._lanes, c._lanes)) : (a * b) + c;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 DropFirst(Simd256 value, int lanes)
    {
        var indices = Vector256.Create(0.0, 1, 2, 3);
        return new(value._lanes & Vector256.GreaterThanOrEqual(indices, Vector256.Create((double)lanes)));
    }

    public static void Store(Simd256 value, ref double target, nint offset) =>
        value._lanes.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Simd256 value) => Vector128.Sum(value._lanes.GetLower() + value._lanes.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Sums(Simd256 a, Simd256 b, Simd256 c, Simd256 d)
    {
        if (!Avx.IsSupported)
        {
            return Vector256.Create(Sum(a), Sum(b), Sum(c), Sum(d));
        }

        // Each half of ab is a partial sum of a beside one of b.
        var ab = Avx.UnpackLow(a._lanes, b._lanes) + Avx.UnpackHigh(a._lanes, b._lanes);
        var cd = Avx.UnpackLow(c._lanes, d._lanes) + Avx.UnpackHigh(c._lanes, d._lanes);
        return Avx.Permute2x128(ab, cd, 0x21) + Avx.Blend(ab, cd, 0b1100);
    }
}

internal readonly struct Simd128(Vector128<double> lanes) : ISimd<Simd128>
{
    private readonly Vector128<double> _lanes = lanes;

    public static int Width => 2;

    public static Simd128 operator +(Simd128 a, Simd128 b) => new(a._lanes + b._lanes);

    public static Simd128 operator -(Simd128 a, Simd128 b) => new(a._lanes - b._lanes);

    public static Simd128 operator *(Simd128 a, Simd128 b) => new(a._lanes * b._lanes);

    public static Simd128 Load(ref double source, nint offset) => new(Vector128.LoadUnsafe(ref source, (nuint)offset));

    public static Simd128 Broadcast(double value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 MultiplyAdd(Simd128 a, Simd128 b, Simd128 c) =>
        new(MultiplyAdd(a._lanes, b._lanes, c._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> MultiplyAdd(Vector128<double> a, Vector128<double> b, Vector128<double> c)
    {
        if (AdvSimd.Arm64.IsSupported)
        {
            return AdvSimd.Arm64.FusedMultiplyAdd(c, a, b);
        }

        return Fma.IsSupported ? Fma.MultiplyAdd(a, b, c) : (a * b) + c;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 DropFirst(Simd128 value, int lanes)
    {
        var indices = Vector128.Create(0.0, 1);
        return new(value._lanes & Vector128.GreaterThanOrEqual(indices, Vector128.Create((double)lanes)));
    }

    public static void Store(Simd128 value, ref double target, nint offset) =>
        value._lanes.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Simd128 value) => Vector128.Sum(value._lanes);
}

/// <summary>The portable fallback: a vector of one.</summary>
internal readonly struct Scalar(double lane) : ISimd<Scalar>
{
    private readonly double _lane = lane;

    public static int Width => 1;

    public static Scalar operator +(Scalar a, Scalar b) => new(a._lane + b._lane);

    public static Scalar operator -(Scalar a, Scalar b) => new(a._lane - b._lane);

    public static Scalar operator *(Scalar a, Scalar b) => new(a._lane * b._lane);

    public static Scalar Load(ref double source, nint offset) => new(Unsafe.Add(ref source, offset));

    public static Scalar Broadcast(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar MultiplyAdd(Scalar a, Scalar b, Scalar c) => new(Simd.MultiplyAdd(a._lane, b._lane, c._lane));

    public static Scalar DropFirst(Scalar value, int lanes) => lanes == 0 ? value : default;

    public static void Store(Scalar value, ref double target, nint offset) =>
        Unsafe.Add(ref target, offset) = value._lane;

    public static double Sum(Scalar value) => value._lane;
}

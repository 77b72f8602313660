using System.Runtime.CompilerServices;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>Two vectors side by side, as one of twice the width.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct SimdPair<TV>(TV left, TV right) : ISimd<SimdPair<TV>>
    where TV : struct, ISimd<TV>
{
    private readonly TV _left = left;
    private readonly TV _right = right;

    public static int Width => 2 * TV.Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdPair<TV> operator +(SimdPair<TV> a, SimdPair<TV> b) =>
        new(a._left + b._left, a._right + b._right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdPair<TV> operator -(SimdPair<TV> a, SimdPair<TV> b) =>
        new(a._left - b._left, a._right - b._right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdPair<TV> operator *(SimdPair<TV> a, SimdPair<TV> b) =>
        new(a._left * b._left, a._right * b._right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdPair<TV> Load(ref double source, nint offset) =>
        new(TV.Load(ref source, offset), TV.Load(ref source, offset + TV.Width));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdPair<TV> Broadcast(double value) => new(TV.Broadcast(value), TV.Broadcast(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdPair<TV> MultiplyAdd(SimdPair<TV> a, SimdPair<TV> b, SimdPair<TV> c) =>
        new(TV.MultiplyAdd(a._left, b._left, c._left), TV.MultiplyAdd(a._right, b._right, c._right));

    public static SimdPair<TV> DropFirst(SimdPair<TV> value, int lanes) =>
        new(TV.DropFirst(value._left, lanes), TV.DropFirst(value._right, Math.Max(0, lanes - TV.Width)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(SimdPair<TV> value, ref double target, nint offset)
    {
        TV.Store(value._left, ref target, offset);
        TV.Store(value._right, ref target, offset + TV.Width);
    }

    public static double Sum(SimdPair<TV> value) => TV.Sum(value._left + value._right);
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// Operations on spans of equal length. None allocates. Each takes the widest vectors first, and narrower ones for the
/// rest.
/// </summary>
internal static class Vectors
{
    private interface IStep
    {
        /// <summary>
        /// Does as many whole vectors as fit from <paramref name="i"/> on, and returns where they end.
        /// </summary>
        nint Run<TV>(nint i, nint length)
            where TV : struct, ISimd<TV>;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var step = new DotStep(ref First(x), ref First(y[..x.Length]));
        Cascade(ref step, x.Length);
        return step.Sum;
    }

    /// <summary>y += scale·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double scale, ReadOnlySpan<double> x, Span<double> y)
    {
        var step = new AddStep(scale, ref First(x[..y.Length]), ref First(y));
        Cascade(ref step, y.Length);
    }

    /// <summary>x *= scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(double scale, Span<double> x)
    {
        var step = new ScaleStep(scale, ref First(x));
        Cascade(ref step, x.Length);
    }

    /// <summary>x *= scale, element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(ReadOnlySpan<double> scale, Span<double> x)
    {
        var step = new MultiplyStep(ref First(scale[..x.Length]), ref First(x));
        Cascade(ref step, x.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double First(ReadOnlySpan<double> x) => ref MemoryMarshal.GetReference(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Cascade<TStep>(ref TStep step, int length)
        where TStep : IStep, allows ref struct
    {
        var i = Vector512.IsHardwareAccelerated && length >= 32 ? step.Run<Simd512>(0, length) : 0;
        i =
            Vector256.IsHardwareAccelerated ? step.Run<Simd256>(i, length)
            : Vector128.IsHardwareAccelerated ? step.Run<Simd128>(i, length)
            : i;
        step.Run<Scalar>(i, length);
    }

    private ref struct DotStep(ref double x, ref double y) : IStep
    {
        private readonly ref double _x = ref x,
            _y = ref y;

        public double Sum { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Run<TV>(nint i, nint length)
            where TV : struct, ISimd<TV>
        {
            TV even = default,
                odd = default;
            for (; i + (2 * TV.Width) <= length; i += 2 * TV.Width)
            {
                even = TV.MultiplyAdd(TV.Load(ref _x, i), TV.Load(ref _y, i), even);
                odd = TV.MultiplyAdd(TV.Load(ref _x, i + TV.Width), TV.Load(ref _y, i + TV.Width), odd);
            }

            if (i + TV.Width <= length)
            {
                even = TV.MultiplyAdd(TV.Load(ref _x, i), TV.Load(ref _y, i), even);
                i += TV.Width;
            }

            Sum += TV.Sum(even + odd);
            return i;
        }
    }

    private readonly ref struct AddStep(double scale, ref double x, ref double y) : IStep
    {
        private readonly ref double _x = ref x,
            _y = ref y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Run<TV>(nint i, nint length)
            where TV : struct, ISimd<TV>
        {
            for (var factor = TV.Broadcast(scale); i + TV.Width <= length; i += TV.Width)
            {
                TV.Store(TV.MultiplyAdd(factor, TV.Load(ref _x, i), TV.Load(ref _y, i)), ref _y, i);
            }

            return i;
        }
    }

    private readonly ref struct ScaleStep(double scale, ref double x) : IStep
    {
        private readonly ref double _x = ref x;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Run<TV>(nint i, nint length)
            where TV : struct, ISimd<TV>
        {
            for (var factor = TV.Broadcast(scale); i + TV.Width <= length; i += TV.Width)
            {
                TV.Store(factor * TV.Load(ref _x, i), ref _x, i);
            }

            return i;
        }
    }

    private readonly ref struct MultiplyStep(ref double scale, ref double x) : IStep
    {
        private readonly ref double _scale = ref scale,
            _x = ref x;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Run<TV>(nint i, nint length)
            where TV : struct, ISimd<TV>
        {
            for (; i + TV.Width <= length; i += TV.Width)
            {
                TV.Store(TV.Load(ref _scale, i) * TV.Load(ref _x, i), ref _x, i);
            }

            return i;
        }
    }
}

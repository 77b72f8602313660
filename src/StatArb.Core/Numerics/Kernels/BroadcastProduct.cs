using System.Runtime.CompilerServices;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// C += scale·A·B, or scale·Aᵀ·B, with vectors along the rows of B. A tile of C, six rows by up to four vectors, stays
/// in registers while one element of A at a time is broadcast against it. Nothing is packed: our matrices fit the level
/// 2 cache.
/// </summary>
internal readonly struct BroadcastProduct(Dense c, double scale, Dense a, bool transposeA, Dense b) : IKernel
{
    public const int TileRows = 6;

    // Rows of B for each pass, so that the strip of B under a column of tiles stays in the level 1 cache.
    private const int Depth = 128;

    private interface ICount
    {
        static abstract int Value { get; }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TV>()
        where TV : struct, ISimd<TV>
    {
        // 24 accumulators need AVX-512's 32 registers; the other widths have room for 12.
        var tileVectors = TV.Width == 8 ? 4 : 2;
        for (var k = 0; k < b.Rows; k += Depth)
        {
            var depth = Math.Min(Depth, b.Rows - k);
            for (var j = 0; j < c.Columns; j += tileVectors * TV.Width)
            {
                var vectors = Math.Min(tileVectors, (c.Columns - j + TV.Width - 1) / TV.Width);
                for (var i = 0; i < c.Rows; i += TileRows)
                {
                    switch (vectors)
                    {
                        case 1:
                            Tile<TV, One>(i, j, k, depth);
                            break;
                        case 2:
                            Tile<TV, Two>(i, j, k, depth);
                            break;
                        case 3:
                            Tile<TV, Three>(i, j, k, depth);
                            break;
                        default:
                            Tile<TV, Four>(i, j, k, depth);
                            break;
                    }
                }
            }
        }
    }

    // At the bottom edge the last row is computed again and not stored. At the right edge the last vector (x) moves
    // left to end with the row, and the lanes it shares with its neighbour are dropped.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private unsafe void Tile<TV, TCount>(int i, int j, int k, int depth)
        where TV : struct, ISimd<TV>
        where TCount : struct, ICount
    {
        var last = Math.Min(TileRows, c.Rows - i) - 1;
        var overlap = Math.Max(0, j + (TCount.Value * TV.Width) - c.Columns);
        nint x = ((TCount.Value - 1) * TV.Width) - overlap;
        nint down = transposeA ? 1 : a.Stride,
            along = transposeA ? a.Stride : 1,
            strideB = b.Stride;
        nint a1 = Math.Min(1, last) * down,
            a2 = Math.Min(2, last) * down,
            a3 = Math.Min(3, last) * down;
        nint a4 = Math.Min(4, last) * down,
            a5 = last * down;
        TV u0 = default,
            v0 = default,
            w0 = default,
            x0 = default;
        TV u1 = default,
            v1 = default,
            w1 = default,
            x1 = default;
        TV u2 = default,
            v2 = default,
            w2 = default,
            x2 = default;
        TV u3 = default,
            v3 = default,
            w3 = default,
            x3 = default;
        TV u4 = default,
            v4 = default,
            w4 = default,
            x4 = default;
        TV u5 = default,
            v5 = default,
            w5 = default,
            x5 = default;
        fixed (
            double* originA = &a.Origin,
                originB = &b.Origin
        )
        {
            var pa = originA + (i * down) + (k * along);
            var pb = originB + (k * strideB) + j;
            for (var n = depth; n > 0; n--, pa += along, pb += strideB)
            {
                var bu = TCount.Value > 1 ? TV.Load(ref *pb, 0) : default;
                var bv = TCount.Value > 2 ? TV.Load(ref *pb, TV.Width) : default;
                var bw = TCount.Value > 3 ? TV.Load(ref *pb, 2 * TV.Width) : default;
                var bx = TV.Load(ref *pb, x);
                Step<TV, TCount>(TV.Broadcast(pa[0]), bu, bv, bw, bx, ref u0, ref v0, ref w0, ref x0);
                Step<TV, TCount>(TV.Broadcast(pa[a1]), bu, bv, bw, bx, ref u1, ref v1, ref w1, ref x1);
                Step<TV, TCount>(TV.Broadcast(pa[a2]), bu, bv, bw, bx, ref u2, ref v2, ref w2, ref x2);
                Step<TV, TCount>(TV.Broadcast(pa[a3]), bu, bv, bw, bx, ref u3, ref v3, ref w3, ref x3);
                Step<TV, TCount>(TV.Broadcast(pa[a4]), bu, bv, bw, bx, ref u4, ref v4, ref w4, ref x4);
                Step<TV, TCount>(TV.Broadcast(pa[a5]), bu, bv, bw, bx, ref u5, ref v5, ref w5, ref x5);
            }
        }

        var factor = TV.Broadcast(scale);
        ref var corner = ref Unsafe.Add(ref c.Origin, ((nint)i * c.Stride) + j);
        Store<TV, TCount>(last >= 0, ref corner, 0 * (nint)c.Stride, x, factor, u0, v0, w0, TV.DropFirst(x0, overlap));
        Store<TV, TCount>(last >= 1, ref corner, 1 * (nint)c.Stride, x, factor, u1, v1, w1, TV.DropFirst(x1, overlap));
        Store<TV, TCount>(last >= 2, ref corner, 2 * (nint)c.Stride, x, factor, u2, v2, w2, TV.DropFirst(x2, overlap));
        Store<TV, TCount>(last >= 3, ref corner, 3 * (nint)c.Stride, x, factor, u3, v3, w3, TV.DropFirst(x3, overlap));
        Store<TV, TCount>(last >= 4, ref corner, 4 * (nint)c.Stride, x, factor, u4, v4, w4, TV.DropFirst(x4, overlap));
        Store<TV, TCount>(last >= 5, ref corner, 5 * (nint)c.Stride, x, factor, u5, v5, w5, TV.DropFirst(x5, overlap));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step<TV, TCount>(TV a, TV bu, TV bv, TV bw, TV bx, ref TV u, ref TV v, ref TV w, ref TV x)
        where TV : struct, ISimd<TV>
        where TCount : struct, ICount
    {
        if (TCount.Value > 1)
        {
            u = TV.MultiplyAdd(a, bu, u);
        }

        if (TCount.Value > 2)
        {
            v = TV.MultiplyAdd(a, bv, v);
        }

        if (TCount.Value > 3)
        {
            w = TV.MultiplyAdd(a, bw, w);
        }

        x = TV.MultiplyAdd(a, bx, x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TV, TCount>(
        bool wanted,
        ref double corner,
        nint row,
        nint lastAt,
        TV scale,
        TV u,
        TV v,
        TV w,
        TV x
    )
        where TV : struct, ISimd<TV>
        where TCount : struct, ICount
    {
        if (!wanted)
        {
            return;
        }

        // The last vector goes first: it may overlap its neighbour, whose store must win, and loading it before any
        // store spares the processor a stalled store-to-load forward.
        ref var target = ref Unsafe.Add(ref corner, row);
        x = TV.MultiplyAdd(scale, x, TV.Load(ref target, lastAt));
        u = TCount.Value > 1 ? TV.MultiplyAdd(scale, u, TV.Load(ref target, 0)) : default;
        v = TCount.Value > 2 ? TV.MultiplyAdd(scale, v, TV.Load(ref target, TV.Width)) : default;
        w = TCount.Value > 3 ? TV.MultiplyAdd(scale, w, TV.Load(ref target, 2 * TV.Width)) : default;
        TV.Store(x, ref target, lastAt);
        if (TCount.Value > 1)
        {
            TV.Store(u, ref target, 0);
        }

        if (TCount.Value > 2)
        {
            TV.Store(v, ref target, TV.Width);
        }

        if (TCount.Value > 3)
        {
            TV.Store(w, ref target, 2 * TV.Width);
        }
    }

    private readonly struct One : ICount
    {
        public static int Value => 1;
    }

    private readonly struct Two : ICount
    {
        public static int Value => 2;
    }

    private readonly struct Three : ICount
    {
        public static int Value => 3;
    }

    private readonly struct Four : ICount
    {
        public static int Value => 4;
    }
}

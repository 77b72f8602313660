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

    // At the bottom edge the last row is computed again and not stored. At the right edge the last vector moves left
    // to end with the row, and the lanes it shares with its neighbour are dropped.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private unsafe void Tile<TV, TCount>(int i, int j, int k, int depth)
        where TV : struct, ISimd<TV>
        where TCount : struct, ICount
    {
        var lastRow = Math.Min(TileRows, c.Rows - i) - 1;
        var overlap = Math.Max(0, j + (TCount.Value * TV.Width) - c.Columns);
        nint lastVector = ((TCount.Value - 1) * TV.Width) - overlap;
        nint down = transposeA ? 1 : a.Stride;
        nint along = transposeA ? a.Stride : 1;
        nint strideB = b.Stride;
        var a1 = Math.Min(1, lastRow) * down;
        var a2 = Math.Min(2, lastRow) * down;
        var a3 = Math.Min(3, lastRow) * down;
        var a4 = Math.Min(4, lastRow) * down;
        var a5 = lastRow * down;
        TileRow<TV, TCount> c0 = default;
        TileRow<TV, TCount> c1 = default;
        TileRow<TV, TCount> c2 = default;
        TileRow<TV, TCount> c3 = default;
        TileRow<TV, TCount> c4 = default;
        TileRow<TV, TCount> c5 = default;
        fixed (double* originA = &a.Origin)
        fixed (double* originB = &b.Origin)
        {
            var columnOfA = originA + (i * down) + (k * along);
            var rowOfB = originB + (k * strideB) + j;
            for (var n = depth; n > 0; n--)
            {
                var values = TileRow<TV, TCount>.Load(ref *rowOfB, lastVector);
                c0.Add(TV.Broadcast(columnOfA[0]), values);
                c1.Add(TV.Broadcast(columnOfA[a1]), values);
                c2.Add(TV.Broadcast(columnOfA[a2]), values);
                c3.Add(TV.Broadcast(columnOfA[a3]), values);
                c4.Add(TV.Broadcast(columnOfA[a4]), values);
                c5.Add(TV.Broadcast(columnOfA[a5]), values);
                columnOfA += along;
                rowOfB += strideB;
            }
        }

        var factor = TV.Broadcast(scale);
        Store(c0, i, j, factor, overlap);
        Store(c1, i + 1, j, factor, overlap);
        Store(c2, i + 2, j, factor, overlap);
        Store(c3, i + 3, j, factor, overlap);
        Store(c4, i + 4, j, factor, overlap);
        Store(c5, i + 5, j, factor, overlap);
    }

    /// <summary>Adds a row of the tile to C from [i, j] on, if C has that row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store<TV, TCount>(TileRow<TV, TCount> sums, int i, int j, TV factor, int overlap)
        where TV : struct, ISimd<TV>
        where TCount : struct, ICount
    {
        if (i < c.Rows)
        {
            nint lastVector = ((TCount.Value - 1) * TV.Width) - overlap;
            ref var target = ref Unsafe.Add(ref c.Origin, ((nint)i * c.Stride) + j);
            sums.Last = TV.DropFirst(sums.Last, overlap);
            var updated = TileRow<TV, TCount>.Load(ref target, lastVector);
            updated.Add(factor, sums);
            updated.Store(ref target, lastVector);
        }
    }

    /// <summary>From one to four vectors of a row, in registers. The JIT drops those beyond the count.</summary>
    private struct TileRow<TV, TCount>
        where TV : struct, ISimd<TV>
        where TCount : struct, ICount
    {
        public TV First;
        public TV Second;
        public TV Third;
        public TV Last;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TileRow<TV, TCount> Load(ref double start, nint lastVector) =>
            new()
            {
                First = TCount.Value > 1 ? TV.Load(ref start, 0) : default,
                Second = TCount.Value > 2 ? TV.Load(ref start, TV.Width) : default,
                Third = TCount.Value > 3 ? TV.Load(ref start, 2 * TV.Width) : default,
                Last = TV.Load(ref start, lastVector),
            };

        /// <summary>this += factor·other.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TV factor, TileRow<TV, TCount> other)
        {
            if (TCount.Value > 1)
            {
                First = TV.MultiplyAdd(factor, other.First, First);
            }

            if (TCount.Value > 2)
            {
                Second = TV.MultiplyAdd(factor, other.Second, Second);
            }

            if (TCount.Value > 3)
            {
                Third = TV.MultiplyAdd(factor, other.Third, Third);
            }

            Last = TV.MultiplyAdd(factor, other.Last, Last);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(ref double start, nint lastVector)
        {
            // The last vector goes first: it may overlap its neighbour, whose store must win.
            TV.Store(Last, ref start, lastVector);
            if (TCount.Value > 1)
            {
                TV.Store(First, ref start, 0);
            }

            if (TCount.Value > 2)
            {
                TV.Store(Second, ref start, TV.Width);
            }

            if (TCount.Value > 3)
            {
                TV.Store(Third, ref start, 2 * TV.Width);
            }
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

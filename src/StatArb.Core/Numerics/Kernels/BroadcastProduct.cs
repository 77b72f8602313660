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

    // Rows of B for each pass, and the most elements of B in a panel, which must stay in the level 1 cache.
    private const int Depth = 128;
    private const int PanelSize = 2400;

    private interface ICount
    {
        static abstract int Value { get; }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TV>()
        where TV : struct, ISimd<TV>
    {
        // 24 accumulators need AVX-512's 32 registers; the other widths have room for 12.
        var tileWidth = TV.Width == 8 ? 32 : 2 * TV.Width;
        var lastTile = (c.Columns - 1) / tileWidth * tileWidth;
        var lastVectors = (c.Columns - lastTile + TV.Width - 1) / TV.Width;
        var wide = lastVectors * TV.Width == tileWidth ? c.Columns : lastTile;
        for (var k = 0; k < b.Rows && c.Columns > 0; k += Depth)
        {
            var depth = Math.Min(Depth, b.Rows - k);
            var panelWidth = Math.Max(1, PanelSize / depth / tileWidth) * tileWidth;
            for (var j = 0; j < wide; j += panelWidth)
            {
                Panel<TV>(tileWidth / TV.Width, j, Math.Min(wide, j + panelWidth), k, depth);
            }

            if (wide < c.Columns)
            {
                Panel<TV>(lastVectors, wide, c.Columns, k, depth);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Panel<TV>(int vectors, int from, int to, int k, int depth)
        where TV : struct, ISimd<TV>
    {
        if (vectors == 1)
        {
            Panel<TV, One>(from, to, k, depth);
        }
        else if (vectors == 2 || TV.Width < 8)
        {
            Panel<TV, Two>(from, to, k, depth);
        }
        else if (vectors == 3)
        {
            Panel<TV, Three>(from, to, k, depth);
        }
        else
        {
            Panel<TV, Four>(from, to, k, depth);
        }
    }

    // At the bottom edge the last row is computed again and not stored. At the right edge the last vector moves left
    // to end with the row, and the lanes it shares with its neighbour are dropped.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private unsafe void Panel<TV, TCount>(int from, int to, int k, int depth)
        where TV : struct, ISimd<TV>
        where TCount : struct, ICount
    {
        nint down = transposeA ? 1 : a.Stride;
        nint along = transposeA ? a.Stride : 1;
        nint strideB = b.Stride;
        nint strideC = c.Stride;
        fixed (double* originA = &a.Origin)
        fixed (double* originB = &b.Origin)
        fixed (double* originC = &c.Origin)
        {
            for (var i = 0; i < c.Rows; i += TileRows)
            {
                var lastRow = Math.Min(TileRows, c.Rows - i) - 1;
                var a1 = Math.Min(1, lastRow) * down;
                var a2 = Math.Min(2, lastRow) * down;
                var a3 = Math.Min(3, lastRow) * down;
                var a4 = Math.Min(4, lastRow) * down;
                var a5 = lastRow * down;
                for (var j = from; j < to; j += TCount.Value * TV.Width)
                {
                    var overlap = Math.Max(0, j + (TCount.Value * TV.Width) - to);
                    nint lastVector = ((TCount.Value - 1) * TV.Width) - overlap;
                    TileRow<TV, TCount> c0 = default;
                    TileRow<TV, TCount> c1 = default;
                    TileRow<TV, TCount> c2 = default;
                    TileRow<TV, TCount> c3 = default;
                    TileRow<TV, TCount> c4 = default;
                    TileRow<TV, TCount> c5 = default;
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

                    var target = originC + (i * strideC) + j;
                    c0.AddTo(target, scale, overlap, isInside: true);
                    c1.AddTo(target + strideC, scale, overlap, lastRow >= 1);
                    c2.AddTo(target + (2 * strideC), scale, overlap, lastRow >= 2);
                    c3.AddTo(target + (3 * strideC), scale, overlap, lastRow >= 3);
                    c4.AddTo(target + (4 * strideC), scale, overlap, lastRow >= 4);
                    c5.AddTo(target + (5 * strideC), scale, overlap, lastRow >= 5);
                }
            }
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

        /// <summary>Adds scale·this to a row of C, if that is inside C.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly unsafe void AddTo(double* row, double scale, int overlap, bool isInside)
        {
            if (!isInside)
            {
                return;
            }

            // The last vector may overlap its neighbour. It is loaded before and stored before that one, which wins.
            var factor = TV.Broadcast(scale);
            nint lastVector = ((TCount.Value - 1) * TV.Width) - overlap;
            var added = TCount.Value == 1 ? TV.DropFirst(Last, overlap) : Last;
            var last = TV.MultiplyAdd(factor, added, TV.Load(ref *row, lastVector));
            var neighbour = TCount.Value > 1 ? TV.Load(ref *row, (TCount.Value - 2) * TV.Width) : default;
            TV.Store(last, ref *row, lastVector);
            if (TCount.Value > 1)
            {
                var before = TCount.Value == 2 ? neighbour : TV.Load(ref *row, 0);
                TV.Store(TV.MultiplyAdd(factor, First, before), ref *row, 0);
            }

            if (TCount.Value > 2)
            {
                var before = TCount.Value == 3 ? neighbour : TV.Load(ref *row, TV.Width);
                TV.Store(TV.MultiplyAdd(factor, Second, before), ref *row, TV.Width);
            }

            if (TCount.Value > 3)
            {
                TV.Store(TV.MultiplyAdd(factor, Third, neighbour), ref *row, 2 * TV.Width);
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

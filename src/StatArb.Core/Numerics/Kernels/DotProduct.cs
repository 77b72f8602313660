using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// C += scale·A·Bᵀ, with vectors along the rows of both: three rows of A against four of B (eight with AVX-512's
/// registers) at a time. With <paramref name="upperOnly"/>, tiles wholly below the diagonal are skipped.
/// </summary>
internal readonly struct DotProduct(Dense c, double scale, Dense a, Dense b, bool upperOnly) : IKernel
{
    private const int TileRows = 3;

    // Columns for each pass, so that a tile's rows of B stay in the level 1 cache while those of A stream past.
    private const int Depth = 512;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TV>()
        where TV : struct, ISimd<TV>
    {
        var tileColumns = TV.Width == 8 ? 8 : 4;
        for (var k = 0; k < a.Columns; k += Depth)
        {
            var depth = Math.Min(Depth, a.Columns - k);
            for (var j = 0; j < c.Columns; j += tileColumns)
            {
                var rows = upperOnly ? Math.Min(c.Rows, j + tileColumns) : c.Rows;
                Strip<TV>(rows, j, k, depth);
            }
        }
    }

    // At an edge of C the last row or column is computed again and not stored.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private unsafe void Strip<TV>(int rows, int j, int k, int depth)
        where TV : struct, ISimd<TV>
    {
        fixed (double* originA = &a.Origin)
        fixed (double* originB = &b.Origin)
        {
            var b0 = originB + b.OffsetOfRowOrLast(j) + k;
            var b1 = originB + b.OffsetOfRowOrLast(j + 1) + k;
            var b2 = originB + b.OffsetOfRowOrLast(j + 2) + k;
            var b3 = originB + b.OffsetOfRowOrLast(j + 3) + k;
            var b4 = originB + b.OffsetOfRowOrLast(j + 4) + k;
            var b5 = originB + b.OffsetOfRowOrLast(j + 5) + k;
            var b6 = originB + b.OffsetOfRowOrLast(j + 6) + k;
            var b7 = originB + b.OffsetOfRowOrLast(j + 7) + k;

            // The ragged end goes first, as one vector that ends with the row, less the lanes that the others cover.
            nint whole = (depth - 1) / TV.Width * TV.Width;
            nint end = depth - TV.Width;
            var covered = (int)(whole - end);
            for (var i = 0; i < rows; i += TileRows)
            {
                var a0 = originA + a.OffsetOfRowOrLast(i) + k;
                var a1 = originA + a.OffsetOfRowOrLast(i + 1) + k;
                var a2 = originA + a.OffsetOfRowOrLast(i + 2) + k;
                var x0 = TV.DropFirst(TV.Load(ref *a0, end), covered);
                var x1 = TV.DropFirst(TV.Load(ref *a1, end), covered);
                var x2 = TV.DropFirst(TV.Load(ref *a2, end), covered);
                var c0 = new TileColumn<TV>(x0, x1, x2, TV.Load(ref *b0, end));
                var c1 = new TileColumn<TV>(x0, x1, x2, TV.Load(ref *b1, end));
                var c2 = new TileColumn<TV>(x0, x1, x2, TV.Load(ref *b2, end));
                var c3 = new TileColumn<TV>(x0, x1, x2, TV.Load(ref *b3, end));
                var c4 = TV.Width == 8 ? new TileColumn<TV>(x0, x1, x2, TV.Load(ref *b4, end)) : default;
                var c5 = TV.Width == 8 ? new TileColumn<TV>(x0, x1, x2, TV.Load(ref *b5, end)) : default;
                var c6 = TV.Width == 8 ? new TileColumn<TV>(x0, x1, x2, TV.Load(ref *b6, end)) : default;
                var c7 = TV.Width == 8 ? new TileColumn<TV>(x0, x1, x2, TV.Load(ref *b7, end)) : default;
                for (nint n = 0; n < whole; n += TV.Width)
                {
                    x0 = TV.Load(ref *a0, n);
                    x1 = TV.Load(ref *a1, n);
                    x2 = TV.Load(ref *a2, n);
                    c0.Add(x0, x1, x2, TV.Load(ref *b0, n));
                    c1.Add(x0, x1, x2, TV.Load(ref *b1, n));
                    c2.Add(x0, x1, x2, TV.Load(ref *b2, n));
                    c3.Add(x0, x1, x2, TV.Load(ref *b3, n));
                    if (TV.Width == 8)
                    {
                        c4.Add(x0, x1, x2, TV.Load(ref *b4, n));
                        c5.Add(x0, x1, x2, TV.Load(ref *b5, n));
                        c6.Add(x0, x1, x2, TV.Load(ref *b6, n));
                        c7.Add(x0, x1, x2, TV.Load(ref *b7, n));
                    }
                }

                Store(i, j, TV.Sums(c0.Top, c1.Top, c2.Top, c3.Top));
                Store(i + 1, j, TV.Sums(c0.Middle, c1.Middle, c2.Middle, c3.Middle));
                Store(i + 2, j, TV.Sums(c0.Bottom, c1.Bottom, c2.Bottom, c3.Bottom));
                if (TV.Width == 8)
                {
                    Store(i, j + 4, TV.Sums(c4.Top, c5.Top, c6.Top, c7.Top));
                    Store(i + 1, j + 4, TV.Sums(c4.Middle, c5.Middle, c6.Middle, c7.Middle));
                    Store(i + 2, j + 4, TV.Sums(c4.Bottom, c5.Bottom, c6.Bottom, c7.Bottom));
                }
            }
        }
    }

    /// <summary>Adds four sums to C from [i, j] on, as far as C reaches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(int i, int j, Vector256<double> sums)
    {
        if (i >= c.Rows)
        {
            return;
        }

        ref var row = ref Unsafe.Add(ref c.Origin, (nint)i * c.Stride);
        var scaled = scale * sums;
        if (j + 4 <= c.Columns)
        {
            (Vector256.LoadUnsafe(ref row, (nuint)j) + scaled).StoreUnsafe(ref row, (nuint)j);
            return;
        }

        for (var lane = 0; j + lane < c.Columns; lane++)
        {
            Unsafe.Add(ref row, j + lane) += scaled[lane & 3];
        }
    }

    /// <summary>The running products of three rows of A with one of B. They live in registers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct TileColumn<TV>(TV a0, TV a1, TV a2, TV b)
        where TV : struct, ISimd<TV>
    {
        public TV Top = a0 * b;
        public TV Middle = a1 * b;
        public TV Bottom = a2 * b;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TV a0, TV a1, TV a2, TV b)
        {
            Top = TV.MultiplyAdd(a0, b, Top);
            Middle = TV.MultiplyAdd(a1, b, Middle);
            Bottom = TV.MultiplyAdd(a2, b, Bottom);
        }
    }
}

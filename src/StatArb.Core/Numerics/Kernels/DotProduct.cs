using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// C += scale·A·Bᵀ, with vectors along the rows of both: six rows of A against four of B (two without AVX-512) at a
/// time. With <paramref name="upperOnly"/>, tiles wholly below the diagonal are skipped.
/// </summary>
internal readonly struct DotProduct(Dense c, double scale, Dense a, Dense b, bool upperOnly) : IKernel
{
    // Columns for each pass, so that six rows of A stay in the level 1 cache and that part of B in level 2.
    private const int Depth = 384;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TV>()
        where TV : struct, ISimd<TV>
    {
        for (var k = 0; k < a.Columns; k += Depth)
        {
            for (var i = 0; i < c.Rows; i += 6)
            {
                for (var j = upperOnly ? i : 0; j < c.Columns; j += TV.Width == 8 ? 4 : 2)
                {
                    Tile<TV>(i, j, k, Math.Min(Depth, a.Columns - k));
                }
            }
        }
    }

    // At an edge of C the last row or column is computed again and not stored.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private unsafe void Tile<TV>(int i, int j, int k, int depth)
        where TV : struct, ISimd<TV>
    {
        int lastRow = Math.Min(6, c.Rows - i) - 1,
            lastColumn = Math.Min(TV.Width == 8 ? 4 : 2, c.Columns - j) - 1;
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
            nint strideA = a.Stride,
                strideB = b.Stride;
            double* a0 = originA + (i * strideA) + k,
                a1 = a0 + (Math.Min(1, lastRow) * strideA),
                a2 = a0 + (Math.Min(2, lastRow) * strideA);
            double* a3 = a0 + (Math.Min(3, lastRow) * strideA),
                a4 = a0 + (Math.Min(4, lastRow) * strideA),
                a5 = a0 + (lastRow * strideA);
            double* b0 = originB + (j * strideB) + k,
                b1 = b0 + (Math.Min(1, lastColumn) * strideB);
            double* b2 = b0 + (Math.Min(2, lastColumn) * strideB),
                b3 = b0 + (lastColumn * strideB);

            // The ragged end goes first, as one whole vector that ends with the row, less the lanes that the loop
            // covers.
            nint whole = depth - (depth % TV.Width),
                n = depth - TV.Width;
            if (whole < depth)
            {
                var covered = (int)(whole - n);
                TV bu = TV.DropFirst(TV.Load(ref *b0, n), covered),
                    bv = TV.DropFirst(TV.Load(ref *b1, n), covered);
                TV bw = TV.DropFirst(TV.Load(ref *b2, n), covered),
                    bx = TV.DropFirst(TV.Load(ref *b3, n), covered);
                Step(TV.Load(ref *a0, n), bu, bv, bw, bx, ref u0, ref v0, ref w0, ref x0);
                Step(TV.Load(ref *a1, n), bu, bv, bw, bx, ref u1, ref v1, ref w1, ref x1);
                Step(TV.Load(ref *a2, n), bu, bv, bw, bx, ref u2, ref v2, ref w2, ref x2);
                Step(TV.Load(ref *a3, n), bu, bv, bw, bx, ref u3, ref v3, ref w3, ref x3);
                Step(TV.Load(ref *a4, n), bu, bv, bw, bx, ref u4, ref v4, ref w4, ref x4);
                Step(TV.Load(ref *a5, n), bu, bv, bw, bx, ref u5, ref v5, ref w5, ref x5);
            }

            for (n = 0; n < whole; n += TV.Width)
            {
                TV bu = TV.Load(ref *b0, n),
                    bv = TV.Load(ref *b1, n);
                TV bw = TV.Width == 8 ? TV.Load(ref *b2, n) : default,
                    bx = TV.Width == 8 ? TV.Load(ref *b3, n) : default;
                Step(TV.Load(ref *a0, n), bu, bv, bw, bx, ref u0, ref v0, ref w0, ref x0);
                Step(TV.Load(ref *a1, n), bu, bv, bw, bx, ref u1, ref v1, ref w1, ref x1);
                Step(TV.Load(ref *a2, n), bu, bv, bw, bx, ref u2, ref v2, ref w2, ref x2);
                Step(TV.Load(ref *a3, n), bu, bv, bw, bx, ref u3, ref v3, ref w3, ref x3);
                Step(TV.Load(ref *a4, n), bu, bv, bw, bx, ref u4, ref v4, ref w4, ref x4);
                Step(TV.Load(ref *a5, n), bu, bv, bw, bx, ref u5, ref v5, ref w5, ref x5);
            }
        }

        ref var corner = ref Unsafe.Add(ref c.Origin, ((nint)i * c.Stride) + j);
        Store(lastRow >= 0, ref corner, 0 * (nint)c.Stride, lastColumn, scale, u0, v0, w0, x0);
        Store(lastRow >= 1, ref corner, 1 * (nint)c.Stride, lastColumn, scale, u1, v1, w1, x1);
        Store(lastRow >= 2, ref corner, 2 * (nint)c.Stride, lastColumn, scale, u2, v2, w2, x2);
        Store(lastRow >= 3, ref corner, 3 * (nint)c.Stride, lastColumn, scale, u3, v3, w3, x3);
        Store(lastRow >= 4, ref corner, 4 * (nint)c.Stride, lastColumn, scale, u4, v4, w4, x4);
        Store(lastRow >= 5, ref corner, 5 * (nint)c.Stride, lastColumn, scale, u5, v5, w5, x5);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step<TV>(TV a, TV bu, TV bv, TV bw, TV bx, ref TV u, ref TV v, ref TV w, ref TV x)
        where TV : struct, ISimd<TV>
    {
        u = TV.MultiplyAdd(a, bu, u);
        v = TV.MultiplyAdd(a, bv, v);
        if (TV.Width == 8)
        {
            w = TV.MultiplyAdd(a, bw, w);
            x = TV.MultiplyAdd(a, bx, x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TV>(
        bool wanted,
        ref double corner,
        nint row,
        int lastColumn,
        double scale,
        TV u,
        TV v,
        TV w,
        TV x
    )
        where TV : struct, ISimd<TV>
    {
        if (!wanted)
        {
            return;
        }

        ref var target = ref Unsafe.Add(ref corner, row);
        if (TV.Width == 8 && lastColumn == 3)
        {
            (Vector256.LoadUnsafe(ref target) + (scale * TV.Sums(u, v, w, x))).StoreUnsafe(ref target);
            return;
        }

        target += scale * TV.Sum(u);
        if (lastColumn >= 1)
        {
            Unsafe.Add(ref target, 1) += scale * TV.Sum(v);
        }

        if (TV.Width == 8 && lastColumn == 2)
        {
            Unsafe.Add(ref target, 2) += scale * TV.Sum(w);
        }
    }
}

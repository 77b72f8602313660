using System.Runtime.CompilerServices;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// Matrix products. Each updates its first argument, which must not overlap the others, and returns it.
/// </summary>
internal static class Products
{
    /// <summary>C += scale·A·B.</summary>
    public static Dense AddProduct(this Dense c, double scale, Dense a, Dense b) => Add(c, scale, a, false, b, false);

    /// <summary>C += scale·Aᵀ·B.</summary>
    public static Dense AddTransposeProduct(this Dense c, double scale, Dense a, Dense b) =>
        Add(c, scale, a, true, b, false);

    /// <summary>
    /// C += scale·A·Bᵀ. Suits long rows; for short ones, transpose B and use <see cref="AddProduct"/>.
    /// </summary>
    public static Dense AddProductTranspose(this Dense c, double scale, Dense a, Dense b) =>
        Add(c, scale, a, false, b, true);

    /// <summary>C = X·Xᵀ, exactly symmetric.</summary>
    public static Dense SetGramOfRows(this Dense c, Dense x) =>
        MirrorUpper(Add(c.Clear(), 1, x, false, x, true, upperOnly: true));

    /// <summary>C = Xᵀ·X, exactly symmetric.</summary>
    public static Dense SetGramOfColumns(this Dense c, Dense x) =>
        MirrorUpper(Add(c.Clear(), 1, x, true, x, false, upperOnly: true));

    private static Dense Add(
        Dense c,
        double scale,
        Dense a,
        bool transposeA,
        Dense b,
        bool transposeB,
        bool upperOnly = false
    )
    {
        var rows = transposeA ? a.Columns : a.Rows;
        var depth = transposeA ? a.Rows : a.Columns;
        var depthB = transposeB ? b.Columns : b.Rows;
        var columns = transposeB ? b.Rows : b.Columns;
        if (rows != c.Rows || columns != c.Columns || depth != depthB)
        {
            throw Mismatch(c, rows, depth, depthB, columns);
        }

        if (NativeProvider.TakesProduct(rows, columns, depth, upperOnly))
        {
            NativeProvider.AddProduct(c, scale, a, transposeA, b, transposeB);
        }
        else if (transposeB)
        {
            var kernel = new DotProduct(c, scale, a, b, upperOnly);
            Simd.Run(ref kernel, depth);
        }
        else if (upperOnly)
        {
            AddUpperStrips(c, scale, a, transposeA, b);
        }
        else
        {
            var kernel = new BroadcastProduct(c, scale, a, transposeA, b);
            Simd.Run(ref kernel, columns);
        }

        return c;
    }

    /// <summary>Goes through C in strips of columns, each of which stops at the diagonal.</summary>
    private static void AddUpperStrips(Dense c, double scale, Dense a, bool transposeA, Dense b)
    {
        const int Strip = 32;
        for (var j = 0; j < c.Columns; j += Strip)
        {
            var width = Math.Min(Strip, c.Columns - j);
            var target = c.Slice(0, j + width, j, width);
            var kernel = new BroadcastProduct(target, scale, a, transposeA, b.Slice(0, b.Rows, j, width));
            Simd.Run(ref kernel, width);
        }
    }

    /// <summary>
    /// Copies the upper triangle to the lower, four rows at a time, which share the cache lines they read.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Dense MirrorUpper(Dense c)
    {
        nint stride = c.Stride;
        for (var top = 0; top < c.Rows; top += 4)
        {
            var rows = Math.Min(4, c.Rows - top);
            var done = rows == 4 ? top : 0;
            for (nint j = 0; j < done; j++)
            {
                ref var source = ref Unsafe.Add(ref c.Origin, (j * stride) + top);
                ref var target = ref Unsafe.Add(ref c.Origin, (top * stride) + j);
                target = source;
                Unsafe.Add(ref target, stride) = Unsafe.Add(ref source, 1);
                Unsafe.Add(ref target, 2 * stride) = Unsafe.Add(ref source, 2);
                Unsafe.Add(ref target, 3 * stride) = Unsafe.Add(ref source, 3);
            }

            for (var i = top; i < top + rows; i++)
            {
                for (var j = done; j < i; j++)
                {
                    c[i, j] = c[j, i];
                }
            }
        }

        return c;
    }

    private static ArgumentException Mismatch(Dense c, int rows, int depth, int depthB, int columns) =>
        new($"Cannot multiply {rows}×{depth} by {depthB}×{columns} into {c.Rows}×{c.Columns}.");
}

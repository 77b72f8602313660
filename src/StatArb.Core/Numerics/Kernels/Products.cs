using System.Runtime.Intrinsics;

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
    public static Dense SetGramOfRows(this Dense c, Dense x) => c.SetUpperGramOfRows(x).MirrorUpper();

    /// <summary>C = Xᵀ·X, exactly symmetric.</summary>
    public static Dense SetGramOfColumns(this Dense c, Dense x) => c.SetUpperGramOfColumns(x).MirrorUpper();

    /// <summary>The upper triangle of X·Xᵀ. What is below the diagonal is of no use.</summary>
    public static Dense SetUpperGramOfRows(this Dense c, Dense x) =>
        Add(c.Clear(), 1, x, false, x, true, upperOnly: true);

    /// <summary>The upper triangle of Xᵀ·X. What is below the diagonal is of no use.</summary>
    public static Dense SetUpperGramOfColumns(this Dense c, Dense x) =>
        Add(c.Clear(), 1, x, true, x, false, upperOnly: true);

    /// <summary>Copies the upper triangle to the lower.</summary>
    public static Dense MirrorUpper(this Dense c)
    {
        for (var i = 1; i < c.Rows; i++)
        {
            c.SliceRows(0, i).CopyColumn(i, c.Row(i));
        }

        return c;
    }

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
        var strip = Vector512.IsHardwareAccelerated ? 32 : 8;
        for (var j = 0; j < c.Columns; j += strip)
        {
            var width = Math.Min(strip, c.Columns - j);
            var target = c.Slice(0, j + width, j, width);
            var kernel = new BroadcastProduct(target, scale, a, transposeA, b.Slice(0, b.Rows, j, width));
            Simd.Run(ref kernel, width);
        }
    }

    private static ArgumentException Mismatch(Dense c, int rows, int depth, int depthB, int columns) =>
        new($"Cannot multiply {rows}×{depth} by {depthB}×{columns} into {c.Rows}×{c.Columns}.");
}

namespace StatArb.Core.Numerics.Kernels;

/// <summary>The factorisation A = UᵀU of a symmetric positive definite matrix, and solves with it.</summary>
internal static class Cholesky
{
    private const int Block = BroadcastProduct.TileRows;

    /// <summary>
    /// Overwrites A with U, reading only its upper triangle. False, with A spoilt, where A is not positive definite.
    /// </summary>
    public static bool TryFactor(Dense a)
    {
        var n = a.Rows;
        if (NativeProvider.TakesCholesky(n))
        {
            return NativeProvider.TryFactor(a);
        }

        for (var top = 0; top < n; top += Block)
        {
            var rows = Math.Min(Block, n - top);
            var done = a.Slice(0, top, top, n - top);
            a.Slice(top, rows, top, n - top).AddTransposeProduct(-1, done.Slice(0, top, 0, rows), done);
            for (var i = top; i < top + rows; i++)
            {
                var row = a.Row(i)[top..];
                for (var k = top; k < i; k++)
                {
                    Vectors.AddScaled(-a[k, i], a.Row(k)[top..], row);
                }

                if (!(a[i, i] > 0))
                {
                    return false;
                }

                Vectors.Scale(1 / Math.Sqrt(a[i, i]), row);
                a.Row(i)[..i].Clear();
            }
        }

        return true;
    }

    /// <summary>
    /// Factors the Gram matrix of some series. False where the earlier series explain all but the fraction
    /// <paramref name="tolerance"/> of a later one's sum of squares.
    /// </summary>
    public static bool TryFactorIndependent(Dense gram, double tolerance)
    {
        var squares = gram.Diagonal();
        var independent = TryFactor(gram);
        for (var i = 0; independent && i < squares.Length; i++)
        {
            independent = gram[i, i] * gram[i, i] > tolerance * squares[i];
        }

        return independent;
    }

    /// <summary>B = U⁻ᵀB, in place.</summary>
    public static Dense SolveTransposed(Dense u, Dense b)
    {
        for (var top = 0; top < u.Rows; top += Block)
        {
            var rows = Math.Min(Block, u.Rows - top);
            b.SliceRows(top, rows).AddTransposeProduct(-1, u.Slice(0, top, top, rows), b.SliceRows(0, top));
            for (var i = top; i < top + rows; i++)
            {
                for (var k = top; k < i; k++)
                {
                    Vectors.AddScaled(-u[k, i], b.Row(k), b.Row(i));
                }

                Vectors.Scale(1 / u[i, i], b.Row(i));
            }
        }

        return b;
    }

    /// <summary>B = U⁻¹B, in place.</summary>
    public static Dense Solve(Dense u, Dense b)
    {
        for (var end = u.Rows; end > 0; end -= Block)
        {
            var top = Math.Max(0, end - Block);
            var solved = b.SliceRows(end, u.Rows - end);
            b.SliceRows(top, end - top).AddProduct(-1, u.Slice(top, end - top, end, solved.Rows), solved);
            for (var i = end - 1; i >= top; i--)
            {
                for (var k = i + 1; k < end; k++)
                {
                    Vectors.AddScaled(-u[i, k], b.Row(k), b.Row(i));
                }

                Vectors.Scale(1 / u[i, i], b.Row(i));
            }
        }

        return b;
    }
}

using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Equations;

/// <summary>Orthonormal bases, as rows, of a subspace and of its orthogonal complement.</summary>
internal readonly record struct Subspace(Dense Basis, Dense Complement)
{
    public int Dimension => Basis.Rows;

    /// <summary>
    /// The span of a matrix's columns. Each is scaled to length 1 first, so its units do not affect the rank.
    /// </summary>
    public static Subspace OfColumns(Dense matrix)
    {
        var vectors = matrix.Transpose();
        for (var i = 0; i < vectors.Rows; i++)
        {
            var row = vectors.Row(i);
            var largest = 0.0;
            foreach (var value in row)
            {
                largest = Math.Max(largest, Math.Abs(value));
            }

            if (double.IsNormal(largest))
            {
                // In two steps, so that the squares neither overflow nor vanish.
                Vectors.Scale(1 / largest, row);
                Vectors.Normalize(row);
            }
        }

        return OfRows(vectors, 8 * Math.Max(matrix.Rows, matrix.Columns) * DenseOperations.Epsilon);
    }

    /// <summary>
    /// The span of the rows, which are overwritten, by Householder QR with pivoting. It stops when no row is further
    /// than <paramref name="tolerance"/> from the span so far.
    /// </summary>
    public static Subspace OfRows(Dense vectors, double tolerance)
    {
        var n = vectors.Columns;
        var frame = Dense.Identity(n);
        var rank = 0;
        for (; rank < Math.Min(n, vectors.Rows); rank++)
        {
            var rest = vectors.Slice(rank, vectors.Rows - rank, rank, n - rank);
            if (!(MoveLongestRowFirst(rest) > tolerance))
            {
                break;
            }

            Householder.Make(rest.Row(0));
            Householder.ReflectRows(rest.Row(0), rest.SliceRows(1, rest.Rows - 1));
            Householder.ReflectColumns(rest.Row(0), frame.SliceRows(rank, n - rank));
        }

        return new(frame.SliceRows(0, rank), frame.SliceRows(rank, n - rank));
    }

    private static double MoveLongestRowFirst(Dense rows)
    {
        var best = 0;
        var longest = 0.0;
        for (var i = 0; i < rows.Rows; i++)
        {
            var square = Vectors.Dot(rows.Row(i), rows.Row(i));
            if (square > longest)
            {
                best = i;
                longest = square;
            }
        }

        for (var j = 0; j < rows.Columns; j++)
        {
            (rows[0, j], rows[best, j]) = (rows[best, j], rows[0, j]);
        }

        return Math.Sqrt(longest);
    }
}

using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Spectrum;

/// <summary>
/// The largest terms of X = Σ uₖlₖᵀ, its singular value decomposition with the singular values put into the l. There
/// are fewer than were asked for where X has fewer independent directions. The caller owns both matrices.
/// </summary>
/// <param name="Scores">The uₖ as rows, orthonormal, with an element for each row of X.</param>
/// <param name="Loadings">The lₖ = Xᵀuₖ as rows, orthogonal, with an element for each column of X.</param>
internal readonly record struct PrincipalComponents(Dense Scores, Dense Loadings)
{
    public int Count => Scores.Rows;

    public static PrincipalComponents Largest(Dense x, int count) =>
        Find(x, gram => SymmetricEigen.Largest(gram, count));

    /// <summary>The fewest terms that hold this share of the sum of X's squares.</summary>
    public static PrincipalComponents Explaining(Dense x, double share) => Find(x, gram => Explain(gram, share));

    private static PrincipalComponents Find(Dense x, Func<Dense, Eigenpairs> decompose)
    {
        // XXᵀ and XᵀX share their eigenvalues above zero, so the smaller one serves.
        var isWide = x.Rows < x.Columns;
        var size = Math.Min(x.Rows, x.Columns);
        using var workspace = new Workspace(1, size, size);
        var gram = isWide ? workspace[0].SetUpperGramOfRows(x) : workspace[0].SetUpperGramOfColumns(x);
        var (values, allVectors) = decompose(gram);
        var count = values.Count(value => value > 1e-12 * values[0]);
        var vectors = allVectors.SliceRows(0, count);
        if (isWide)
        {
            return new(vectors, vectors * x);
        }

        var scores = new Dense(count, x.Rows).AddProductTranspose(1, vectors, x);
        for (var k = 0; k < count; k++)
        {
            var singularValue = Vectors.Normalize(scores.Row(k));
            Vectors.Scale(singularValue, vectors.Row(k));
        }

        return new(scores, vectors);
    }

    private static Eigenpairs Explain(Dense gram, double share)
    {
        var wanted = share * gram.Trace();
        for (var tried = 8; ; tried *= 2)
        {
            var (values, vectors) = SymmetricEigen.Largest(gram, Math.Min(tried, gram.Rows));
            var count = 0;
            var explained = 0.0;
            while (count < values.Length && explained < wanted)
            {
                explained += values[count];
                count++;
            }

            if (explained >= wanted || count == gram.Rows)
            {
                return new(values[..count], vectors.SliceRows(0, count));
            }
        }
    }
}

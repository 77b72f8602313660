using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Spectrum;

/// <summary>
/// The largest eigenpairs of a symmetric positive semi-definite matrix, clustered and repeated ones included.
/// </summary>
internal static class SymmetricEigen
{
    /// <summary>By Lanczos where its answer can be proved, and otherwise by Math.NET's full decomposition.</summary>
    public static Eigenpairs Largest(Dense matrix, int count) => TryLanczos(matrix, count) ?? Decompose(matrix, count);

    public static Eigenpairs? TryLanczos(Dense matrix, int count) =>
        Lanczos.Largest((x, y) => SymmetricVector.Multiply(matrix, x, y), matrix.Rows, count) is { } pairs
        && AreEigenpairs(matrix, pairs)
        && AreLargest(matrix, pairs)
            ? pairs
            : null;

    private static bool AreEigenpairs(Dense matrix, Eigenpairs pairs)
    {
        var (values, vectors) = pairs;
        var residuals = vectors.Copy().Scale(values, []).AddProduct(-1, vectors, matrix);
        var overlaps = new Dense(values.Length, values.Length).SetGramOfRows(vectors).AddToDiagonal(-1);
        return residuals.FrobeniusNorm() <= 10 * Lanczos.Tolerance * values[0] && overlaps.FrobeniusNorm() <= 1e-10;
    }

    /// <summary>
    /// With the pairs taken out of A, λI − A is positive definite exactly when no eigenvalue above λ is left.
    /// </summary>
    private static bool AreLargest(Dense matrix, Eigenpairs pairs)
    {
        var (values, vectors) = pairs;
        using var workspace = new Workspace(1, matrix.Rows, matrix.Rows);
        var margin = workspace[0]
            .Clear()
            .Add(-1, matrix)
            .AddTransposeProduct(1, vectors.Copy().Scale(values, []), vectors);
        return Cholesky.TryFactor(margin.AddToDiagonal(values[^1] + (100 * Lanczos.Tolerance * values[0])));
    }

    private static Eigenpairs Decompose(Dense matrix, int count)
    {
        var all = matrix.ToMatrix().Evd(Symmetricity.Symmetric);
        var order = Enumerable
            .Range(0, matrix.Rows)
            .OrderByDescending(i => all.EigenValues[i].Real)
            .Take(count)
            .ToArray();
        return new(
            Array.ConvertAll(order, i => all.EigenValues[i].Real),
            Dense.From(all.EigenVectors).SelectColumns(order).Transpose()
        );
    }
}

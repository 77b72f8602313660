using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Spectrum;

/// <summary>
/// The largest eigenpairs of a symmetric positive semi-definite matrix, clustered and repeated ones included. Only
/// its upper triangle is read.
/// </summary>
internal static class SymmetricEigen
{
    /// <summary>
    /// By Lanczos where its answer passes the checks, and otherwise by Math.NET's full decomposition.
    /// </summary>
    public static Eigenpairs Largest(Dense matrix, int count) => TryLanczos(matrix, count) ?? Decompose(matrix, count);

    public static Eigenpairs? TryLanczos(Dense matrix, int count)
    {
        using var packed = new PackedSymmetric(matrix);
        if (Lanczos.Largest(packed.Multiply, matrix.Rows, count) is not { } pairs)
        {
            return null;
        }

        return AreEigenpairs(packed.Multiply, pairs) && Lanczos.RulesOutCopies(packed.Multiply, pairs) ? pairs : null;
    }

    /// <summary>Whether the vectors are orthonormal and A·Σv = Σλv, which tests them all with one product.</summary>
    private static bool AreEigenpairs(SymmetricProduct multiply, Eigenpairs pairs)
    {
        var (values, vectors) = pairs;
        var sum = vectors.TransposeTimes(Array.ConvertAll(values, _ => 1.0));
        var residual = new double[sum.Length];
        multiply(sum, residual);
        MatrixVector.AddTransposeProduct(-1, vectors, values, residual);

        var overlaps = new Dense(values.Length, values.Length).SetGramOfRows(vectors).AddToDiagonal(-1);
        var isAccurate = Math.Sqrt(Vectors.Dot(residual, residual)) <= 10 * Lanczos.Tolerance * values[0];
        return isAccurate && overlaps.FrobeniusNorm() <= 1e-10;
    }

    private static Eigenpairs Decompose(Dense matrix, int count)
    {
        var all = matrix.Copy().MirrorUpper().ToMatrix().Evd(Symmetricity.Symmetric);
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

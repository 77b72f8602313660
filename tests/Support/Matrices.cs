using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace StatArb.Tests.Support;

/// <summary>Short ways to build and compare Math.NET matrices.</summary>
internal static class Matrices
{
    public static Matrix<double> Rows(params double[][] rows) => Matrix<double>.Build.DenseOfRowArrays(rows);

    public static Vector<double> Vec(params double[] values) => Vector<double>.Build.DenseOfArray(values);

    public static Matrix<double> Gaussian(int rows, int columns, Random random) =>
        Matrix<double>.Build.Dense(rows, columns, (_, _) => Normal.Sample(random, 0, 1));

    /// <summary>Asserts ‖actual − expected‖ ≤ tolerance·‖expected‖ in the Frobenius norm.</summary>
    public static void AssertClose(Matrix<double> actual, Matrix<double> expected, double tolerance) =>
        Assert.That(
            (actual - expected).FrobeniusNorm(),
            Is.LessThanOrEqualTo(tolerance * expected.FrobeniusNorm()),
            () => $"Expected {expected} but was {actual}"
        );

    public static void AssertClose(Vector<double> actual, Vector<double> expected, double tolerance) =>
        AssertClose(actual.ToRowMatrix(), expected.ToRowMatrix(), tolerance);
}

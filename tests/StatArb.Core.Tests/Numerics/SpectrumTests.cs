using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Spectrum;

namespace StatArb.Core.Tests.Numerics;

public class SpectrumTests
{
    private static readonly double[] Bulk = [.. Enumerable.Range(0, 90).Select(i => 1 - (i / 100.0))];

    private static IEnumerable<TestCaseData> Spectra() =>
        [
            new([
                new double[] { 50, 9, 5, 3, 2, 1.5 }
                    .Concat(Bulk)
                    .ToArray(),
                6,
            ])
            {
                TestName = "A market",
            },
            new([
                new double[] { 50, 5, 5, 5, 2, 1.5 }
                    .Concat(Bulk)
                    .ToArray(),
                5,
            ])
            {
                TestName = "A threefold eigenvalue",
            },
            new([
                new double[] { 50, 50, 50 }
                    .Concat(Bulk)
                    .ToArray(),
                2,
            ])
            {
                TestName = "A cut through a repeated eigenvalue",
            },
            new([
                new double[] { 50, 5 + 1e-9, 5, 5 - 1e-12, 2 }
                    .Concat(Bulk)
                    .ToArray(),
                5,
            ])
            {
                TestName = "A tight cluster",
            },
            new([Bulk, 12]) { TestName = "No gap" },
            new([Enumerable.Repeat(1.0, 40).ToArray(), 3]) { TestName = "The identity" },
            new([new double[] { 4, 1, 0, 0, 0, 0, 0, 0, 0, 0 }, 4]) { TestName = "Rank two" },
            new([new double[] { 3, 2, 1 }, 3]) { TestName = "Every pair" },
            new([new double[] { 7 }, 1]) { TestName = "One by one" },
        ];

    [TestCaseSource(nameof(Spectra))]
    public void The_largest_pairs_of_a_matrix_built_from_them(double[] spectrum, int count)
    {
        var matrix = Rotate(spectrum);
        var (values, rows) = SymmetricEigen.Largest(Dense.From(matrix), count);
        var vectors = rows.ToMatrix();

        Assert.That(values, Is.EqualTo(spectrum[..count]).Within(1e-11 * spectrum[0]));
        Matrices.AssertClose(vectors * matrix, Matrix<double>.Build.DenseOfDiagonalArray(values) * vectors, 1e-11);
        Matrices.AssertClose(vectors.TransposeAndMultiply(vectors), Matrix<double>.Build.DenseIdentity(count), 1e-10);
    }

    [Test]
    public void A_market_takes_the_fast_path() =>
        Assert.That(SymmetricEigen.TryLanczos(Dense.From(Rotate([50, 9, 5, 3, 2, 1.5, .. Bulk])), 6), Is.Not.Null);

    [Test]
    public void An_answer_that_misses_a_copy_of_an_eigenvalue_is_refused()
    {
        // Three distinct eigenvalues exhaust the iteration after three steps, with true eigenpairs 9 and 4 that are not
        // the largest two.
        var matrix = Dense.From(Matrix<double>.Build.DenseOfDiagonalArray([9, 9, 4, 1, 1, 1]));

        Assert.That(
            Lanczos.Largest((x, y) => (matrix * x.ToArray()).CopyTo(y), 6, 2)?.Values,
            Is.EqualTo(new[] { 9, 4 }).Within(1e-12)
        );
        Assert.That(SymmetricEigen.TryLanczos(matrix, 2), Is.Null);
    }

    [Test]
    public void A_missed_copy_of_any_pair_but_the_last_is_noticed([Range(0, 4)] int repeated)
    {
        // The pairs are exact, and close to each other and to the bulk.
        double[] top = [50, 1.3, 1.2, 1.1, 1.05, 1.02];
        var found = new Eigenpairs(top, Dense.Identity(top.Length + Bulk.Length + 1).SliceRows(0, top.Length));
        bool RulesOut(double further)
        {
            double[] spectrum = [.. top, .. Bulk, further];
            var matrix = Dense.From(Matrix<double>.Build.DenseOfDiagonalArray(spectrum));
            return Lanczos.RulesOutCopies((x, y) => (matrix * x.ToArray()).CopyTo(y), found);
        }

        Assert.That(RulesOut(top[repeated]), Is.False);
        Assert.That(RulesOut(1.01), Is.True);
    }

    [Test]
    public void Eigenvalues_closer_than_their_estimates_are_told_apart([Values(1e-6, 1e-8, 1e-10)] double gap)
    {
        double[] spectrum = [50, 9, 5 + gap, 5, .. Bulk];
        var values = SymmetricEigen.Largest(Dense.From(Rotate(spectrum)), 3).Values;
        Assert.That(values, Is.EqualTo(spectrum[..3]).Within(2e-11));
    }

    [TestCase(20, 45)]
    [TestCase(45, 20)]
    public void Principal_components_are_the_best_approximation_of_their_rank(int rows, int columns)
    {
        var x = Matrices.Gaussian(rows, columns, new(rows));
        var svd = x.Svd();
        var expected =
            svd.U.SubMatrix(0, rows, 0, 3) * svd.W.SubMatrix(0, 3, 0, 3) * svd.VT.SubMatrix(0, 3, 0, columns);

        var (scores, loadings) = PrincipalComponents.Largest(Dense.From(x), 3);

        Matrices.AssertClose(scores.ToMatrix().TransposeThisAndMultiply(loadings.ToMatrix()), expected, 1e-11);
        Matrices.AssertClose(scores.ToMatrix() * x, loadings.ToMatrix(), 1e-11);
    }

    private static Matrix<double> Rotate(double[] spectrum)
    {
        var q = Matrices.Gaussian(spectrum.Length, spectrum.Length, new(1)).QR().Q;
        var matrix = (q * Matrix<double>.Build.DenseOfDiagonalArray(spectrum)).TransposeAndMultiply(q);
        return (matrix + matrix.Transpose()) / 2;
    }
}

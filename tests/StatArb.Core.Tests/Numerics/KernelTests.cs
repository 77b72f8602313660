using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Numerics;

public class KernelTests
{
    private static readonly int[] Sizes = [1, 2, 3, 5, 7, 8, 9, 15, 24, 33, 70];

    [Test]
    public void Products_agree_with_MathNet_for_every_ragged_shape([ValueSource(nameof(Sizes))] int columns)
    {
        var random = new Random(columns);
        foreach (var rows in new[] { 1, 5, 6, 13 })
        {
            foreach (var depth in new[] { 1, 3, 8, 21, 130, 387 })
            {
                Matrix<double> a = Gaussian(rows, depth, random),
                    b = Gaussian(depth, columns, random),
                    c = Gaussian(rows, columns, random);
                var expected = c + (0.5 * a * b);
                AssertClose(Inside(c).AddProduct(0.5, Inside(a), Inside(b)).ToMatrix(), expected, 1e-13);
                AssertClose(
                    Inside(c).AddTransposeProduct(0.5, Inside(a.Transpose()), Inside(b)).ToMatrix(),
                    expected,
                    1e-13
                );
                AssertClose(
                    Inside(c).AddProductTranspose(0.5, Inside(a), Inside(b.Transpose())).ToMatrix(),
                    expected,
                    1e-13
                );
            }
        }
    }

    [Test]
    public void Every_vector_width_agrees_with_MathNet_whatever_the_processor(
        [Values(8, 19, 29, 35, 43, 64, 157)] int columns
    )
    {
        Check<Simd512>();
        Check<Simd256>();
        Check<Simd128>();
        Check<Scalar>();

        void Check<TV>()
            where TV : struct, ISimd<TV>
        {
            var random = new Random(1);
            var a = Gaussian(13, 21, random);
            var b = Gaussian(21, columns, random);
            var first = new Dense(13, columns);
            var second = new Dense(13, columns);
            new BroadcastProduct(first, 1, Inside(a), false, Inside(b)).Run<TV>();
            new DotProduct(second, 1, Inside(a), Inside(b.Transpose()), false).Run<TV>();
            AssertClose(first.ToMatrix(), a * b, 1e-14);
            AssertClose(second.ToMatrix(), a * b, 1e-14);
        }
    }

    [Test]
    public void Gram_matrices_agree_with_MathNet([ValueSource(nameof(Sizes))] int size)
    {
        var x = Gaussian(size, 41, new Random(size));
        AssertClose(new Dense(size, size).SetGramOfRows(Inside(x)).ToMatrix(), x * x.Transpose(), 1e-14);
        AssertClose(new Dense(size, size).SetGramOfColumns(Inside(x.Transpose())).ToMatrix(), x * x.Transpose(), 1e-14);
    }

    [Test]
    public void Products_with_a_vector_agree_with_MathNet([ValueSource(nameof(Sizes))] int size)
    {
        var random = new Random(size);
        var (a, x) = (Gaussian(size + 2, size, random), Gaussian(size, 1, random).Column(0));
        double[] y = [.. Enumerable.Repeat(double.NaN, size)];
        var upper = a.TransposeThisAndMultiply(a).MapIndexed((i, j, value) => i <= j ? value : double.NaN);
        using var packed = new PackedSymmetric(Inside(upper));
        packed.Multiply(x.ToArray(), y);
        AssertClose(Vec(y), a.TransposeThisAndMultiply(a * x), 1e-13);
        AssertClose(Vec(Inside(a) * x.ToArray()), a * x, 1e-14);
        AssertClose(Vec(Inside(a.Transpose()).TransposeTimes(x.ToArray())), a * x, 1e-14);
    }

    [Test]
    public void Column_moments_agree_with_MathNet([ValueSource(nameof(Sizes))] int columns)
    {
        var x = Gaussian(30, columns, new Random(columns)) + 1000;
        var y = x.MapIndexed((_, j, value) => value - x.Column(j).Average());
        var (earlier, later, moments) = (y.RemoveRow(29), y.RemoveRow(0), new ColumnMoments(Inside(x)));
        AssertClose(Vec([.. moments.Means]), x.ColumnSums() / 30, 1e-14);
        AssertClose(Vec([.. moments.Squares]), y.PointwisePower(2).ColumnSums(), 1e-11);
        AssertClose(Vec([.. moments.LagProducts]), earlier.PointwiseMultiply(later).ColumnSums(), 1e-11);
        AssertClose(Vec([.. moments.ChangeSquares]), (later - earlier).PointwisePower(2).ColumnSums(), 1e-11);

        var (standard, deviations) = (Inside(x), (y.PointwisePower(2).ColumnSums() / 29).PointwiseSqrt());
        AssertClose(Vec(Standardize.Columns(standard).Deviations), deviations, 1e-11);
        AssertClose(standard.ToMatrix(), y.MapIndexed((_, j, value) => value / deviations[j]), 1e-11);
    }

    [Test]
    public void Weighted_squares_and_clamped_fading_follow_their_formulas([ValueSource(nameof(Sizes))] int size)
    {
        var columns = Gaussian(size, 3, new Random(size)).ToColumnArrays();
        var x = columns[0];
        var bounds = Array.ConvertAll(columns[1], Math.Abs);
        var y = columns[2];
        var squares = x.Select((value, i) => bounds[i] * value * value).Sum();
        var faded = x.Select((value, i) => (0.8 * y[i]) - (Math.Sign(value) * Math.Min(Math.Abs(value), bounds[i])));
        double[] expected = [.. faded];

        Vectors.FadeAndSubtractClamped(0.8, x, bounds, y);

        Assert.That(y, Is.EqualTo(expected).Within(1e-14));
        Assert.That(Vectors.WeightedSquares(bounds, x), Is.EqualTo(squares).Within(1e-12));
    }

    [Test]
    public void Running_sums_agree_with_the_moments_of_the_summed_columns([ValueSource(nameof(Sizes))] int columns)
    {
        var steps = Gaussian(30, columns, new Random(columns));
        var levels = Matrix<double>.Build.Dense(30, 30, (t, s) => s <= t ? 1 : 0) * steps;
        var sums = new RunningSums(Inside(steps));
        for (var j = 0; j < columns; j++)
        {
            var z = levels.Column(j);
            var y = z - z.Average();
            var earlier = y.SubVector(0, 29);
            var later = y.SubVector(1, 29);
            double[] expected =
            [
                z[0],
                z[29],
                z.Average(),
                y * y,
                earlier * later,
                (later - earlier) * (later - earlier),
            ];
            double[] actual =
            [
                sums.First(j),
                sums.Last(j),
                sums.Mean(j),
                sums.Squares(j),
                sums.LagProducts(j),
                sums.ChangeSquares(j),
            ];
            Assert.That(actual, Is.EqualTo(expected).Within(1e-10));
        }
    }

    [Test]
    public void Standardizing_keeps_its_digits_where_the_first_row_is_an_outlier()
    {
        // One value of a among n − 1 zeros has the mean a/n and the deviation a/√n.
        var x = new Dense(400, 19);
        x.Row(0).Fill(0.7);
        var (means, deviations) = Standardize.Columns(x);
        Assert.That(means, Is.All.EqualTo(0.7 / 400).Within(1e-13));
        Assert.That(deviations, Is.All.EqualTo(0.7 / 20).Within(1e-12));
    }

    [Test]
    public void Cholesky_agrees_with_MathNet([ValueSource(nameof(Sizes))] int size)
    {
        var random = new Random(size);
        Matrix<double> x = Gaussian(size, (2 * size) + 3, random),
            a = x * x.Transpose(),
            b = Gaussian(size, 11, random);
        var u = Inside(a);
        Assert.That(Cholesky.TryFactor(u));
        AssertClose(u.ToMatrix(), a.Cholesky().Factor.Transpose(), 1e-13);
        AssertClose(Cholesky.Solve(u, Cholesky.SolveTransposed(u, Inside(b))).ToMatrix(), a.Solve(b), 1e-12);
        Assert.That(
            Cholesky.TryFactor(Inside(a).AddToDiagonal(-1.001 * a.Evd(Symmetricity.Symmetric).EigenValues[0].Real)),
            Is.False
        );
    }

    /// <summary>A view with a border of NaN, so that a read past its edge spoils the result.</summary>
    private static Dense Inside(Matrix<double> matrix)
    {
        var frame = Dense.From(Matrix<double>.Build.Dense(matrix.RowCount + 2, matrix.ColumnCount + 2, double.NaN));
        return Dense.From(matrix).CopyTo(frame.Slice(1, matrix.RowCount, 1, matrix.ColumnCount));
    }
}

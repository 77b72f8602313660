using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Providers.LinearAlgebra;
using StatArb.Core.Estimation;
using StatArb.Core.Models;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Equations;
using StatArb.Core.Numerics.Kernels;
using StatArb.Core.Solvers;

namespace StatArb.Core.Tests.Numerics;

/// <summary>The hand-over to a native provider, with OpenBLAS standing in for MKL.</summary>
[NonParallelizable]
public class NativeProviderTests
{
    private const string Multiply = nameof(ILinearAlgebraProvider.MatrixMultiplyWithUpdate);
    private const string Factor = nameof(ILinearAlgebraProvider.CholeskyFactor);
    private const string Invert = nameof(ILinearAlgebraProvider.LUInverse);

    private ILinearAlgebraProvider _providerBefore = ManagedLinearAlgebraProvider.Instance;
    private HandOverSizes _sizesBefore = HandOverSizes.Measured;

    private static ICollection<string> Calls => ((OpenBlasProvider)LinearAlgebraControl.Provider).Calls.Keys;

    [OneTimeSetUp]
    public void RememberTheProvider()
    {
        _providerBefore = LinearAlgebraControl.Provider;
        _sizesBefore = NativeProvider.Sizes;
        if (!OpenBlasProvider.IsInstalled)
        {
            Assert.Ignore("Needs libopenblas.so.0.");
        }
    }

    [SetUp]
    public void HandEverythingOver()
    {
        LinearAlgebraControl.Provider = OpenBlasProvider.Create();
        NativeProvider.Sizes = HandOverSizes.Everything;
    }

    [TearDown]
    public void Restore()
    {
        LinearAlgebraControl.Provider = _providerBefore;
        NativeProvider.Sizes = _sizesBefore;
        AppContext.SetSwitch(NativeProvider.DisableSwitch, false);
    }

    [Test]
    public void A_fit_and_a_solve_agree_with_and_without_the_provider_and_the_switch_turns_it_off()
    {
        var market = new SimulatedMarket(
            new()
            {
                Stocks = 60,
                Days = 180,
                CointegratedShare = 1,
                MeanDelta = 80,
            }
        );
        var returns = market.Prices.Returns();
        var estimator = new SpreadModelEstimator { MaxStocks = 30 };

        AppContext.SetSwitch("StatArb.DisableNativeProvider", true);
        var ours = estimator.Fit(returns);
        var ourSolution = Hjb.SolveSteadyState(ours.Model, -70);
        Assert.That(Calls, Has.None.AnyOf(Factor, Invert));

        AppContext.SetSwitch("StatArb.DisableNativeProvider", false);
        var theirs = estimator.Fit(returns);
        var theirSolution = Hjb.SolveSteadyState(ours.Model, -70);
        Assert.That(Calls, Is.SupersetOf(new[] { Multiply, Factor, Invert }));

        Assert.That(theirs.Tickers, Is.EqualTo(ours.Tickers).And.Count.EqualTo(30));
        Matrices.AssertClose(theirs.Model.Sigma1, ours.Model.Sigma1, 1e-8);
        Matrices.AssertClose(theirSolution.C, ourSolution.C, 1e-9);
    }

    [Test]
    public void Products_of_oblong_slices_are_right_in_every_orientation()
    {
        var random = new Random(1);
        var a = Matrices.Gaussian(3, 5, random);
        var b = Matrices.Gaussian(5, 4, random);
        var start = Matrices.Gaussian(3, 4, random);
        var expected = start + (2 * Matrix<double>.Build.Dense(3, 4, (i, j) => a.Row(i).DotProduct(b.Column(j))));
        Dense Slice(Matrix<double> matrix) =>
            Dense.From(matrix).CopyTo(new Dense(9, 9).Slice(1, matrix.RowCount, 2, matrix.ColumnCount));

        Dense[] products =
        [
            Slice(start).AddProduct(2, Slice(a), Slice(b)),
            Slice(start).AddTransposeProduct(2, Slice(a.Transpose()), Slice(b)),
            Slice(start).AddProductTranspose(2, Slice(a), Slice(b.Transpose())),
        ];

        Assert.That(Calls, Does.Contain(Multiply));
        Array.ForEach(products, product => Matrices.AssertClose(product.ToMatrix(), expected, 1e-14));
    }

    [TestCase(double.NaN)]
    [TestCase(double.PositiveInfinity)]
    [TestCase(1.0)]
    public void A_matrix_that_is_singular_or_not_finite_fails_without_an_exception(double offDiagonal)
    {
        Dense Matrix() => new([1, offDiagonal, 0, offDiagonal, 1, 0, 0, 0, 1], 0, 3, 3, 3);

        Assert.That(Cholesky.TryFactor(Matrix()), Is.False);
        Assert.That(GaussJordan.TryInvert(Matrix()), Is.False);
        Assert.That(Calls, Does.Contain(Factor));
    }

    [Test]
    public void An_inverse_whose_factors_overflow_fails_without_an_exception()
    {
        // Eliminating the first column makes the other four entries infinite, and eliminating the second gives NaN.
        const double Huge = double.MaxValue;
        var matrix = new Dense([1, Huge, Huge, -1, Huge, Huge, -1, Huge, Huge], 0, 3, 3, 3);

        Assert.That(GaussJordan.TryInvert(matrix), Is.False);
        Assert.That(Calls, Does.Contain(Invert));
    }

    [TestCase(767, false)]
    [TestCase(768, true)]
    public void Only_a_large_inverse_is_handed_over(int order, bool isHandedOver)
    {
        NativeProvider.Sizes = HandOverSizes.Measured;
        var matrix = new Dense(order, order).AddToDiagonal(4);

        Assert.That(GaussJordan.TryInvert(matrix), Is.True);

        Assert.That(matrix.Diagonal(), Is.All.EqualTo(0.25));
        Assert.That(Calls.Contains(Invert), Is.EqualTo(isHandedOver));
    }

    [Test]
    public void A_fit_of_the_papers_size_stays_in_our_kernels()
    {
        var returns = new SimulatedMarket(new() { Stocks = 375, Days = 220 }).Prices.Returns();
        LinearAlgebraControl.Provider = OpenBlasProvider.Create();
        NativeProvider.Sizes = HandOverSizes.Measured;

        new SpreadModelEstimator().Fit(returns);

        Assert.That(Calls, Has.None.AnyOf(Multiply, Factor, Invert));
    }
}

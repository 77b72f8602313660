using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Estimation;

public class RiskModelTests
{
    [TestCase(129, 15, 6)]
    [TestCase(20, 15, 6)]
    [TestCase(129, 2, 2)]
    public void The_fit_is_that_of_a_full_eigendecomposition(int rows, int most, int factors)
    {
        var returns = Fixture.Market.Returns().Last(rows);
        var columns = returns.ToMatrix().ToColumnArrays();
        var deviations = Vec([.. columns.Select(column => column.StandardDeviation())]);
        var eigen = Correlation.PearsonMatrix(columns).Evd(Symmetricity.Symmetric);
        var loadings = Matrix<double>.Build.Dense(columns.Length, factors, (i, k) =>
        {
            var place = columns.Length - 1 - k;
            return deviations[i] * eigen.EigenVectors[i, place] * Math.Sqrt(eigen.EigenValues[place].Real);
        });
        var common = loadings.TransposeAndMultiply(loadings);
        var residual = (deviations.PointwisePower(2) - common.Diagonal()).PointwiseSqrt();

        var risk = RiskModel.Fit(returns, new() { MaxFactors = most });

        Assert.That(risk.FactorCount, Is.EqualTo(factors));
        Assert.That(residual.Minimum(), Is.LessThan(residual.Median() / 2), "The index is quiet enough for the floor.");
        AssertClose(risk.Loadings.TransposeAndMultiply(risk.Loadings), common, 1e-8);
        AssertClose(risk.SpecificRisk, residual.PointwiseMaximum(residual.Median() / 2), 1e-8);
    }

    [Test]
    public void Its_products_and_solves_are_those_of_the_full_matrix()
    {
        var risk = RiskModel.Fit(Fixture.Market.Returns());
        var specific = Matrix<double>.Build.DenseOfDiagonalVector(risk.SpecificRisk.PointwisePower(2));
        var covariance = risk.Loadings.TransposeAndMultiply(risk.Loadings) + specific;
        var weights = Gaussian(risk.Tickers.Count, 1, new(3)).Column(0);
        var variance = weights * covariance * weights;
        var solved = new double[weights.Count];
        risk.Solve(weights.ToArray(), solved);

        Assert.That(risk.Variance(weights.ToArray()), Is.EqualTo(variance).Within(1e-13 * variance));
        AssertClose(risk.FactorExposures(weights.ToArray()), weights * risk.Loadings, 1e-13);
        AssertClose(
            risk.RiskShares(weights.ToArray()),
            weights.PointwiseMultiply(covariance * weights) / variance,
            1e-12
        );
        AssertClose(Vec(solved), covariance.Solve(weights), 1e-10);
        Assert.That(risk.RiskShares(new double[weights.Count]), Is.All.Zero);
    }

    [Test]
    public void Residuals_are_uncorrelated_with_the_factors()
    {
        var returns = Fixture.Market.Returns();
        var risk = RiskModel.Fit(returns);
        var block = returns.Cells.Copy();
        var lastRow = new double[block.Columns];
        risk.Residuals(block.Row(block.Rows - 1), lastRow);
        risk.Residuals(block);
        var explained = returns.ToMatrix() - block.ToMatrix();

        AssertClose(Vec(lastRow), block.ToMatrix().Row(block.Rows - 1), 1e-12);
        Assert.That(explained.Rank(), Is.EqualTo(risk.FactorCount));
        Assert.That(Correlation.Pearson(block.Column(0), explained.Column(1)), Is.Zero.Within(1e-8));
    }

    [Test]
    public void Twins_that_the_factors_explain_wholly_still_have_risk()
    {
        var twins = Fixture.Table(Fixture.Market.Dates, ["A", "B", "C"], (t, _) => Fixture.Market[t, 0]);
        Assert.That(RiskModel.Fit(twins.Returns()).Variance([1, -1, 0]), Is.GreaterThan(1e-12));
    }

    [Test]
    public void Stocks_without_usable_prices_are_left_out_and_two_must_remain()
    {
        var returns = Fixture.Prices([1, 2, 1, 3], [5, 5, 5, 5], [null, 2, 3, 1], [3, 2, 4, 4]).Returns();
        Assert.That(RiskModel.Fit(returns).Tickers, Is.EqualTo(["A", "D"]));
        Assert.That(
            () => RiskModel.Fit(returns.Select("A", "B", "C")),
            Throws.ArgumentException.With.Message.Contains("has 1 among its 3")
        );
    }

    [Test]
    public void A_model_of_ones_own_is_checked()
    {
        var risk = new RiskModel(["A", "B"], Matrix<double>.Build.Dense(2, 0), Vec(0.3, 0.4));
        Assert.That(risk.Variance([1, -1]), Is.EqualTo(0.25).Within(1e-15));
        Assert.That(() => risk.Variance([1]), Throws.ArgumentException.With.Message.Contains("2 elements"));
        Assert.That(
            () => new RiskModel(["A", "B"], Rows([1], [1]), Vec(1, 0)),
            Throws.InstanceOf<ArgumentException>().With.Message.Contains("specific risk of B")
        );
    }
}

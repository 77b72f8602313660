using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Estimation;

public class FactorTests
{
    private static readonly ReturnTable Returns = Fixture.Market.Returns();

    [Test]
    public void Eigenportfolios_match_a_full_decomposition([Values(20, 129)] int days)
    {
        var columns = Returns.Last(days).ToMatrix().ToColumnArrays();
        var vectors = Correlation.PearsonMatrix(columns).Evd(Symmetricity.Symmetric).EigenVectors;
        var weights = new Eigenportfolios(4).Build(Returns.Last(days)).Weights;
        for (var k = 0; k < 4; k++)
        {
            var expected = vectors
                .Column(columns.Length - 1 - k)
                .MapIndexed((i, v) => v / columns[i].StandardDeviation());
            AssertClose(weights.Column(k), expected / expected.Sum(), 1e-9);
        }
    }

    [Test]
    public void Explained_variance_takes_the_fewest_factors_that_reach_it([Values(0.3, 0.7, 0.97)] double share)
    {
        var values = Correlation
            .PearsonMatrix(Returns.ToMatrix().ToColumnArrays())
            .Evd(Symmetricity.Symmetric)
            .D.Diagonal()
            .Reverse()
            .ToArray();
        var count = Eigenportfolios.Explaining(share).Build(Returns).Count;
        Assert.That(share * values.Length, Is.InRange(values[..(count - 1)].Sum(), values[..count].Sum()));
    }

    [Test]
    public void Weights_that_cancel_are_scaled_by_their_sizes()
    {
        var pair = new ReturnTable(
            [Fixture.Day(0), Fixture.Day(1), Fixture.Day(2)],
            ["A", "B"],
            Rows([0.01, 0.01], [0.02, 0.03], [0.03, 0.02])
        );
        AssertClose(new Eigenportfolios(2).Build(pair).Weights.PointwiseAbs(), Rows([0.5, 0.5], [0.5, 0.5]), 1e-12);
    }

    [Test]
    public void The_regression_on_correlated_factors_matches_QR()
    {
        var factors = new NamedFactors("INDEX", "S1", "S2").Build(Returns).Returns(Returns);
        var (stocks, design) = (
            Returns.Select("S7", "S8"),
            factors.InsertColumn(0, Vector<double>.Build.Dense(129, 1))
        );
        var expected = design.QR().Solve(stocks.ToMatrix());
        var residuals = stocks.ToMatrix() - (design * expected);

        var fit = FactorRegression.Fit(stocks, factors);

        AssertClose(fit.Alpha, 252 * expected.Row(0), 1e-10);
        AssertClose(fit.Beta, expected.RemoveRow(0).Transpose(), 1e-10);
        AssertClose(fit.Residuals, residuals, 1e-10);
        AssertClose(fit.Spreads.Row(9), residuals.SubMatrix(0, 10, 0, 2).ColumnSums(), 1e-10);
        Assert.That(
            fit.RSquared[1],
            Is.EqualTo(1 - (residuals.Column(1).Variance() / stocks.ToMatrix().Column(1).Variance())).Within(1e-12)
        );
        Assert.That(
            () => FactorRegression.Fit(stocks, factors.Append(2 * factors)),
            Throws.ArgumentException.With.Message.Contain("collinear")
        );
    }

    [Test]
    public void The_survivorship_adjustment_drops_incomplete_tickers_and_removes_the_alpha([Values] bool fromPrices)
    {
        var prices = Fixture.Market.Edit(
            (t, j) => j == 3 && t == 50 ? null : Fixture.Market[t, j] * (j < 36 ? Math.Pow(1.001, t) : 1)
        );
        var adjusted = Survivorship.AdjustWithLookAhead(fromPrices ? prices : prices.Returns(), "INDEX");
        var stocks = adjusted.Select(adjusted.Tickers.SkipLast(1));

        var alpha = MathNet
            .Numerics.Fit.Line(
                Returns.Select("INDEX").ToMatrix().Column(0).ToArray(),
                new Eigenportfolios(1).Build(stocks).Returns(stocks).Column(0).ToArray()
            )
            .A;
        Assert.That(alpha, Is.Zero.Within(1e-12));
        Assert.That(adjusted.Tickers, Has.Count.EqualTo(36).And.No.Member("S3"));
        Assert.That(adjusted.Select("INDEX").ToMatrix(), Is.EqualTo(Returns.Select("INDEX").ToMatrix()));
        Assert.That(adjusted.Notes[^1].Kind, Is.EqualTo(DataFindingKind.LookAhead));
    }
}

using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Estimation;

public class SurvivorshipTests
{
    [Test]
    public void The_regression_matches_a_full_decomposition_and_the_normal_equations()
    {
        // S0 misses a day, so it is no survivor. INDEX is the last column.
        var prices = Fixture.Market.Edit((t, j) => j == 0 && t == 50 ? null : Fixture.Market[t, j]);
        var returns = prices.Returns().Select(prices.Tickers.Skip(1)).ToMatrix();
        var stocks = returns.RemoveColumn(35);
        var columns = stocks.ToColumnArrays();
        var first = Correlation.PearsonMatrix(columns).Evd(Symmetricity.Symmetric).EigenVectors.Column(34);
        var weights = first.MapIndexed((i, v) => v / columns[i].StandardDeviation());
        var portfolio = stocks * weights / weights.Sum();
        var design = Matrix<double>.Build.Dense(129, 2, (t, j) => j == 0 ? 1 : returns[t, 35]);
        var inverse = design.TransposeThisAndMultiply(design).Inverse();
        var line = inverse * design.Transpose() * portfolio;
        var residuals = portfolio - (design * line);

        var fit = Survivorship.FitWithLookAhead(prices, "INDEX", periodsPerYear: 52);

        Assert.That(fit.Alpha, Is.EqualTo(52 * line[0]).Within(1e-10));
        Assert.That(fit.Beta, Is.EqualTo(line[1]).Within(1e-10));
        Assert.That(
            fit.AlphaStandardError,
            Is.EqualTo(52 * Math.Sqrt(residuals * residuals / 127 * inverse[0, 0])).Within(1e-10)
        );
        Assert.That(fit.StockCount, Is.EqualTo(35));
        Assert.That(fit.Dates, Is.EqualTo(prices.Dates.Skip(1)));
        AssertClose(Vec([.. fit.EigenportfolioReturns]), portfolio, 1e-9);
        Assert.That(fit.BenchmarkReturns, Is.EqualTo(returns.Column(35)));
    }

    [Test]
    public void The_adjustment_takes_that_alpha_from_every_stock_and_leaves_the_callers_table()
    {
        var returns = Fixture.Market.Returns();
        var before = returns.ToMatrix();
        var alpha = Survivorship.FitWithLookAhead(returns, "INDEX").Alpha;

        var adjusted = Survivorship.AdjustWithLookAhead(returns, "INDEX");

        var taken = before - adjusted.ToMatrix();
        var drift = FormattableString.Invariant($"drift of {1e4 * alpha / 252:0.##} bp");
        Assert.That(adjusted.Notes[^1].Message, Does.Contain("only the 36 stocks").And.Contain(drift));
        Assert.That(taken.RemoveColumn(36).Enumerate(), Is.All.EqualTo(alpha / 252).Within(1e-16));
        Assert.That(returns.ToMatrix(), Is.EqualTo(before));
    }

    [Test]
    public void A_panel_without_a_usable_benchmark_or_stock_is_refused()
    {
        double?[] moving = [1, 2, 3, 5];
        void Refuses(string message, double?[] stock, double?[] benchmark) =>
            Assert.That(
                () => Survivorship.FitWithLookAhead(Fixture.Prices(stock, benchmark), "B"),
                Throws.InstanceOf<ArgumentException>().With.Message.Contain(message)
            );

        Refuses("but B does not", moving, [1, 1, 1, 1]);
        Refuses("but B does not", moving, [1, null, 2, 5]);
        Refuses("there is none", [null, 1, 2, 5], moving);
        Refuses("there is none", [1, 1, 1, 1], moving);
        Refuses("at least 3", [1, 2, 3], [1, 3, 4]);
    }
}

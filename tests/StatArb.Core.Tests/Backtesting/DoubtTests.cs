using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Realized reversion, and the warnings about noise, fading and survivors.</summary>
public class DoubtTests
{
    [Test]
    public void Realized_reversion_is_the_slope_of_each_spreads_change_on_its_prediction()
    {
        var returns = Fixture.Market.Returns();
        var result = Backtest.Run(
            returns,
            Fixture.Myopic with
            {
                PeriodsPerYear = 52,
                Ensemble = [new(40, 7), new(50, 3)],
            }
        );

        var products = 0.0;
        var squares = 0.0;
        foreach (var window in result.Windows)
        {
            var fit = result.Refit(window);
            var before = fit.Spreads;
            foreach (var after in fit.SpreadsOver(returns).EnumerateRows().Take(window.Pair.Test))
            {
                var expected =
                    fit.Model.Theta
                    + (before - fit.Model.Theta).PointwiseMultiply((-fit.Model.Delta / 52).PointwiseExp());
                products += (expected - before) * (after - before);
                squares += (expected - before) * (expected - before);
                before = after;
            }
        }

        Assert.That(result.RealizedReversion!.Value.Slope, Is.EqualTo(products / squares).Within(1e-12));
        Assert.That(result.ToString(), Does.Contain($"Realized reversion: {result.RealizedReversion}"));
    }

    [Test]
    public void Nearly_all_of_a_well_measured_reversion_arrives()
    {
        var market = new SimulatedMarket(
            new()
            {
                Stocks = 8,
                Days = 3000,
                Factors = 1,
                CointegratedShare = 1,
                MeanDelta = 60,
            }
        );
        var estimator = new DetrendingEstimator(new SpreadModelEstimator { Factors = new NamedFactors(["MARKET"]) });

        var result = Backtest.Run(
            market.Prices,
            Fixture.Myopic with
            {
                Train = 1000,
                Test = 50,
                Estimator = estimator,
            }
        );

        Assert.That(result.RealizedReversion!.Value.Slope, Is.EqualTo(1).Within(0.1));
        Assert.That(result.Warnings, Has.None.Contain("random walks"));
    }

    [Test]
    public void On_random_walks_none_arrives_which_is_a_warning_and_the_error_is_the_slopes_deviation()
    {
        BacktestResult Run(int seed) =>
            Backtest.Run(RandomMarkets.Draw(MarketKind.Normal, 20, 700, seed), Fixture.Myopic);

        BacktestResult[] results = [.. Enumerable.Range(1, 60).Select(Run)];

        RealizedReversion[] realized = [.. results.Select(result => result.RealizedReversion!.Value)];
        var deviation = realized.Select(one => one.Slope).StandardDeviation();
        Assert.That(realized.Average(one => one.Slope), Is.InRange(-0.1, 0.01));
        Assert.That(realized.Average(one => one.StandardError), Is.EqualTo(deviation).Within(25).Percent);
        Assert.That(
            results.Count(result => result.Warnings.Any(text => text.Contains("random walks"))),
            Is.AtLeast(57)
        );
    }

    // Each mean has 0.01 added and taken away in turn, so that its Sharpe ratio is about 100 times it.
    [TestCase(0.004, 0.001, "The Sharpe ratio fell from 0.40 to 0.10 for custom.")]
    [TestCase(0.004, 0.0025, null)]
    [TestCase(0.001, -0.004, null)]
    public void A_clear_profit_that_halves_in_the_last_quarter_is_a_warning(
        double before,
        double last,
        string? expected
    )
    {
        var returns = Matrix<double>.Build.Dense(201, 1, (t, _) =>
            (t <= 150 ? before : last) + (t % 2 == 0 ? 0.01 : -0.01)
        );
        var table = new ReturnTable(Enumerable.Range(0, 201).Select(Fixture.Day), ["A"], returns);

        var warnings = Backtest.Run(table, Custom.Holding(1) with { PeriodsPerYear = 1 }).Warnings;

        var opening = $"The last quarter of the span, from {Fixture.Day(151):O}, earned much less than the rest. ";
        var fading = warnings.SingleOrDefault(text => text.Contains("last quarter"));
        Assert.That(fading, Is.EqualTo(expected is null ? null : opening + expected));
    }

    [TestCase(50, 6, false, true)]
    [TestCase(50, 6, true, false)]
    [TestCase(49, 6, false, false)]
    [TestCase(50, 4, false, false)]
    public void A_large_old_table_that_no_stock_leaves_is_a_warning(
        int stocks,
        int years,
        bool oneLeaves,
        bool expected
    )
    {
        var dates = Enumerable.Range(0, 12 * years).Select(Fixture.Day(0).AddMonths);
        var tickers = Enumerable.Range(0, stocks).Select(j => j == 0 ? "A" : $"S{j}");
        var prices = Fixture.Table(dates, tickers, (t, j) => oneLeaves && j == 7 && t > 30 ? null : 100 + t);

        var warnings = Backtest.Run(prices, Custom.Holding(1) with { PeriodsPerYear = 12 }).Warnings;

        Assert.That(warnings.Any(text => text.Contains("survivors")), Is.EqualTo(expected));
    }
}

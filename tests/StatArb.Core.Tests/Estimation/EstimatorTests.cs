using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;
using StatArb.Core.Solvers;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Estimation;

public class EstimatorTests
{
    private static readonly PriceTable Market = Fixture.Market;
    private static readonly SpreadModelEstimator Estimator = new() { Factors = new Eigenportfolios(3), MaxStocks = 8 };
    private static readonly MarketSettings Index = new() { Benchmark = "INDEX" };

    [Test]
    public void A_long_simulated_market_gives_back_its_parameters()
    {
        var market = new SimulatedMarket(
            new()
            {
                Stocks = 40,
                CointegratedShare = 0.25,
                Factors = 2,
                Days = 50_000,
            }
        );
        var estimator = new SpreadModelEstimator
        {
            Factors = new NamedFactors(market.FactorReturns.Tickers),
            MaxStocks = 10,
        };
        var (returns, settings) = (
            market.Prices.Returns().Join(market.FactorReturns),
            new MarketSettings { Benchmark = SimulatedMarket.Benchmark }
        );

        var (fit, detrended) = (
            estimator.Fit(returns, settings),
            new DetrendingEstimator(estimator).Fit(returns, settings)
        );

        double[] True(Vector<double> all) =>
            [.. fit.Tickers.Select(ticker => all[returns.Tickers.ToList().IndexOf(ticker)])];
        Assert.That(fit.Tickers, Is.EquivalentTo(market.Prices.Tickers.Take(10)));
        AssertClose(Rows([.. fit.Stocks.Select(stock => stock.Beta.ToArray())]), market.Beta, 0.02);
        Assert.That(
            fit.Model.Sigma3.Diagonal().PointwiseSqrt().ToArray(),
            Is.EqualTo(True(market.Sigma)).Within(2).Percent
        );
        Assert.That(fit.Alpha, Is.All.Zero.Within(0.002));

        // The paper's α leaves a ramp in each spread, which can take a third off its δ; without the ramp every one is
        // close.
        Assert.That(fit.Model.Delta.Sum(), Is.EqualTo(True(market.Delta).Sum()).Within(15).Percent);
        Assert.That(detrended.Model.Delta.ToArray(), Is.EqualTo(True(market.Delta)).Within(15).Percent);
    }

    [Test]
    public void Eigenportfolios_find_the_co_integrated_stocks_and_the_market()
    {
        var market = new SimulatedMarket(
            new()
            {
                Stocks = 400,
                CointegratedShare = 0.1,
                Days = 750,
                MeanDelta = 50,
            }
        );
        var fit = new SpreadModelEstimator().Fit(
            market.Prices.Returns(),
            new() { Benchmark = SimulatedMarket.Benchmark }
        );

        Assert.That(fit.Tickers, Has.Count.EqualTo(15).And.SubsetOf(market.Prices.Tickers.Take(40)));
        var first = fit.Factors.Returns(market.Prices.Returns()).Column(0);
        Assert.That(
            MathNet.Numerics.Statistics.Correlation.Pearson(first, market.FactorReturns.ToMatrix().Column(0)),
            Is.GreaterThan(0.98)
        );
    }

    [Test]
    public void Every_stocks_statistics_are_those_of_the_pieces_used_alone([Values] bool plain)
    {
        var test = plain
            ? new DickeyFuller()
            : new DickeyFuller { Trend = Trend.Constant, LagSelection = LagSelection.Bic };
        var stocks = Market.Returns().Select(Market.Tickers.SkipLast(1));
        var regression = FactorRegression.Fit(stocks, new Eigenportfolios(3).Build(stocks).Returns(stocks));

        var fit = (Estimator with { StationarityTest = test }).Fit(Market.Returns(), Index);

        Assert.That(fit.Stocks.Select(stock => stock.Ticker), Is.EqualTo(stocks.Tickers));
        foreach (var (j, stock) in fit.Stocks.Index())
        {
            var spread = regression.Spreads.Column(j).ToArray();
            double?[] expected =
            [
                regression.Alpha[j],
                regression.Beta[j, 1],
                regression.RSquared[j],
                test.Test(spread).Statistic,
                OrnsteinUhlenbeck.Fit(spread)!.Delta,
            ];
            Assert.That(
                new[] { stock.Alpha, stock.Beta[1], stock.RSquared, stock.UnitRoot!.Statistic, stock.Process!.Delta },
                Is.EqualTo(expected).Within(1e-9)
            );
            Assert.That(
                stock.Verdict,
                Is.EqualTo(
                    stock.UnitRoot.PValue > 0.01 ? Verdict.NotStationary
                    : fit.Tickers.Contains(stock.Ticker) ? Verdict.Selected
                    : Verdict.Outranked
                )
            );
        }
    }

    [TestCase(1)]
    [TestCase(3)]
    public void A_twin_is_left_out_whichever_column_comes_first(double scale)
    {
        var twins = Fixture.Table(Market.Dates, ["TWIN", .. Market.Tickers], (t, j) =>
            j == 0 ? scale * Market[t, 0] : Market[t, j - 1]
        );
        var fit = (Estimator with { MaxStocks = 30 }).Fit(twins.Returns(), Index);

        Assert.That(fit.Tickers, Does.Contain("S0"));
        Assert.That(
            fit.Stocks[0] is { Ticker: "TWIN", Verdict: Verdict.Redundant, Reason: var reason }
                && reason.Contains("twin", StringComparison.Ordinal)
        );
    }

    [Test]
    public void The_order_of_the_columns_does_not_matter()
    {
        static (IReadOnlyList<string>, Vector<double>) Weights(PriceTable prices) =>
            Estimator.Fit(prices.Returns(), Index) is var fit
                ? (fit.Tickers, Hjb.SolveSteadyState(fit.Model, -70).Policy.Weights(fit.Spreads))
                : default;
        var ((tickers, weights), (reversedTickers, reversed)) = (
            Weights(Market),
            Weights(Market.Select(Market.Tickers.Reverse()))
        );

        Assert.That(reversedTickers, Is.EqualTo(tickers));
        AssertClose(reversed, weights, 1e-8);
    }

    [Test]
    public void Unusable_prices_are_left_out_with_their_reasons()
    {
        var prices = Market.Edit(
            (t, j) =>
                (j, t) switch
                {
                    (0, 0) or (1, >= 10 and < 16) or (2, >= 10 and < 15) or (5, >= 124) or (6, >= 125) => null,
                    (3, _) => 5,
                    (4, _) => Math.Pow(1.001, t),
                    _ => Market[t, j],
                }
        );
        var stocks = Estimator.Fit(prices.Returns(), Index).Stocks;

        Assert.That(
            stocks.Take(7).Select(stock => stock.RSquared is null ? stock.Verdict : (Verdict?)null),
            Is.EqualTo(
                new Verdict?[]
                {
                    Verdict.NotListed,
                    Verdict.Gap,
                    null,
                    Verdict.Constant,
                    Verdict.Constant,
                    Verdict.Gap,
                    null,
                }
            )
        );
        Assert.That(stocks[1].Reason, Does.Contain("6 days"));
    }

    [Test]
    public void A_stock_that_the_factors_explain_exactly_is_degenerate()
    {
        var prices = Market.Edit((t, j) => Market[t, j == 0 ? 36 : j]);
        var fit = (Estimator with { Factors = new NamedFactors("INDEX") }).Fit(prices.Returns(), Index);
        Assert.That(fit.Stocks[0] is { Verdict: Verdict.Degenerate, Process: null });
    }

    [Test]
    public void The_R_squared_screen_leaves_out_exactly_those_below_it()
    {
        var stocks = (Estimator with { MinRSquared = 0.65 }).Fit(Market.Returns(), Index).Stocks;
        Assert.That(
            stocks.Where(stock => stock.Verdict == Verdict.LowRSquared),
            Is.Not.Empty.And.EqualTo(stocks.Where(stock => stock.RSquared < 0.65))
        );
    }

    [Test]
    public void Settings_too_large_for_the_table_are_errors_or_failures()
    {
        Assert.That(
            () => (Estimator with { MaxStocks = 25 }).Fit(Market.Returns().Last(20)),
            Throws.ArgumentException.With.Message.Contain("below the 20 returns")
        );
        Assert.That(Estimator.Fit(Market.Select("S1", "S2").Returns()).Failure, Does.Contain("4 are needed"));
        Assert.That(
            () => Estimator.Fit(Market.Returns().Last(4)),
            Throws.ArgumentException.With.Message.Contain("at least 6 returns")
        );
    }

    [Test]
    public void A_window_in_which_nothing_passes_says_so()
    {
        var fit = (Estimator with { MaxPValue = 0 }).Fit(Market.Returns());
        Assert.That(fit is { HasModel: false, Tickers: [], Stocks.Count: 37 });
        Assert.That(() => fit.Model, Throws.InvalidOperationException.With.Message.Contain("None of the 37 stocks"));
    }

    [Test]
    public void Spreads_go_on_from_zero_with_the_fitted_coefficients()
    {
        var (returns, later) = (Market.Returns(), Market.Returns().Last(10));
        var fit = Estimator.Fit(returns.Between(DateOnly.MinValue, returns.Dates[^11]), Index);
        var changes =
            later.Select(fit.Tickers).ToMatrix()
            - (later.Select(fit.Factors.Tickers).ToMatrix() * fit.Factors.Weights * fit.Model.Beta.Transpose());

        AssertClose(fit.SpreadsOver(returns).Row(9), changes.ColumnSums() - (10 * fit.Alpha / 252), 1e-10);
        Assert.That(fit.Spreads, Is.All.Zero);
        Assert.That(
            () => fit.SpreadsOver(returns.Last(1)),
            Throws.ArgumentException.With.Message.Contain("must have that row")
        );
    }

    [Test]
    public void Detrending_changes_alpha_and_the_spreads_together()
    {
        var (paper, fit) = (Estimator.Fit(Market.Returns()), new DetrendingEstimator(Estimator).Fit(Market.Returns()));
        var rebuilt = new SpreadFit(Market.Returns(), fit.Tickers, fit.Model, fit.Factors, fit.Alpha);
        static Vector<double> Premium(SpreadFit fit) =>
            fit.Model.Mu - fit.Alpha - fit.Model.Delta.PointwiseMultiply(fit.Model.Theta);

        AssertClose(fit.TrainingSpreads, rebuilt.TrainingSpreads, 1e-10);
        AssertClose(Premium(fit), Premium(paper), 1e-12);
        Assert.That(
            Vec([.. Enumerable.Range(-64, 129).Select(day => (double)day)]) * fit.TrainingSpreads,
            Is.All.Zero.Within(1e-11)
        );
    }
}

using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;

namespace StatArb.Extension.Tests;

public class ExposureTests
{
    private static readonly PriceTable Complete = Market.Prices.Select(Market.Prices.Tickers.Skip(4).SkipLast(1));

    private static readonly BacktestOptions Options = Market.Options with
    {
        Benchmark = null,
        Strategies = Strategy.Paper,
    };

    [TestCase(0, 1)]
    [TestCase(1, 1)]
    [TestCase(0, 2)]
    public void Exposure_is_the_weights_times_the_latest_fits_loadings(int delay, double scale)
    {
        var result = Backtest.Run(Complete, Options with { Estimator = new Counting(scale), Delay = delay });

        foreach (var day in result["unconstrained-optimal"].Days)
        {
            var loadings = result.Refit(result.Windows.Last(window => window.Date <= day.TradeDate)).FactorLoadings!;
            var beta = loadings.Tickers.Zip(loadings.Beta.Column(0)).ToDictionary();
            var expected = day.Positions.Sum(position => position.Weight * beta[position.Ticker]);
            Assert.That(day.FactorExposure[0], Is.EqualTo(expected).Within(1e-12));
        }
    }

    [Test]
    public void A_book_of_the_models_own_stocks_needs_no_second_fit()
    {
        var estimator = new Counting(1);
        var result = Backtest.Run(Complete, Options with { Estimator = estimator, Threads = 1 });

        Assert.That(result.Strategies[0].Days[0].FactorExposure, Has.Count.EqualTo(2));
        Assert.That(estimator.Calls, Is.EqualTo(result.Windows.Count));
    }

    /// <summary>Counts its calls. With a scale other than 1 it reports loadings that are not the model's.</summary>
    private sealed class Counting(double scale) : IModelEstimator
    {
        public int Calls { get; private set; }

        public SpreadFit Fit(ReturnTable returns, MarketSettings? market = null)
        {
            Calls++;
            var fit = Market.Estimator.Fit(returns, market);
            if (scale == 1)
            {
                return fit;
            }

            var given = new SpreadFit(returns, fit.Tickers, fit.Model, fit.Factors, fit.Alpha, fit.PeriodsPerYear)
            {
                FactorLoadings = new(fit.FactorLoadings!.Tickers, scale * fit.FactorLoadings.Beta),
            };
            return given.WithModel(fit.Model, fit.Alpha);
        }
    }
}

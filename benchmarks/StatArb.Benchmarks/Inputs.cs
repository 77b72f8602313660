using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;

namespace StatArb.Benchmarks;

/// <summary>Seeded inputs of the paper's size: 375 stocks for 5,300 days.</summary>
internal static class Inputs
{
    public const int Stocks = 375,
        Days = 5300,
        Train = 220;

    public static PriceTable Market(int stocks = Stocks, int days = Days) =>
        new SimulatedMarket(new() { Stocks = stocks, Days = days }).Prices;

    /// <summary>
    /// The work that the NumPy backtest times: from a table, through the survivorship adjustment, to four wealth
    /// curves.
    /// </summary>
    public static BacktestResult PaperBacktest(DatedTable table, BacktestOptions options) =>
        Backtest.Run(Survivorship.AdjustWithLookAhead(table, options.Benchmark!), options);

    /// <summary>A model of d stocks and six factors, as the estimator fits it.</summary>
    public static SpreadModel Model(int d) =>
        new SpreadModelEstimator { MaxStocks = d }
            .Fit(
                new SimulatedMarket(
                    new()
                    {
                        Stocks = Stocks,
                        Days = 750,
                        CointegratedShare = 1,
                        MeanDelta = 30,
                    }
                ).Prices.Returns()
            )
            .Model;

    /// <summary>One window's spreads, a series for each stock.</summary>
    public static double[][] Spreads()
    {
        var window = Market(Stocks - 1, Train).Returns();
        return FactorRegression
            .Fit(window, new Eigenportfolios(6).Build(window).Returns(window))
            .Spreads.ToColumnArrays();
    }
}

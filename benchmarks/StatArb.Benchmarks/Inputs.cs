using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;

namespace StatArb.Benchmarks;

/// <summary>Seeded inputs of the paper's size: 375 stocks for 5,300 days.</summary>
internal static class Inputs
{
    public const int Stocks = 375;
    public const int Days = 5300;
    public const int Train = 220;

    public static PriceTable Market(int stocks = Stocks, int days = Days) =>
        new SimulatedMarket(new() { Stocks = stocks, Days = days }).Prices;

    /// <summary>
    /// The work that the NumPy backtest times: from a table, through the survivorship adjustment, to four wealth
    /// curves.
    /// </summary>
    public static BacktestResult PaperBacktest(DatedTable table, BacktestOptions options) =>
        Backtest.Run(Survivorship.AdjustWithLookAhead(table, options.Benchmark!), options);

    /// <summary>
    /// The work that the NumPy broad strategy does: the optimizer, with 5 bp and positions up to 0.1.
    /// </summary>
    public static BacktestOptions Broad(BacktestOptions options) =>
        options with
        {
            Strategies = [new BroadStrategy()],
            Rebalancer = Rebalancer.Optimizer,
            Costs = Costs.BasisPoints(5),
            MaxPosition = 0.1,
        };

    /// <summary>Adds impact, a borrow fee, and every kind of limit, tight enough to bind.</summary>
    public static BacktestOptions WithEveryLimit(BacktestOptions options, PriceTable prices) =>
        options with
        {
            Costs = Costs.Sum(options.Costs, Costs.BorrowFee(0.005)),
            TradedValue = TradedValue(prices),
            Capital = 1e6,
            MaxPosition = 0.02,
            MaxLeverage = 1,
            MaxTurnover = 0.1,
            MaxNet = 0,
            Sectors = Sectors(prices.Tickers),
            MaxSector = 0.02,
            NoShort = [.. prices.Tickers.Where((ticker, column) => column % 20 == 0 && ticker != options.Benchmark)],
            MaxParticipation = 2e-4,
        };

    /// <summary>Eleven made-up sectors.</summary>
    public static Dictionary<string, string> Sectors(IEnumerable<string> tickers) =>
        tickers.Select((ticker, column) => (ticker, $"sector {column % 11}")).ToDictionary();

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

    /// <summary>Made-up volumes, about 10 million a day in the thinnest stock and a billion in the deepest.</summary>
    private static TradedValueTable TradedValue(PriceTable prices)
    {
        var random = new Random(1);
        var values = new double?[prices.Dates.Count, prices.Tickers.Count];
        for (var column = 0; column < prices.Tickers.Count; column++)
        {
            var usual = Math.Pow(10, 7 + (2 * random.NextDouble()));
            for (var row = 0; row < prices.Dates.Count; row++)
            {
                values[row, column] = usual * (0.5 + random.NextDouble());
            }
        }

        return new(prices.Dates, prices.Tickers, values);
    }
}

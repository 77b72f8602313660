using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;

namespace StatArb.Extension.Tests;

/// <summary>A small, ragged market, and the comparison of two backtests on it.</summary>
internal static class Market
{
    /// <summary>SIM002 lists late, SIM003 has a short gap, SIM004 is delisted, and so at last is the index.</summary>
    public static PriceTable Prices { get; } = Simulate();

    public static SpreadModelEstimator Estimator { get; } = new() { Factors = new Eigenportfolios(2), MaxStocks = 6 };

    /// <summary>Weekly bars, so that an assumed 252 shows. The s-score rule holds stocks outside the model.</summary>
    public static BacktestOptions Options { get; } =
        new()
        {
            Benchmark = SimulatedMarket.Benchmark,
            PeriodsPerYear = 52,
            Train = 60,
            Test = 10,
            Gamma = -300,
            Estimator = Estimator,
            Strategies = [.. Strategy.Paper, new SScoreStrategy()],
        };

    /// <summary>Requires the same wealth, positions and factor exposures on every day.</summary>
    public static void AssertSameBacktest(BacktestOptions users, BacktestOptions ours, double tolerance = 1e-8)
    {
        var actual = Backtest.Run(Prices, users).Strategies;
        var expected = Backtest.Run(Prices, ours).Strategies;
        Assert.That(actual, Has.Count.EqualTo(expected.Count));
        foreach (var (theirs, own) in actual.Zip(expected))
        {
            Assert.That(own.MeanTurnover, Is.Positive);
            Assert.That(theirs.Curve.Wealth, Is.EqualTo(own.Curve.Wealth).Within(tolerance), own.Name);
            Assert.That(Books(theirs), Is.EqualTo(Books(own)).Within(tolerance), own.Name);
        }
    }

    private static double[] Books(StrategyResult result) =>
        [.. result.Days.SelectMany(day => day.FactorExposure.Append(day.Leverage).Append(day.Cost))];

    private static PriceTable Simulate()
    {
        var options = new SimulatedMarketOptions
        {
            Stocks = 16,
            Factors = 2,
            Days = 130,
            CointegratedShare = 0.75,
            MeanDelta = 90,
        };
        var whole = new SimulatedMarket(options).Prices;
        var cells = new double?[whole.Dates.Count, whole.Tickers.Count];
        for (var t = 0; t < whole.Dates.Count; t++)
        {
            for (var j = 0; j < whole.Tickers.Count; j++)
            {
                var isMissing = (j, t) is (1, < 25) or (2, 50 or 51) or (3, > 85) or (16, > 110);
                cells[t, j] = isMissing ? null : whole[t, j];
            }
        }

        return new(whole.Dates, whole.Tickers, cells);
    }
}

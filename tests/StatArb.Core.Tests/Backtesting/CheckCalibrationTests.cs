using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Whether a check's p-values, intervals and verdicts are right as often as they say.</summary>
public class CheckCalibrationTests
{
    private static readonly BacktestOptions Options = new()
    {
        Train = 60,
        Test = 10,
        Rate = 0,
        Gamma = -500,
        Estimator = new SpreadModelEstimator
        {
            Factors = new Eigenportfolios(2),
            MaxStocks = 4,
            MaxPValue = 0.05,
        },
        Strategies = [Strategy.Paper[0]],
    };

    [Test]
    public void Without_an_edge_the_p_values_are_uniform_and_the_interval_covers_0()
    {
        ReturnTable Market(int seed) => RandomMarkets.Draw((MarketKind)(seed % 3), stocks: 12, days: 260, seed);

        AssertCalibrated(Tally.Of(Market, markets: 90, Options));
    }

    [Test]
    public void A_planted_edge_passes()
    {
        var tally = Tally.Of(seed => Planted(stocks: 12, days: 500, share: 0.8, delta: 100, seed), markets: 5, Options);

        Assert.That(tally.Passed, Is.EqualTo(1));
    }

    /// <summary>Prints a row of the table in docs/check.md.</summary>
    [Explicit("Takes minutes.")]
    [Category("Calibration")]
    [TestCase(MarketKind.Normal)]
    [TestCase(MarketKind.Turbulent)]
    [TestCase(MarketKind.Ragged)]
    public void At_length_without_an_edge(MarketKind kind)
    {
        var tally = Tally.Of(seed => RandomMarkets.Draw(kind, stocks: 24, days: 1000, seed), markets: 500, Options);

        TestContext.Progress.WriteLine($"| {kind} {tally}");
        AssertCalibrated(tally);
    }

    [Explicit("Takes minutes.")]
    [Category("Calibration")]
    [Test]
    public void At_length_with_an_edge()
    {
        var tally = Tally.Of(
            seed => Planted(stocks: 24, days: 1000, share: 0.5, delta: 80, seed),
            markets: 200,
            Options
        );

        TestContext.Progress.WriteLine($"| Planted {tally}");
        Assert.That(tally.Passed, Is.GreaterThan(0.8));
    }

    private static ReturnTable Planted(int stocks, int days, double share, double delta, int seed)
    {
        var options = new SimulatedMarketOptions
        {
            Stocks = stocks,
            Days = days,
            Factors = 2,
            CointegratedShare = share,
            MeanDelta = delta,
            Seed = seed,
        };
        var returns = new SimulatedMarket(options).Prices.Returns();
        return returns.Select(returns.Tickers.Take(stocks));
    }

    /// <summary>Each share must be within three binomial standard errors of what it should be.</summary>
    private static void AssertCalibrated(Tally tally)
    {
        double Margin(double share) => 3 * Math.Sqrt(share * (1 - share) / tally.Checks.Length);

        foreach (var level in Tally.Levels)
        {
            Assert.That(tally.ShareAtMost(level), Is.EqualTo(level).Within(Margin(level)), $"p ≤ {level}");
        }

        Assert.That(tally.Covered, Is.EqualTo(0.95).Within(Margin(0.95)));
        Assert.That(tally.Passed, Is.LessThanOrEqualTo(0.05));
    }

    private sealed record Tally(StrategyCheck[] Checks)
    {
        public static double[] Levels => [0.05, 0.25, 0.5, 0.75];

        public double Covered => Share(check => check.Interval is { Low: <= 0, High: >= 0 });

        public double Passed => Share(check => check.Passes);

        public static Tally Of(Func<int, ReturnTable> market, int markets, BacktestOptions options)
        {
            StrategyCheck One(int seed) =>
                Check.Run(market(seed), options with { Threads = 1 }, new() { Shuffles = 19, Seed = -seed }).Strategies[
                    0
                ];
            return new([.. Enumerable.Range(1, markets).AsParallel().Select(One)]);
        }

        public double ShareAtMost(double level) => Share(check => check.PlaceboP <= level);

        public override string ToString()
        {
            double[] shares = [.. Levels.Select(ShareAtMost), Covered, Passed];
            return $"| {Checks.Length} | {string.Join(" | ", shares.Select(share => $"{share:0.0%}"))} |";
        }

        private double Share(Func<StrategyCheck, bool> holds) => (double)Checks.Count(holds) / Checks.Length;
    }
}

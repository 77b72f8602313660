using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using StatArb.Core.Estimation;
using StatArb.Core.Models;

namespace StatArb.Core.Tests.Estimation;

public class PinnedSpreadTests
{
    private static readonly PinnedSpreadTest Pinned = new();

    [TestCase(5)]
    [TestCase(8)]
    [TestCase(41)]
    [TestCase(220)]
    public void The_p_values_of_drifting_random_walks_are_uniform(int length)
    {
        const int Walks = 20_000;
        var random = new Xoshiro256StarStar(length, threadSafe: false);
        var walk = new double[length];
        var pValues = new double[Walks];
        for (var i = 0; i < Walks; i++)
        {
            Normal.Samples(random, walk, 0.3, 1);
            for (var t = 1; t < length; t++)
            {
                walk[t] += walk[t - 1];
            }

            pValues[i] = Pinned.Test(walk).PValue!.Value;
        }

        foreach (var level in new[] { 0.01, 0.05, 0.5, 0.9 })
        {
            var error = Math.Sqrt(level * (1 - level) / Walks);
            Assert.That(pValues.Count(p => p <= level) / (double)Walks, Is.EqualTo(level).Within(3.5 * error));
        }
    }

    [Test]
    public void Four_steps_worked_by_hand()
    {
        // Less the line 10 + 3t, the levels are 1, 1, 0 and 0: their squares about the mean add up to 1, the steps' to
        // 2. That ratio is 1/2, the largest that four steps can give, and their autocorrelation around the circle is 0.
        var result = Pinned.Test([10, 14, 17, 19, 22]);

        Assert.That(result.Statistic, Is.EqualTo(-4).Within(1e-12));
        Assert.That(result.PValue, Is.EqualTo(1).Within(1e-7));
        Assert.That(Pinned.Test([0, 1, 0, 1, 0]).PValue, Is.Zero.Within(1e-14));
    }

    [Test]
    public void Of_fitted_spreads_it_passes_the_stated_share_of_random_walks_and_most_that_revert()
    {
        double PassRate(IStationarityTest test, double reverting)
        {
            var options = new SimulatedMarketOptions
            {
                Stocks = 300,
                Days = 220,
                CointegratedShare = reverting,
                MeanDelta = 100,
            };
            var estimator = new SpreadModelEstimator { StationarityTest = test };
            var markets = Enumerable.Range(1, 20).Select(seed => new SimulatedMarket(options with { Seed = seed }));
            return markets.Average(market => estimator.Fit(market.Prices.Returns()).PassedCount / 301.0);
        }

        Assert.That(PassRate(Pinned, 0), Is.EqualTo(0.01).Within(0.004));
        Assert.That(PassRate(new DickeyFuller(), 0), Is.GreaterThan(0.04));
        Assert.That(PassRate(Pinned, 1), Is.GreaterThan(0.7));
    }

    [Test]
    public void A_line_has_no_statistic_and_a_short_series_is_refused()
    {
        Assert.That(Pinned.Test([0.1, 0.2, 0.3, 0.4, 0.5]) is { PValue: null, Failure: not null });
        Assert.That(Pinned.Test([7, 7, 7, 7, 7]) is { PValue: null, Failure: not null });
        Assert.That(() => Pinned.Test([1, 2, 4, 3]), Throws.ArgumentException.With.Message.Contain("at least 5"));
    }
}

using StatArb.Core.Data;
using StatArb.Core.Estimation;

namespace StatArb.Core.Tests.Estimation;

/// <summary>How often each test rejects at 5%, on series whose truth is known.</summary>
public class SizeAndPowerTests
{
    private const int Trials = 600;

    // Three standard errors of a share of 5% in that many trials, and a little for the finite samples.
    private const double Slack = 0.032;

    [TestCase(2, Trend.None)]
    [TestCase(2, Trend.Constant)]
    [TestCase(4, Trend.Linear)]
    [TestCase(6, Trend.Constant)]
    public void Engle_Granger_passes_one_in_twenty_unrelated_walks(int count, Trend trend)
    {
        var test = new EngleGranger { Trend = trend };
        var share = Share(random => test.Test(Walks.Unrelated(random, count, 250)).PValue <= 0.05);
        Assert.That(share, Is.EqualTo(0.05).Within(Slack));
    }

    [TestCase(JohansenTrend.None, 0)]
    [TestCase(JohansenTrend.RestrictedConstant, 0)]
    [TestCase(JohansenTrend.UnrestrictedConstant, 0.01)]
    [TestCase(JohansenTrend.RestrictedTrend, 0.01)]
    public void Johansen_passes_one_in_twenty_unrelated_walks(JohansenTrend trend, double drift)
    {
        var test = new Johansen { Trend = trend, Lags = 0 };
        var share = Share(random => test.Test(Walks.Unrelated(random, 3, 250, drift)).Rank > 0);
        Assert.That(share, Is.EqualTo(0.05).Within(Slack));
    }

    [Test]
    public void Both_find_a_spread_with_a_half_life_of_three_rows()
    {
        double[][] Basket(Random random) => Walks.Cointegrated(random, 250, 0.8, 0.7, 0.4);
        var johansen = new Johansen { Trend = JohansenTrend.RestrictedConstant };

        Assert.That(Share(random => new EngleGranger().Test(Basket(random)).PValue <= 0.05, 200), Is.GreaterThan(0.9));
        Assert.That(Share(random => johansen.Test(Basket(random)).Rank == 1, 200), Is.GreaterThan(0.75));
    }

    [Test]
    public void Both_recover_the_vector_and_the_speed_from_a_long_sample()
    {
        var series = Walks.Cointegrated(new(5), 20_000, 0.9, 0.7, -0.4);
        var engleGranger = new EngleGranger().Test(series);
        var johansen = new Johansen { Trend = JohansenTrend.RestrictedConstant }.Test(series);

        Assert.That(engleGranger.HedgeRatios, Is.EqualTo(new[] { 0.7, -0.4 }).Within(0.005));
        Assert.That(engleGranger.HalfLifePeriods, Is.EqualTo(Math.Log(0.5) / Math.Log(0.9)).Within(10).Percent);
        Assert.That(johansen.Rank, Is.EqualTo(1));
        Assert.That(johansen.Vectors[0].Take(3), Is.EqualTo(new[] { 1, -0.7, 0.4 }).Within(0.005));
        Assert.That(johansen.AdjustmentSpeeds[0], Is.EqualTo(new[] { -0.1, 0, 0 }).Within(0.02));
    }

    [Test]
    public void Kpss_rejects_one_in_twenty_noises_and_most_walks([Values(Trend.Constant, Trend.Linear)] Trend trend)
    {
        var test = new Kpss { Trend = trend };
        Assert.That(
            Share(random => test.Test(Walks.Path(random, 250, 0)).PValue < 0.05),
            Is.EqualTo(0.05).Within(Slack)
        );
        Assert.That(Share(random => test.Test(Walks.Path(random, 250)).PValue < 0.05, 200), Is.GreaterThan(0.8));
    }

    [Test]
    public void A_screen_of_unrelated_walks_passes_as_many_as_it_expects()
    {
        var random = new Random(1995);
        var screen = new PairScreen { Threads = 1 };
        PriceTable Noise() => Walks.Prices(Walks.Unrelated(random, 20, 220));
        var results = Enumerable.Range(0, 60).Select(_ => screen.Run(Noise())).ToList();

        Assert.That(results.Average(one => one.PassedCount), Is.EqualTo(0.05 * 190).Within(25).Percent);
    }

    private static double Share(Func<Random, bool> rejects, int trials = Trials)
    {
        var random = new Random(1991);
        return (double)Enumerable.Range(0, trials).Count(_ => rejects(random)) / trials;
    }
}

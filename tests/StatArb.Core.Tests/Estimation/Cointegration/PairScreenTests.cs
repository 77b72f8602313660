using System.Text.Json;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Estimation;

public class PairScreenTests
{
    private static readonly double[][] Six = Walks.Unrelated(new(3), 6, 200);

    [Test]
    public void Each_pair_gets_the_test_of_the_rows_that_it_shares([Values(0, 1, 2, 7)] int lags)
    {
        (int Start, int End)[] spans = [(0, 200), (30, 200), (0, 150), (41, 163), (0, 200), (1, 199)];
        var prices = Walks.Prices([
            .. Six.Select((series, j) => series.Without(..spans[j].Start).Without(spans[j].End..)),
        ]);

        foreach (var table in new DatedTable[] { prices, prices.Returns() })
        {
            var result = new PairScreen { Lags = lags }.Run(table);
            Assert.That(result.Pairs, Has.Count.EqualTo(15));
            Assert.That(result.Notes.Single(), Does.Contain("start late or end early").And.Contain("4 (B, C, D, F)"));
            foreach (var pair in result.Pairs)
            {
                var first = pair.First[0] - 'A';
                var second = pair.Second[0] - 'A';
                var start = Math.Max(spans[first].Start, spans[second].Start);
                var end = Math.Min(spans[first].End, spans[second].End);
                Assert.That(first, Is.LessThan(second));
                AssertIsTestOf(pair, Six[first][start..end], Six[second][start..end], lags);
            }
        }
    }

    [Test]
    public void Tiles_cover_every_pair_once_on_any_number_of_threads()
    {
        var series = Walks.Unrelated(new(4), 200, 70);
        var prices = Fixture.Table(
            Enumerable.Range(0, 70).Select(Fixture.Day),
            series.Select((_, j) => $"{j}"),
            (t, j) => Math.Exp(series[j][t])
        );
        var oneThread = new PairScreen { Threads = 1 };
        var twoThreads = new PairScreen { Threads = 2 };
        var pairs = oneThread.Run(prices).Pairs.ToList();

        Assert.That(pairs.DistinctBy(pair => (pair.First, pair.Second)).Count(), Is.EqualTo(200 * 199 / 2));
        Assert.That(pairs.Select(pair => pair.Statistic).SequenceEqual(pairs.Select(pair => pair.Statistic).Order()));
        Assert.That(twoThreads.Run(prices).Pairs.SequenceEqual(pairs));
        foreach (var pair in pairs.Where((_, rank) => rank % 100 == 0))
        {
            var tickers = prices.Tickers.ToList();
            AssertIsTestOf(pair, series[tickers.IndexOf(pair.First)], series[tickers.IndexOf(pair.Second)], 1);
        }
    }

    [Test]
    public void True_pairs_lead_and_the_adjustment_follows_its_definition()
    {
        var random = new Random(6);
        double[][] series =
        [
            .. Walks.Cointegrated(random, 400, 0.7, 1.3),
            .. Walks.Unrelated(random, 16, 400),
            .. Walks.Cointegrated(random, 400, 0.7, 0.6),
        ];
        var result = new PairScreen().Run(Walks.Prices(series));
        double[] pValues = [.. result.Pairs.Select(pair => pair.PValue)];
        double Adjusted(double p) =>
            pValues.Where(level => level >= p).Min(level => level * 190 / pValues.Count(other => other <= level));

        Assert.That(result.Pairs.Take(2).Select(pair => pair.First + pair.Second), Is.EquivalentTo(["AB", "ST"]));
        Assert.That(pValues, Is.Ordered);
        Assert.That(result.Pairs.Select(pair => pair.QValue), Is.EqualTo(pValues.Select(Adjusted)).Within(1e-12));
        Assert.That(result.PassedCount, Is.EqualTo(pValues.Count(p => p <= 0.05)).And.GreaterThan(2));
        Assert.That(result.ExpectedByChance, Is.EqualTo(9.5).Within(1e-12));
        Assert.That(result.DiscoveryCount, Is.EqualTo(2));
    }

    [Test]
    public void A_holiday_is_dropped_a_short_gap_is_carried_and_a_long_one_cuts_the_stock()
    {
        double[][] holiday = [Six[0], .. Six[1..4].Select(series => series.Without(100..101))];
        holiday[1] = holiday[1].Without(20..25);
        holiday[2] = holiday[2].Without(40..46);
        var result = new PairScreen().Run(Walks.Prices(holiday));

        double[] Traded(double[] series, int start) => [.. series[start..100], .. series[101..]];
        double[] carried = [.. Six[1].Select((level, t) => t is >= 20 and < 25 ? Six[1][19] : level)];
        ScreenedPair Pair(string names) => result.Pairs.Single(pair => pair.First + pair.Second == names);
        AssertIsTestOf(Pair("AB"), Traded(Six[0], 0), Traded(carried, 0), 1);
        AssertIsTestOf(Pair("CD"), Traded(Six[2], 46), Traded(Six[3], 46), 1);
        Assert.That(result.Notes, Has.One.Match("Dates left out.*: 1"));
        Assert.That(result.Notes, Has.One.Match(@"carried.*1 \(B\)"));
        Assert.That(result.Notes, Has.One.Match(@"longest stretch.*1 \(C\)"));
    }

    [Test]
    public void What_cannot_be_tested_is_named_and_gets_no_number()
    {
        double[] frozenLate = [.. Six[4].Select((_, t) => Six[4][Math.Min(t, 90)])];
        var prices = Walks.Prices(
            Six[0],
            Six[0],
            new double[200],
            Six[1].Without(30..),
            Six[2].Without(110..),
            Six[3].Without(..100),
            frozenLate,
            Six[5].Without(..)
        );
        var result = new PairScreen().Run(prices);

        Assert.That(
            result.Pairs.Select(pair => pair.First + pair.Second),
            Is.EquivalentTo(["AE", "AF", "AG", "BE", "BF", "BG", "EG"])
        );
        Assert.That(result.Notes, Has.One.Match(@"fewer than 60 prices in a row: 2 \(D, H\)"));
        Assert.That(result.Notes, Has.One.Match(@"price is constant.*1 \(C\)"));
        Assert.That(result.Notes, Has.One.Match(@"in common: 1 \(E/F\)"));
        Assert.That(result.Notes, Has.One.Match("a copy of the other: 2").And.Contain("A/B").And.Contain("F/G"));
    }

    [TestCase(1, 200)]
    [TestCase(3, 19)]
    [TestCase(3, 1)]
    [TestCase(3, 0)]
    public void A_table_that_is_too_small_has_no_pairs(int stocks, int rows) =>
        Assert.That(new PairScreen().Run(Walks.Prices([.. Six[..stocks].Select(one => one[..rows])])).Pairs, Is.Empty);

    [Test]
    public void It_serializes_whole_and_can_be_cancelled()
    {
        var prices = Walks.Prices(Six);
        var result = new PairScreen().Run(prices);
        var pairs = JsonSerializer.SerializeToNode(result)!["Pairs"].Deserialize<ScreenedPair[]>();

        Assert.That(pairs, Is.EqualTo(result.Pairs));
        Assert.That(
            () => new PairScreen().Run(prices, null, new(true)),
            Throws.InstanceOf<OperationCanceledException>()
        );
    }

    private static void AssertIsTestOf(ScreenedPair pair, double[] first, double[] second, int lags)
    {
        var expected = new EngleGranger { Lags = lags }.Test(first, second);
        Assert.That(pair.Overlap, Is.EqualTo(first.Length));
        Assert.That(pair.Statistic, Is.EqualTo(expected.Statistic).Within(1e-9));
        Assert.That(pair.PValue, Is.EqualTo(expected.PValue).Within(1e-9));
        Assert.That(pair.HedgeRatio, Is.EqualTo(expected.HedgeRatios[0]).Within(1e-9));
        Assert.That(pair.HalfLifePeriods, Is.EqualTo(expected.HalfLifePeriods).Within(1e-7));
    }
}

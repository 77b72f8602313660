using StatArb.Core.Data;
using StatArb.Core.Estimation;
using static System.FormattableString;
using static StatArb.Core.Tests.Fixtures.Fixture;
using static StatArb.Tests.Support.Printed;

namespace StatArb.Core.Tests.Estimation;

/// <summary>The printed report draws the conclusion that the series were built to have.</summary>
public class CointegrationPageTests
{
    private const int Rows = 400;

    [Test]
    public void A_tight_pair_is_cointegrated_with_one_spread_from_each_test()
    {
        var report = Report(share: 2, noise: 0.002, ownWalk: 0);
        var johansen = report.Johansen;
        var lines = Lines(report);

        Assert.That(lines[0], Is.EqualTo("Log prices of A, B on 400 dates, 2024-01-01 to 2025-02-03."));
        Assert.That(
            lines,
            Has.Exactly(2).Match(@"^Spread: A - (2\.00|1\.99)\d B$").And.One.StartWith("Cointegrated at 5%")
        );
        Assert.That(lines, Has.One.StartWith("Rank 1 by").And.One.StartWith("Rank 1 if").And.None.StartWith("Full"));

        // MacKinnon's values for two series and Osterwald-Lenum's for one unit root.
        Assert.That(lines, Does.Contain("Critical values -3.924 at 1%, -3.351 at 5% and -3.055 at 10%."));
        Assert.That(
            lines,
            Does.Contain(
                Invariant(
                    $"1 {johansen.Eigenvalues[1]:0.000000} {johansen.Trace[1]:0.00} 3.84 {johansen.Trace[1]:0.00} 3.84"
                )
            )
        );
    }

    [Test]
    public void Unrelated_walks_are_not()
    {
        var lines = Lines(Report(share: 0, noise: 0, ownWalk: 1));
        Assert.That(lines, Has.One.StartWith("No evidence").And.One.StartWith("Rank 0 by").And.One.StartWith("Spread"));
    }

    [Test]
    public void Two_noises_have_full_rank_which_is_a_reason_for_doubt()
    {
        var draws = Matrices.Gaussian(Rows, 2, new(1));
        var prices = Table(Enumerable.Range(0, Rows).Select(Day), ["A", "B"], (t, j) => Math.Exp(0.01 * draws[t, j]));
        Assert.That(
            Lines(new CointegrationReport(prices, ["A", "B"])),
            Has.One.StartWith("Full rank").And.Exactly(3).StartWith("Spread")
        );
    }

    [Test]
    public void Tickers_that_share_no_date_have_no_test()
    {
        var lines = Lines(new CointegrationReport(Prices([1, 2, null, null], [null, null, 1, 2]), ["A", "B"]));

        Assert.That(lines[0], Is.EqualTo("Log prices of A, B on 0 dates."));
        Assert.That(lines[1], Is.EqualTo("Dates left out, as some ticker has no price: 4."));
        Assert.That(lines, Has.Exactly(2).StartWith("No test.").And.None.StartWith("Rank"));
    }

    [Test]
    public void Each_tickers_first_jump_and_the_dates_joined_are_noted()
    {
        var prices = Prices([null, 100, 101, null, 50.5, 51, 25.5], [10, 10, 11, 10, 11, 10, 11]);

        foreach (var table in new DatedTable[] { prices, prices.Returns() })
        {
            var notes = new CointegrationReport(table, ["B", "A"]).Notes;
            Assert.That(notes, Has.Count.EqualTo(2));
            Assert.That(notes[0], Does.Contain("no price: 2. Of these, 1 lie between"));
            Assert.That(notes[1], Does.StartWith("A moved -50% on 2024-01-05"));
        }
    }

    [TestCase(1, 0.5, "A + 0.500 B")]
    [TestCase(-2, 0, "- 2.000 A + 0.000 B")]
    public void A_spread_is_written_as_a_sum(double first, double second, string expected) =>
        Assert.That(CointegrationText.Spread(["A", "B"], [first, second]), Is.EqualTo(expected));

    /// <summary>log A = share·log B + noise + a walk of its own.</summary>
    private static CointegrationReport Report(double share, double noise, double ownWalk)
    {
        var draws = Matrices.Gaussian(Rows, 3, new(2));
        double Walk(int column, int t) => 0.01 * draws.Column(column).Take(t + 1).Sum();
        double LogOfA(int t) => (share * Walk(0, t)) + (noise * draws[t, 1]) + (ownWalk * Walk(2, t));
        var prices = Table(Enumerable.Range(0, Rows).Select(Day), ["A", "B"], (t, j) =>
            Math.Exp(j == 0 ? LogOfA(t) : Walk(0, t))
        );
        return new(prices, ["A", "B"]);
    }
}

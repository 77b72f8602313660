using System.Text.Json;
using StatArb.Core.Estimation;

namespace StatArb.Core.Tests.Estimation;

public class UnfitSeriesTests
{
    private static readonly double[] A = Walks.Path(new(1), 200);
    private static readonly double[] B = Walks.Path(new(2), 200);
    private static readonly double[] Flat = [.. A.Select(_ => 4.1)];
    private static readonly double[] Line = [.. A.Select((_, t) => 4.1 + (0.001 * t))];

    private static IEnumerable<TestCaseData> Unfit()
    {
        TestCaseData Case(string name, string reason, params double[][] series) =>
            new TestCaseData(series, reason).SetArgDisplayNames(name);
        double[] inCents = [.. A.Select(level => Math.Log(Math.Round(900 * Math.Exp(level), 2)))];

        yield return Case("constant first", "Series 1 is constant", Flat, A);
        yield return Case("zeros", "Series 2 is constant", A, new double[200]);
        yield return Case("line", "Series 3 is constant or a straight line", A, B, Line);
        yield return Case("twins", "collinear", A, A);
        yield return Case("rounded copy", "collinear", A, inCents);
        yield return Case("twin regressors", "collinear", B, A, A);
        yield return Case("sum", "collinear", A, B, [.. A.Zip(B, (a, b) => 1 + a - (2 * b))]);
        yield return Case("short", "needs 20 points, but has 19", A[..19], B[..19]);
        yield return Case("empty", "too short", [], []);
    }

    // The usual most for 200 rows is 15 lags, and four rows for each regressor allow six series 8.
    [TestCase(2, 10, 10, 15)]
    [TestCase(6, 10, 0, 8)]
    [TestCase(2, 20, 0, 15)]
    public void Johansens_criterion_finds_an_echo_only_within_its_most_lags(int count, int echo, int least, int most)
    {
        var series = Walks.Unrelated(new(1), count, 200);
        foreach (var path in series)
        {
            for (var t = echo; t < path.Length; t++)
            {
                path[t] += 0.95 * path[t - echo];
            }
        }

        var result = new Johansen { LagSelection = LagSelection.Aic }.Test(series);
        Assert.That(result.Failure, Is.Null);
        Assert.That(result.Lags, Is.InRange(least, most));
    }

    [TestCaseSource(nameof(Unfit))]
    public void Unfit_series_get_a_reason_and_no_number(double[][] series, string reason)
    {
        var engleGranger = new EngleGranger().Test(series);
        Assert.That(engleGranger.Failure, Does.Contain(reason));
        Assert.That(engleGranger with { Failure = null }, Is.EqualTo(new EngleGrangerResult()));
        foreach (var trend in Enum.GetValues<JohansenTrend>())
        {
            var johansen = new Johansen { Trend = trend }.Test(series);
            Assert.That(johansen.Failure, Does.Contain(reason));
            Assert.That(johansen with { Failure = null }, Is.EqualTo(new JohansenResult()));
        }
    }

    [Test]
    public void A_series_that_is_another_one_a_day_late_gets_a_reason() =>
        Assert.That(new Johansen().Test(A[1..], A[..^1]).Failure, Does.Contain("own past"));

    [Test]
    public void The_series_unit_changes_neither_a_statistic_nor_a_refusal([Values(1e-9, 1e9)] double unit)
    {
        double[] a = [.. A.Select(level => unit * level)];
        double[] b = [.. B.Select(level => unit * level)];
        var expected = new Johansen().Test(A, B).Eigenvalues;

        Assert.That(new Johansen().Test(a, b).Eigenvalues, Is.Not.Empty.And.EqualTo(expected).Within(1e-9));
        Assert.That(new Johansen().Test(a[1..], a[..^1]).Failure, Does.Contain("own past"));
    }

    [Test]
    public void A_report_runs_every_test_with_its_lags([Values(0, 3)] int lags)
    {
        var report = new CointegrationReport(Walks.Prices(A, B), ["A", "B"], lags);
        var johansen = new Johansen { Lags = lags };
        var restricted = johansen with { Trend = JohansenTrend.RestrictedConstant };
        var engleGranger = new EngleGranger { Lags = lags };

        Assert.That(report.EngleGranger.Statistic, Is.EqualTo(engleGranger.Test(A, B).Statistic).Within(1e-8));
        Assert.That(report.Johansen.Eigenvalues, Is.EqualTo(johansen.Test(A, B).Eigenvalues).Within(1e-8));
        Assert.That(
            report.JohansenWithoutDrift.Eigenvalues,
            Is.EqualTo(restricted.Test(A, B).Eigenvalues).Within(1e-8)
        );
    }

    [Test]
    public void Lags_that_use_up_the_sample_get_a_reason([Values(95, int.MaxValue)] int lags)
    {
        var engleGranger = new EngleGranger { Lags = lags };
        var johansen = new Johansen { Lags = lags };
        Assert.That(engleGranger.Test(A, B).Failure, Does.Contain("too short"));
        Assert.That(johansen.Test(A, B).Failure, Does.Contain("too short"));
    }

    [Test]
    public void A_criterion_fits_its_search_to_a_short_sample([Values(24, 30, 60)] int rows)
    {
        var engleGranger = new EngleGranger { LagSelection = LagSelection.Aic };
        var johansen = new Johansen { LagSelection = LagSelection.Aic };
        Assert.That(engleGranger.Test(A[..rows], B[..rows]).Failure, Is.Null);
        Assert.That(johansen.Test(A[..rows], B[..rows]).Failure, Is.Null);
    }

    [Test]
    public void Kpss_gives_reasons_too()
    {
        var withTrend = new Kpss { Trend = Trend.Linear };
        var withManyLags = new Kpss { Lags = 200 };
        Assert.That(new Kpss().Test(Flat).Failure, Does.Contain("constant"));
        Assert.That(withTrend.Test(Line).Statistic, Is.Null);
        Assert.That(withManyLags.Test(A).Failure, Does.Contain("too short"));
        Assert.That(() => new Kpss { Trend = Trend.None }, Throws.InstanceOf<ArgumentException>());
    }

    [Test]
    public void A_callers_mistake_throws_and_names_the_place()
    {
        Assert.That(() => new Johansen().Test(A), Throws.ArgumentException.With.Message.Contains("2 to 12"));
        Assert.That(() => new Johansen().Test(A, B[1..]), Throws.ArgumentException.With.Message.Contains("has 199"));
        Assert.That(
            () => new EngleGranger().Test(A, B.Without(7..8)),
            Throws.ArgumentException.With.Message.Contains("series[1][7]")
        );
    }

    [Test]
    public void The_unit_and_the_level_of_a_series_do_not_matter()
    {
        double[] moved = [.. B.Select(level => 1e9 + (1e5 * level))];
        var statistic = new EngleGranger().Test(A, B).Statistic;
        Assert.That(new EngleGranger().Test(A, moved).Statistic, Is.EqualTo(statistic).Within(1e-8));
        Assert.That(new Johansen().Test(A, moved).Trace, Is.EqualTo(new Johansen().Test(A, B).Trace).Within(1e-8));
    }

    [Test]
    public void A_report_takes_the_dates_that_all_tickers_have_and_says_so()
    {
        var prices = Walks.Prices(A.Without(..10), B.Without(50..52), Flat);
        double[] Shared(double[] series) => [.. series[10..50], .. series[52..]];
        var expected = new EngleGranger().Test(Shared(B), Shared(A)).Statistic;

        var report = new CointegrationReport(prices, ["B", "A"]);
        var fromReturns = new CointegrationReport(prices.Returns(), ["B", "A"]);

        Assert.That(report.EngleGranger.Statistic, Is.EqualTo(expected).Within(1e-9));
        Assert.That(fromReturns.EngleGranger.Statistic, Is.EqualTo(expected).Within(1e-9));
        Assert.That(report.Notes.Single(), Does.Contain("no price: 12. Of these, 2"));
        Assert.That(new CointegrationReport(prices, ["A", "C"]).Johansen.Failure, Does.StartWith("C is constant"));

        var copy = JsonSerializer.Deserialize<JohansenResult>(JsonSerializer.Serialize(report.Johansen))!;
        Assert.That(copy.Vectors, Is.EqualTo(report.Johansen.Vectors));
        Assert.That(copy.TraceCriticalValues, Is.EqualTo(report.Johansen.TraceCriticalValues));
    }
}

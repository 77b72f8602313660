using MathNet.Numerics.Statistics;
using StatArb.Core.Estimation;
using StatArb.Core.Models;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Estimation;

public class UnitRootTests
{
    [Test]
    public void Dickey_Fuller_agrees_with_statsmodels([Range(0, 5)] int index)
    {
        var series = Fixture.Peers["series"]![index]!;
        Assert.That(series["dickeyFuller"]!.AsArray(), Has.Count.EqualTo(15));
        foreach (var peer in series["dickeyFuller"]!.AsArray())
        {
            var test = new DickeyFuller
            {
                Trend = Enum.Parse<Trend>((string)peer!["trend"]!),
                LagSelection = Enum.Parse<LagSelection>((string)peer["selection"]!),
                Lags = (int?)peer["lags"],
            };
            var result = test.Test(series["values"].Numbers());
            var (one, five, ten) = result.CriticalValues!.Value;
            double?[] actual = [result.Statistic, result.PValue, result.Lags, result.Observations, one, five, ten];
            Assert.That(actual, Is.EqualTo(peer["expected"].Numbers()).Within(1e-9), test.ToString());
        }
    }

    [Test]
    public void Phillips_Perron_agrees_with_the_formula_on_statsmodels([Range(0, 5)] int index)
    {
        var series = Fixture.Peers["series"]![index]!;
        var result = new PhillipsPerron { Trend = Trend.Constant, Lags = 5 }.Test(series["values"].Numbers());
        Assert.That(result.Statistic, Is.EqualTo((double)series["phillipsPerron"]!).Within(1e-9));
    }

    [TestCase(0, -4.807115469, 5.27068e-5)]
    [TestCase(1, -1.394147805, 0.585078)]
    [TestCase(2, -1.669799387, 0.446736)]
    public void Nine_points_with_a_constant(int lags, double statistic, double pValue)
    {
        var result = new DickeyFuller { Trend = Trend.Constant, Lags = lags }.Test([1, 2, 1, 2.1, 2, 2, 1, 2, 1]);
        Assert.That(result.Statistic, Is.EqualTo(statistic).Within(1e-9));
        Assert.That(result.PValue, Is.EqualTo(pValue).Within(2e-4).Percent);
    }

    [Test]
    public void A_constant_or_a_line_is_degenerate([Values] Trend trend, [Values] LagSelection selection)
    {
        double[] line = [.. Enumerable.Range(0, 99).Select(i => 1.0 + (2 * i))],
            nudged = [.. line];
        nudged[40] += 1e-8;
        foreach (var series in new[] { [.. Enumerable.Repeat(5.0, 8)], line, nudged })
        {
            foreach (
                var test in new IStationarityTest[]
                {
                    new DickeyFuller { Trend = trend, LagSelection = selection },
                    new PhillipsPerron { Trend = trend },
                }
            )
            {
                Assert.That(test.Test(series) is { Statistic: null, PValue: null, Failure: not null });
            }
        }
    }

    [Test]
    public void Short_series_get_few_lags_or_the_length_needed()
    {
        var test = new DickeyFuller { Trend = Trend.Constant, LagSelection = LagSelection.Aic };
        Assert.That(test.Test([1, 3, 2, 5, 3, 4.5, 2]) is { Lags: <= 1, PValue: not null });
        Assert.That(() => test.Test([1, 2]), Throws.ArgumentException.With.Message.Contain("at least 4 points"));
        Assert.That(
            () => test.Test([1, 2, 4, double.NaN, 3]),
            Throws.ArgumentException.With.Message.Contain("series[3]")
        );
    }

    [Test]
    public void The_OU_fit_of_four_points_worked_by_hand()
    {
        // Deviations −1.5, −0.5, 0.5, 1.5 give ρ = 1.25/5.
        var process = OrnsteinUhlenbeck.Fit([1, 2, 3, 4], 12)!;
        Assert.That(
            new[] { process.Theta, process.Delta, process.HalfLife },
            Is.EqualTo(new[] { 2.5, 12 * Math.Log(4), 1.0 / 24 }).Within(1e-13)
        );
        Assert.That(OrnsteinUhlenbeck.Fit([1, -1, 1, -1]), Is.Null);
        Assert.That(OrnsteinUhlenbeck.Fit([0.1, 0.1, 0.1]), Is.Null);
    }

    [Test]
    public void The_OU_standard_error_is_the_scatter_of_the_estimates()
    {
        var model = new SpreadModel(Rows([0.04]), Rows([0.04]), Rows([0.04]), Rows([1]), Vec(40), Vec(0), Vec(0), 0);
        var fits = Enumerable
            .Range(0, 400)
            .Select(seed => OrnsteinUhlenbeck.Fit(new SimulatedPath(model, 2520, seed).Spreads.Column(0).ToArray())!)
            .ToList();

        Assert.That(
            fits.Select(fit => fit.Delta).StandardDeviation(),
            Is.EqualTo(fits.Average(fit => fit.DeltaStandardError)).Within(10).Percent
        );
        Assert.That(fits.Average(fit => fit.Sigma), Is.EqualTo(0.2).Within(1).Percent);
    }
}

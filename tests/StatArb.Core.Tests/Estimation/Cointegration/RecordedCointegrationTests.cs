using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Estimation;

/// <summary>The cointegration tests against the answers that cointegration.py recorded.</summary>
public class RecordedCointegrationTests
{
    private static readonly JsonNode Recorded = JsonNode.Parse(File.ReadAllText(Fixture.PathOf("cointegration.json")))!;
    private static readonly double[][] Series = [.. Recorded["series"]!.AsArray().Select(series => series.Numbers())];

    [Test]
    public void Engle_Granger_agrees_with_statsmodels()
    {
        foreach (var one in Cases("engleGranger"))
        {
            var test = new EngleGranger
            {
                Trend = Named<Trend>(one["trend"]),
                LagSelection = Named<LagSelection>(one["selection"]),
                Lags = (int?)one["lags"],
            };
            var result = test.Test(CreateMatrix.DenseOfColumnArrays(First(one)));
            double[] terms = [result.Intercept!.Value, result.SlopePerPeriod!.Value];

            AssertAgrees([result.Statistic!.Value], one["statistic"]);
            AssertAgrees([result.PValue!.Value], one["pValue"]);
            AssertAgrees([.. result.HedgeRatios, .. terms[..(int)test.Trend]], one["coefficients"]);
            AssertAgrees(result.CriticalValues is { } critical ? Levels(critical) : [], one["critical"]);
        }
    }

    [Test]
    public void P_values_agree_over_the_whole_range()
    {
        foreach (var one in Cases("pValues"))
        {
            var values = Recorded["statistics"]
                .Numbers()
                .Select(value =>
                    EngleGrangerDistribution.PValue(value, Named<Trend>(one["trend"]), (int)one["count"]!)
                );
            AssertAgrees(values, one["values"]);
        }
    }

    [Test]
    public void More_than_six_series_have_critical_values_and_no_p_value()
    {
        foreach (var one in Cases("largeCritical"))
        {
            var result = new EngleGranger { Trend = Named<Trend>(one["trend"]) }.Test(First(one));
            Assert.That(result.PValue, Is.Null);
            AssertAgrees(Levels(result.CriticalValues!.Value), one["values"]);
        }
    }

    [Test]
    public void Johansen_agrees_with_statsmodels()
    {
        foreach (var one in Cases("johansen"))
        {
            var result = JohansenOf(one);
            AssertAgrees(result.Eigenvalues, one["eigenvalues"]);
            AssertAgrees(result.Trace, one["trace"]);
            AssertAgrees(result.MaxEigenvalue, one["maxEigenvalue"]);
            AssertAgrees(result.TraceCriticalValues.SelectMany(Levels), one["traceCritical"]);
            AssertAgrees(result.MaxEigenvalueCriticalValues.SelectMany(Levels), one["maxCritical"]);
            AssertAgrees([.. result.Vectors[0], .. result.Vectors[1]], one["vectors"]);
        }
    }

    [Test]
    public void Johansen_is_the_maximum_likelihood_fit_in_every_textbook_case_also_without_lags()
    {
        foreach (var one in Cases("textbook"))
        {
            var result = JohansenOf(one);
            var count = (int)one["count"]!;
            var impact = CreateMatrix.Dense(count, count, (i, j) =>
                Enumerable.Range(0, 2).Sum(r => result.AdjustmentSpeeds[r][i] * result.Vectors[r][j])
            );

            AssertAgrees(result.Eigenvalues, one["eigenvalues"]);

            // statsmodels fits these from moment matrices, which cost it some digits.
            AssertAgrees(result.Vectors[0], one["beta"], 1e-6);
            AssertAgrees(result.AdjustmentSpeeds[0], one["alpha"], 1e-6);
            AssertAgrees(impact.ToRowMajorArray(), one["impact"], 1e-6);
            AssertAgrees([result.MaxEigenvalue[1]], one["likelihoodRatio"], 1e-6);
        }
    }

    [Test]
    public void The_critical_values_for_a_restricted_term_agree_with_a_simulation_of_their_limit()
    {
        foreach (var one in Cases("restrictedLimits"))
        {
            // Walks of 1,000 steps fall short of the limit by up to 2%.
            var result = JohansenOf(one);
            AssertAgrees(result.TraceCriticalValues.SelectMany(Levels), one["traceCritical"], 0.03);
            AssertAgrees(result.MaxEigenvalueCriticalValues.SelectMany(Levels), one["maxCritical"], 0.03);
        }
    }

    [Test]
    public void Johansen_chooses_the_lags_that_statsmodels_does([Values("Aic", "Bic")] string criterion)
    {
        foreach (var one in Cases("lagOrders"))
        {
            var test = new Johansen { LagSelection = Enum.Parse<LagSelection>(criterion), Lags = (int)one["most"]! };
            var result = test.Test(First(one));
            var expected = (int)one[criterion]!;

            Assert.That(result.Lags, Is.EqualTo(expected), one.GetPath());
            var withThoseLags = new Johansen { Lags = expected };
            Assert.That(result.Trace, Is.EqualTo(withThoseLags.Test(First(one)).Trace));
        }
    }

    [Test]
    public void Kpss_agrees_with_statsmodels()
    {
        foreach (var one in Cases("kpss"))
        {
            var levels = Series[(int)one["column"]!];
            var series = (bool)one["differenced"]! ? [.. levels.Skip(1).Zip(levels, (a, b) => a - b)] : levels;
            var result = new Kpss { Trend = Named<Trend>(one["trend"]), Lags = (int?)one["lags"] }.Test(series);

            AssertAgrees([result.Statistic!.Value], one["statistic"]);
            AssertAgrees([result.PValue!.Value], one["pValue"]);
            AssertAgrees(Levels(result.CriticalValues!.Value), one["critical"]);
            Assert.That(result.Lags, Is.EqualTo((int)one["used"]!));
            Assert.That(result.IsPValueClipped, Is.EqualTo((double)one["pValue"]! is 0.01 or 0.1));
        }
    }

    private static IEnumerable<JsonNode> Cases(string name)
    {
        Assert.That(Recorded[name]!.AsArray(), Is.Not.Empty);
        return Recorded[name]!.AsArray().OfType<JsonNode>();
    }

    private static double[][] First(JsonNode one) => Series[..(int)one["count"]!];

    private static JohansenResult JohansenOf(JsonNode one) =>
        new Johansen { Trend = Named<JohansenTrend>(one["trend"]), Lags = (int)one["lags"]! }.Test(First(one));

    private static T Named<T>(JsonNode? name)
        where T : struct, Enum => Enum.Parse<T>((string)name!);

    private static double[] Levels(CriticalValues values) => [values.OnePercent, values.FivePercent, values.TenPercent];

    /// <summary>The tolerance is absolute for numbers below 1, and relative above.</summary>
    private static void AssertAgrees(IEnumerable<double> actual, JsonNode? recorded, double tolerance = 1e-8)
    {
        double[] expected = recorded is JsonValue number ? [(double)number] : recorded?.Numbers() ?? [];
        Assert.That(actual.Count(), Is.EqualTo(expected.Length), recorded?.GetPath());
        foreach (var (ours, theirs) in actual.Zip(expected))
        {
            var allowed = tolerance * Math.Max(1, Math.Abs(theirs));
            Assert.That(ours, Is.EqualTo(theirs).Within(allowed), recorded!.GetPath());
        }
    }
}

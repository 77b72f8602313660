using System.Globalization;
using System.Text.Json.Nodes;

namespace StatArb.Cli.Tests;

/// <summary>
/// statarb cointegration and statarb pairs, on the series for which statsmodels' answers are recorded.
/// </summary>
public sealed class PairCommandTests : IDisposable
{
    private static readonly JsonNode Recorded = JsonNode.Parse(
        File.ReadAllText(Paths.InRepository("tests/StatArb.Core.Tests/Fixtures/cointegration.json"))
    )!;

    private readonly TempFolder _folder = new();

    [Test]
    public void Cointegration_prints_statsmodels_figures_as_json()
    {
        var run = Run.Of("cointegration", Prices("A", "B", "C"), "--tickers", "A,B", "--json");
        var printed = JsonNode.Parse(run.Output)!;
        var engleGranger = RecordedEngleGranger(lags: 1);
        var johansen = Recorded["johansen"]!.AsArray().First(one => (string)one!["trend"]! == "UnrestrictedConstant")!;

        Assert.That(run.Error, Is.Empty);
        foreach (var name in new[] { "statistic", "pValue" })
        {
            Assert.That((double)printed["engleGranger"]![name]!, Is.EqualTo((double)engleGranger[name]!).Within(1e-8));
        }

        foreach (var name in new[] { "eigenvalues", "trace", "maxEigenvalue" })
        {
            Assert.That(Numbers(printed["johansen"]![name]), Is.EqualTo(Numbers(johansen[name])).Within(1e-8));
        }

        Assert.That((int)printed["johansen"]!["rank"]!, Is.EqualTo(1));
    }

    [Test, SetCulture("de-DE")]
    public void Cointegration_prints_a_readable_page()
    {
        var run = Run.Of("cointegration", Prices("KO", "PEP"), "--tickers", "KO, PEP");
        var ratio = Numbers(RecordedEngleGranger(lags: 1)["coefficients"])[0];
        Assert.That(run.Output, Does.Contain(FormattableString.Invariant($"Spread: KO - {ratio:0.000} PEP")));
        Assert.That(run.Output, Does.Contain("Rank 1 by the trace"));
    }

    [Test, SetCulture("de-DE")]
    public void Pairs_prints_the_best_first_and_says_how_many_pass_by_chance()
    {
        var prices = Prices("=A", "B", "C", "D", "E", "F", "G");
        var run = Run.Of("pairs", prices, "--lags", "0");
        var rows = run.Output.TrimEnd().Split('\n').Select(line => line.Split(',')).ToArray();
        double Statistic(string[] row) => double.Parse(row[2], CultureInfo.InvariantCulture);

        Assert.That(rows[0][..4], Is.EqualTo(["first", "second", "statistic", "p_value"]));
        Assert.That(rows[1..].Select(Statistic).ToList(), Is.Ordered.And.Count.EqualTo(21));
        Assert.That(
            Statistic(rows.Single(row => row is ["'=A", "B", ..])),
            Is.EqualTo((double)RecordedEngleGranger(lags: 0)["statistic"]!).Within(1e-8)
        );
        Assert.That(run.Error, Does.Contain("chance alone would pass about 1."));
        Assert.That(Run.Of("pairs", prices, "--top", "3").Output.Count(letter => letter == '\n'), Is.EqualTo(4));
    }

    [TestCase("cointegration", "--tickers")]
    [TestCase("cointegration --tickers A", "--tickers must name 2 to 12")]
    [TestCase("cointegration --tickers A,A", "repeats A")]
    [TestCase("cointegration --tickers A,X", "--tickers: 'X' is not among")]
    [TestCase("cointegration --tickers A,B --lags -1", "--lags must be at least 0")]
    [TestCase("cointegration --tickers A,B --lags 200 --json", "too short")]
    [TestCase("pairs --top 0", "--top must be at least 1")]
    [TestCase("pairs --lags -1", "--lags must be from 0")]
    [TestCase("pairs --lags 200", "No pair can be tested")]
    public void A_mistake_gets_one_clear_message(string line, string message)
    {
        var words = line.Split(' ');
        var run = Run.Of([words[0], Prices("A", "B"), .. words[1..]]);

        Assert.That(run.Code, Is.EqualTo(2));
        Assert.That(run.Output, Is.Empty);
        Assert.That(run.Error, Does.Contain(message));
    }

    public void Dispose() => _folder.Dispose();

    private static double[] Numbers(JsonNode? node) => [.. node!.AsArray().Select(number => (double)number!)];

    private static JsonNode RecordedEngleGranger(int lags) =>
        Recorded["engleGranger"]!
            .AsArray()
            .First(one => (string)one!["trend"]! == "Constant" && (int?)one["lags"] == lags)!;

    /// <summary>A file of the first recorded series under these names, on weekdays.</summary>
    private string Prices(params string[] tickers)
    {
        var series = Recorded["series"]!.AsArray().Take(tickers.Length).Select(Numbers).ToList();
        string Row(int t)
        {
            var date = new DateOnly(2024, 1, 1).AddDays(t + (2 * (t / 5)));
            var prices = series.Select(levels => Math.Exp(levels[t]).ToString(CultureInfo.InvariantCulture));
            return $"{date:O},{string.Join(',', prices)}";
        }

        var path = _folder["prices.csv"];
        File.WriteAllLines(path, [$"Date,{string.Join(',', tickers)}", .. series[0].Select((_, t) => Row(t))]);
        return path;
    }
}

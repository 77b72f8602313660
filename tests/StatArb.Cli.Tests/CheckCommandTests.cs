using System.Text.Json.Nodes;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;

namespace StatArb.Cli.Tests;

public class CheckCommandTests
{
    private static readonly string Market = Paths.InRepository("tests/StatArb.Core.Tests/Fixtures/market.csv");

    [Test]
    [SetCulture("de-DE")]
    public void The_command_prints_and_writes_the_librarys_check()
    {
        using var folder = new TempFolder();
        const string Flags = "--benchmark INDEX --train 60 --test 5 --factors 2 --screen pinned --shuffles 4 --seed 7";
        var options = new BacktestOptions
        {
            Benchmark = "INDEX",
            Train = 60,
            Test = 5,
            Estimator = new SpreadModelEstimator
            {
                Factors = new Eigenportfolios(2),
                StationarityTest = new PinnedSpreadTest(),
            },
        };
        var expected = Check.Run(PriceFile.Read(Market), options, new() { Shuffles = 4, Seed = 7 });

        var run = Run.Of(["check", Market, "--out", folder.Path, .. Flags.Split(' ')]);

        Assert.That(run.Output.TrimEnd(), Is.EqualTo(expected.ToString()), run.Error);
        Assert.That(File.ReadAllText(folder["report.html"]), Does.Contain("Is it real?"));
        var file = JsonNode.Parse(File.ReadAllText(folder["check.json"]))!;
        Assert.That((double?)file["passRate"], Is.EqualTo(expected.PassRate));
        Assert.That((double?)file["chancePassRate"], Is.EqualTo(expected.ChancePassRate));
        Assert.That((double?)file["realizedReversion"], Is.EqualTo(expected.RealizedReversion!.Value.Slope));

        var written = file["strategies"]![1]!;
        var strategy = expected.Strategies[1];
        var interval = strategy.Interval!.Value;
        Assert.That((string?)written["name"], Is.EqualTo("unconstrained-optimal"));
        Assert.That((double?)written["sharpe"], Is.EqualTo(strategy.Performance.Sharpe));
        Assert.That((double?)written["placeboP"], Is.EqualTo(strategy.PlaceboP));
        Assert.That(Numbers(written["interval"]), Is.EqualTo(new[] { interval.Low, interval.High }));
        Assert.That(Numbers(written["phases"]), Is.EqualTo(strategy.Phases.Select(phase => phase.Sharpe)));
    }

    [Test]
    public void The_desk_can_be_checked()
    {
        using var folder = new TempFolder();
        const string Flags = "--desk --train 100 --test 15 --to 2011-06-01 --shuffles 1 --no-report";

        var run = Run.Of(["check", "--out", folder.Path, .. Flags.Split(' ')]);

        Assert.That(run.Code, Is.Zero, run.Error);
        var desk = JsonNode.Parse(File.ReadAllText(folder["check.json"]))!["strategies"]!.AsArray().Single()!;
        Assert.That((string?)desk["name"], Is.EqualTo("desk"));
        Assert.That(Numbers(desk["phases"]).Distinct().Count(), Is.EqualTo(15));
    }

    [TestCase("--shuffles", "0")]
    [TestCase("--shuffles", "many")]
    [TestCase("--seed", "1.5")]
    [TestCase("--screen", "kpss")]
    public void A_bad_value_names_its_option(string option, string value)
    {
        var run = Run.Of("check", Market, option, value);

        Assert.That(run.Code, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain(option).And.Contain(value));
    }

    [Test]
    public void The_first_command_finds_a_planted_edge_and_shows_what_the_truth_would_earn()
    {
        using var folder = new TempFolder();

        var run = Run.Of("backtest", "--no-report", "--out", folder.Path);

        var summary = JsonNode.Parse(File.ReadAllText(folder["summary.json"]))!;
        var sharpe = summary["strategies"]!
            .AsArray()
            .ToDictionary(one => (string)one!["name"]!, one => (double)one!["sharpe"]!);
        Assert.That(run.Output, Does.Contain("planted edge").And.Contain("true-parameters is"));
        Assert.That(sharpe.Values, Is.All.GreaterThan(3 * (double)summary["benchmark"]!["sharpe"]!));
        Assert.That(sharpe.MaxBy(pair => pair.Value).Key, Is.EqualTo("true-parameters"));
    }

    private static double?[] Numbers(JsonNode? array) => [.. array!.AsArray().Select(number => (double?)number)];
}

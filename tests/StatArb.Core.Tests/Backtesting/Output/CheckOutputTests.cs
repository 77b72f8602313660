using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Checks;
using StatArb.Core.Data;
using StatArb.Core.Tests.Fixtures;
using static System.FormattableString;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>A check's file, table and verdict say what its result holds.</summary>
public class CheckOutputTests
{
    private static CheckResult Fitted() =>
        Check.Run(
            Fixture.Market,
            Fixture.Small with
            {
                Strategies = [Strategy.Paper[1]],
            },
            new() { Shuffles = 3, Seed = 7 }
        );

    [Test]
    public void The_file_has_each_figure_under_its_name()
    {
        var check = Fitted();
        var strategy = check.Strategies[0];
        using var folder = new TempFolder();
        check.Export(folder.Path);
        var file = JsonNode.Parse(File.ReadAllText(folder["check.json"]))!;
        var written = file["strategies"]![0]!;

        (JsonNode? Written, double? Held)[] figures =
        [
            (file["shuffles"], 3),
            (file["seed"], 7),
            (file["passRate"], check.PassRate),
            (file["chancePassRate"], check.ChancePassRate),
            (file["realizedReversion"], check.RealizedReversion?.Slope),
            (file["realizedReversionStandardError"], check.RealizedReversion?.StandardError),
            (file["chanceReversion"], check.ChanceReversion),
            (written["sharpe"], strategy.Performance.Sharpe),
            (written["interval"]![1], strategy.Interval?.High),
            (written["phases"]![6], strategy.Phases[6].Sharpe),
            (written["placebos"]![2], strategy.Placebos[2].Sharpe),
            (written["costs"]![2]!["basisPoints"], 10),
            (written["costs"]![2]!["sharpe"], strategy.AtCosts[2].Performance.Sharpe),
            (written["delayedSharpe"], strategy.Delayed.Sharpe),
            (written["breakEvenBasisPoints"], check.Backtest.Strategies[0].BreakEvenBasisPoints),
            (written["parts"]![3]!["sharpe"], strategy.PartSharpes[3]),
            (written["bestStocksShare"], strategy.BestStocksShare),
            (written["bestDaysShare"], strategy.BestDaysShare),
        ];
        Assert.That(
            figures.Select(figure => (double)figure.Written!),
            Is.EqualTo(figures.Select(figure => figure.Held))
        );
        Assert.That(new[] { (bool?)written["passes"], (bool?)written["ruined"] }, Is.All.False);
        Assert.That((string?)written["parts"]![0]!["first"], Is.EqualTo($"{Fixture.Market.Dates[41]:O}"));
        Assert.That((string?)written["parts"]![3]!["last"], Is.EqualTo($"{Fixture.Market.Dates[^1]:O}"));
        Assert.That((string?)written["name"], Is.EqualTo("unconstrained-optimal"));
        Assert.That(Texts(written["bestStocks"]), Is.EqualTo(strategy.BestStocks));
        Assert.That(Texts(file["verdict"]), Is.EqualTo(check.Verdict));
        Assert.That(Texts(file["warnings"]), Is.EqualTo(check.Backtest.Warnings));
        Assert.That((string?)file["backtest"], Does.StartWith("37 tickers"));
    }

    [Test]
    public void The_table_ranks_the_phases_and_the_shuffles()
    {
        var check = Fitted();
        var strategy = check.Strategies[0];
        double?[] phases = [.. strategy.Phases.Select(phase => phase.Sharpe).Order()];
        double?[] shuffles = [.. strategy.Placebos.Select(placebo => placebo.Sharpe).Order()];
        string[] expected =
        [
            Invariant($"95% interval from {strategy.Interval?.Low:0.00}"),
            Invariant($"worst phase {phases[0]:0.00}"),
            Invariant($"median phase {phases[3]:0.00}"),
            Invariant($"best phase {phases[6]:0.00}"),
            Invariant($"median shuffle {shuffles[1]:0.00}"),
            Invariant($"best shuffle {shuffles[2]:0.00}"),
            Invariant($"Sharpe at 5 bp {strategy.AtCosts[1].Performance.Sharpe:0.00}"),
            Invariant($"Sharpe a close later {strategy.Delayed.Sharpe:0.00}"),
            Invariant($"Sharpe from {check.Parts[2].First:O} {strategy.PartSharpes[2]:0.00}"),
            Invariant($"Best 10 days' share {strategy.BestDaysShare:0%}"),
        ];

        var lines = Printed.Lines(check);

        Assert.That(lines, Is.SupersetOf(expected));
        Assert.That(
            check.Verdict[1],
            Does.StartWith(Invariant($"The screen passed {check.PassRate:0.0%} of the stocks"))
        );
        Assert.That(check.Verdict[2], Does.EndWith(Invariant($"and {check.ChanceReversion:0.0%} on shuffled days.")));
        Assert.That(check.Verdict, Has.Count.EqualTo(3));
    }

    [TestCase(20, 0)]
    [TestCase(19, 1)]
    public void Five_stocks_are_few_only_among_twenty(int stocks, double basisPoints)
    {
        // The first stock swings, on some days up and on some down, and betting against yesterday wins.
        var cells = Matrix<double>.Build.Dense(200, stocks, (t, j) => j == 0 ? 0.05 * Math.Cos(3 * t) : 0);
        string[] tickers = [.. Enumerable.Range(0, stocks).Select(j => $"S{j}")];
        var table = new ReturnTable(Enumerable.Range(0, 200).Select(Fixture.Day), tickers, cells);
        var strategy = new Custom(_ => new(tickers, (day, weights) =>
            {
                weights.Fill(0.01);
                weights[0] = -Math.Sign(day.Returns[0]);
            }));
        var options = Custom.Holding() with
        {
            Strategies = [strategy, new Custom(_ => TradingRule.Cash("Idle."), "idle")],
            Costs = basisPoints == 0 ? Costs.None : Costs.BasisPoints(basisPoints),
        };

        var check = Check.Run(table, options, new() { Shuffles = 19 });

        Assert.That(check.Verdict[0], Does.Contain("But trading one close later leaves"));
        Assert.That(
            check.Verdict[0].Contains("; and five stocks made 100% of", StringComparison.Ordinal),
            Is.EqualTo(stocks == 20)
        );
        Assert.That(
            check.Verdict[^1],
            Does.StartWith($"A pass does not allow for {(basisPoints == 0 ? "costs" : "other")}")
        );
    }

    [Test]
    public void The_bootstrap_of_independent_days_has_the_normal_interval()
    {
        // With a Sharpe ratio near 0, its standard error is √(periods a year / n) = 0.2.
        var days = Matrices.Gaussian(6300, 1, new(3)).Column(0);
        var centered = (days - days.Average()).ToArray();

        var interval = StationaryBootstrap.Interval(centered, 252, new Random(1));

        Assert.That(new[] { interval.Low, interval.High }, Is.EqualTo(new[] { -0.392, 0.392 }).Within(0.05));
    }

    [TestCase(0.001)]
    [TestCase(100)]
    public void A_resample_without_risk_counts_as_0(double gain)
    {
        // Over a third of the resamples miss the one day that differs, and none of the others has a ratio below 0.
        double[] days = [2 * gain, .. Enumerable.Repeat(gain, 999)];

        var interval = StationaryBootstrap.Interval(days, 1, new Random(1));

        Assert.That(interval.Low, Is.Zero);
        Assert.That(interval.High, Is.EqualTo(1.001 * Math.Sqrt(1000)).Within(1e-3));
    }

    [Test]
    public void A_strategy_without_an_interval_has_null_in_its_place()
    {
        using var folder = new TempFolder();
        Check.Run(Fixture.Prices([1, 2, 3, 4, 5]), Custom.Holding(0), new() { Shuffles = 1 }).Export(folder.Path);
        Assert.That(File.ReadAllText(folder["check.json"]), Does.Contain("\"interval\": null"));
    }

    private static IEnumerable<string?> Texts(JsonNode? array) => array!.AsArray().Select(item => (string?)item);
}

using StatArb.Core.Backtesting;
using StatArb.Core.Data;

namespace StatArb.Cli.Tests;

public class ChooseTests
{
    private const string Flags =
        "--benchmark INDEX --strategies neutral-optimal --gamma -300 --choose --train 30,40 --test 9 --no-report";

    private static readonly string Market = Paths.InRepository("tests/StatArb.Core.Tests/Fixtures/market.csv");

    [Test]
    public void The_lists_become_the_cells_and_the_run_repeats_from_its_summary()
    {
        using var folder = new TempFolder();
        var expected = Backtest.Run(
            PriceFile.Read(Market),
            new()
            {
                Benchmark = "INDEX",
                Strategies = [Strategy.Paper[3]],
                Gamma = -300,
                Ensemble = [new(30, 9), new(40, 9)],
                Choice = new() { Factors = [1, 2], MaxStocks = [4, 6] },
            }
        );

        var run = RunWith(folder["first"], $"{Flags} --factors 1,2 --max-stocks 4,6");
        var again = Run.Of(
            "backtest",
            Market,
            "--config",
            folder["first/summary.json"],
            "--no-report",
            "--out",
            folder["again"]
        );

        Assert.That(
            run.Output,
            Does.Contain("the best so far of 8 settings, 1 or 2 factors, up to 4 or 6 stocks"),
            run.Error
        );
        Assert.That(
            PriceFile.Read(folder["first/wealth.csv"]).ToMatrix().Column(0),
            Is.EqualTo(expected.Strategies[0].Curve.Wealth)
        );
        Assert.That(
            File.ReadLines(folder["first/windows.jsonl"]).Last(),
            Does.EndWith("\"factors\":2,\"maxStocks\":6}")
        );
        Assert.That(again.Output, Is.EqualTo(run.Output), again.Error);
    }

    [Test]
    public void A_single_count_is_not_chosen_among()
    {
        using var folder = new TempFolder();
        var run = RunWith(folder.Path, $"{Flags} --factors 2");
        Assert.That(run.Output, Does.Contain("the best so far of 2 settings, 2 eigenportfolios"), run.Error);
    }

    [TestCase("--choose --train 40 --test 9", "nothing to choose among")]
    [TestCase("--choose --factors 1,2 --explained-variance 0.5", "contradict")]
    [TestCase("--choose --factors 0,2", "--factors")]
    [TestCase("--factors 1,2", "--factors")]
    public void What_cannot_be_chosen_is_refused(string flags, string message)
    {
        using var folder = new TempFolder();
        var run = RunWith(folder.Path, flags);
        Assert.That(run.Code, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain(message));
    }

    private static Run RunWith(string folder, string flags) =>
        Run.Of(["backtest", Market, "--out", folder, .. flags.Split(' ')]);
}

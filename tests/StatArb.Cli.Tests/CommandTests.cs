using System.Globalization;
using System.Text.Json.Nodes;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;

namespace StatArb.Cli.Tests;

public class CommandTests
{
    private static readonly string Market = Paths.InRepository("tests/StatArb.Core.Tests/Fixtures/market.csv");

    [Test]
    public void With_no_prices_a_backtest_is_simulated_and_says_so()
    {
        using var folder = new TempFolder();
        var run = Run.Of("backtest", "--out", folder.Path);

        Assert.That(run.Code, Is.Zero, run.Error);
        Assert.That(run.Output, Does.Contain("Simulated data").And.Contain("Sharpe ratio"));
        Assert.That(run.Output + run.Error, Has.None.EqualTo('\e'));
        Assert.That(
            Directory.GetFiles(folder.Path).Select(Path.GetFileName),
            Is.SupersetOf(new[] { "wealth.csv", "windows.jsonl", "summary.json" })
        );
    }

    [Test]
    [SetCulture("de-DE")]
    public void Every_option_reaches_the_library_whatever_the_culture()
    {
        using var folder = new TempFolder();
        const string Flags =
            "--benchmark INDEX --train 50 --test 9 --gamma -40.5 --factors 3 --max-stocks 7 "
            + "--min-r2 0.6 --hedge-risk 0.5 --rate 0.03 --delay 1 "
            + "--cost-bps 2.5 --borrow-fee 0.01 --financing-spread 0.02 --max-leverage 3 "
            + "--max-position 0.8 --periods-per-year 260 --threads 1 "
            + "--strategies s-score,unconstrained-optimal --no-report --audit";
        var expected = Backtest.Run(
            PriceFile.Read(Market),
            new()
            {
                Benchmark = "INDEX",
                Train = 50,
                Test = 9,
                Gamma = -40.5,
                Estimator = new SpreadModelEstimator
                {
                    Factors = new Eigenportfolios(3),
                    MaxStocks = 7,
                    MinRSquared = 0.6,
                    HedgeRisk = 0.5,
                },
                Rate = 0.03,
                Delay = 1,
                Costs = Costs.Sum(Costs.BasisPoints(2.5), Costs.BorrowFee(0.01), Costs.FinancingSpread(0.02)),
                MaxLeverage = 3,
                MaxPosition = 0.8,
                PeriodsPerYear = 260,
                Strategies = [new SScoreStrategy(), Strategy.Paper[1]],
            }
        );

        var run = Run.Of(["backtest", Market, "--out", folder.Path, .. Flags.Split(' ')]);

        Assert.That(run.Output.TrimEnd(), Is.EqualTo(expected.ToString()).And.Contain("gamma -40.5"), run.Error);
        var (wealth, summary) = (
            PriceFile.Read(folder["wealth.csv"]),
            JsonNode.Parse(File.ReadAllText(folder["summary.json"]))!
        );
        Assert.That(wealth.Tickers, Is.EqualTo(new[] { "s-score", "unconstrained-optimal", "INDEX" }));
        Assert.That(wealth.ToMatrix().Column(1), Is.EqualTo(expected.Strategies[1].Curve.Wealth));
        Assert.That(
            (double?)summary["strategies"]![1]!["sharpe"],
            Is.EqualTo(expected.Strategies[1].Performance.Sharpe)
        );
        Assert.That(
            File.ReadLines(folder["positions.csv"]).Count(),
            Is.EqualTo(1 + expected.Strategies.Sum(strategy => strategy.Days.Sum(day => day.Positions.Count)))
        );
        Assert.That(File.Exists(folder["report.html"]), Is.False);
    }

    [Test]
    public void The_papers_command_writes_the_references_files()
    {
        using var folder = new TempFolder();
        var expected = Paths.Shared("expected/paper_220_15");
        static IEnumerable<string> Windows(string from) =>
            File.ReadLines(Path.Combine(from, "windows.jsonl"))
                .Select(line => JsonNode.Parse(line)!)
                .Select(window => $"{window["trainEnd"]} {window["tickers"]!.ToJsonString()}");

        Run.Of(
            "backtest",
            Paths.Shared("data/sp500.csv.gz"),
            "--benchmark",
            "SPY",
            "--paper",
            "--gamma",
            "-100",
            "--no-report",
            "--out",
            folder.Path
        );

        var theirs = PriceFile.Read(Path.Combine(expected, "wealth.csv")).Returns();
        var ours = PriceFile.Read(folder["wealth.csv"]).Select(theirs.Tickers).Returns();
        Assert.That(Windows(folder.Path), Is.EqualTo(Windows(expected)).And.Exactly(339).Items);
        Assert.That(ours.Dates, Is.EqualTo(theirs.Dates));
        Assert.That((ours.ToMatrix() - theirs.ToMatrix()).Enumerate().Max(Math.Abs), Is.LessThan(1e-6));
    }

    [Test]
    public void A_sweep_writes_a_row_for_each_cell_strategy_and_period()
    {
        using var folder = new TempFolder();
        var run = Run.Of(
            "sweep",
            Market,
            "--train",
            "40,60",
            "--test",
            "10",
            "--gamma",
            "-100,-300",
            "--splits",
            "2020-05-04",
            "--no-report",
            "--out",
            folder.Path
        );

        Assert.That(run.Code, Is.Zero, run.Error);
        var lines = File.ReadAllLines(folder["sweep.csv"]);
        var profit = Backtest
            .Run(
                PriceFile.Read(Market),
                new()
                {
                    Train = 40,
                    Test = 10,
                    Gamma = -100,
                }
            )
            .Strategies[0]
            .Performance.Profit;
        Assert.That(lines, Has.Length.EqualTo(1 + (4 * 4 * 3)));
        Assert.That(
            lines[0],
            Does.StartWith("train,test,strategy,period,profit,volatility,expected_return,sharpe,max_drawdown,")
        );
        Assert.That(lines[1], Does.StartWith(FormattableString.Invariant($"40,10,unconstrained-myopic,all,{profit},")));
    }

    [Test]
    public void Weights_are_those_that_the_backtest_trades_on_the_next_day()
    {
        using var folder = new TempFolder();
        File.WriteAllLines(
            folder["past.csv"],
            File.ReadLines(Market).SkipLast(1).Select(line => line.Replace(",S10,", ",=S10,", StringComparison.Ordinal))
        );
        var positions = Backtest
            .Run(PriceFile.Read(Market), new() { Ensemble = [new(50, 7), new(60, 7)] })
            .Strategies[3]
            .Days[^1]
            .Positions;

        var rows = Run.Of("weights", folder["past.csv"], "--ensemble", "--train", "50,60", "--test", "7")
            .Output.TrimEnd()
            .Split('\n')
            .Select(line => line.Split(','))
            .ToList();

        Assert.That(rows[0], Is.EqualTo(Strategy.Paper.Select(strategy => strategy.Name).Prepend("ticker")));
        Assert.That(rows[1][0], Is.EqualTo("'=S10"));
        Assert.That(
            rows.Skip(1)
                .ToDictionary(
                    row => row[0].TrimStart('\'', '='),
                    row => double.Parse(row[4], CultureInfo.InvariantCulture)
                ),
            Is.EquivalentTo(
                positions
                    .Where(position => position.Target != 0)
                    .ToDictionary(position => position.Ticker, position => position.Target)
            )
        );
    }

    [TestCase("backtest --gamma 1", "--gamma must be a finite number below 1, but is 1")]
    [TestCase("backtest --gamma abc", "--gamma needs a number")]
    [TestCase("backtest --rate 0,01", "--rate takes one value")]
    [TestCase("backtest --rate NaN", "--rate must be from -1 to 1")]
    [TestCase("backtest --rate 5", "--rate must be from -1 to 1")]
    [TestCase("backtest --gamma -1e308", "--gamma must be -1e12 or more")]
    [TestCase("backtest --cost-bps -1", "--cost-bps must be")]
    [TestCase("backtest --factors 0", "--factors must be at least 1")]
    [TestCase("backtest --threads 0", "--threads must be at least 1")]
    [TestCase("backtest --factors 2 --explained-variance 0.5", "Give only one")]
    [TestCase("backtest --factor-tickers XLK", "--factor-tickers: 'XLK' is not among")]
    [TestCase("backtest --strategies best", "Choose from unconstrained-myopic")]
    [TestCase("backtest --gama -3", "--gama")]
    [TestCase(
        "backtest FILE --benchmark INDX --train 50",
        "--benchmark: 'INDX' is not among the 37 tickers. The nearest are: INDEX"
    )]
    [TestCase(
        "backtest FILE",
        "--train: Training on 220 returns and trading one more needs 222 rows of prices, but there are only 130"
    )]
    [TestCase("backtest FILE --paper", "add --benchmark")]
    [TestCase("backtest FILE --train 20 --max-stocks 30", "--max-stocks must be below the 20 returns")]
    [TestCase("backtest --out FILE", "is a file")]
    [TestCase("backtest missing.csv", "missing.csv")]
    [TestCase("sweep FILE --train 40,40", "--train must have no item twice")]
    [TestCase("sweep FILE --train 40 --splits 1999-01-01", "--splits: A split must be after")]
    [TestCase("sweep FILE --ensemble", "--ensemble: ")]
    [TestCase("weights FILE", "too few")]
    [TestCase("backtset", "backtset")]
    public void A_mistake_gets_one_line_that_names_the_option(string line, string message)
    {
        var run = Run.Of([.. line.Split(' ').Select(word => word == "FILE" ? Market : word)]);

        Assert.That((run.Code, run.Output), Is.EqualTo((2, "")));
        Assert.That(run.Error.TrimEnd(), Does.Contain(message).And.Not.Contain("\n"));
    }

    [Test]
    public void Help_has_examples([Values("", "backtest", "sweep", "weights", "prices")] string command)
    {
        var run = Run.Of($"{command} --help".Trim().Split(' '));
        Assert.That(run.Code, Is.Zero);
        Assert.That(run.Output, Does.Contain("Examples:").And.Contain($"  statarb {command}"));
    }

    [Test]
    public void Files_of_an_earlier_run_are_named()
    {
        using var folder = new TempFolder();
        Run.Of("backtest", Market, "--train", "60", "--audit", "--out", folder.Path);
        Assert.That(
            Run.Of("backtest", Market, "--train", "70", "--no-report", "--out", folder.Path).Error,
            Does.Contain("earlier run: days.csv, positions.csv, profits.csv, events.csv, report.html")
        );
    }

    [Test]
    public void An_interrupted_run_leaves_earlier_results_alone()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["wealth.csv"], "earlier");

        Assert.That(
            Run.Of(["backtest", "--out", folder.Path], new CancellationToken(canceled: true)).Code,
            Is.EqualTo(130)
        );
        Assert.That(Directory.GetFiles(folder.Path).Select(File.ReadAllText), Is.EqualTo(new[] { "earlier" }));
    }
}

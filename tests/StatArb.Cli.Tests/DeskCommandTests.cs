using System.Globalization;
using System.Text.Json.Nodes;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;

namespace StatArb.Cli.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class DeskCommandTests : IDisposable
{
    private const string Small = "--benchmark INDEX --train 40 --test 7 --factors 2 --max-stocks 6 --gamma -300";

    private static readonly string Market = Paths.InRepository("tests/StatArb.Core.Tests/Fixtures/market.csv");
    private static readonly PriceTable Prices = PriceFile.Read(Market);

    private readonly TempFolder _folder = new();

    [SetUp]
    public void WriteSideFiles()
    {
        File.WriteAllLines(
            _folder["sectors.csv"],
            ["ticker,sector", .. Enumerable.Range(0, 36).Select(i => $"S{i},={i % 3}")]
        );
        File.WriteAllLines(
            _folder["members.csv"],
            ["ticker,first,last", .. Enumerable.Range(1, 35).Select(i => $"S{i},2000-01-01,")]
        );
        File.WriteAllText(_folder["costs.csv"], "ticker,cost_bps,borrow_fee\nS1,20,0.1\n");
        File.WriteAllText(_folder["held.csv"], "ticker,shares\nS3,137\nS4,-50\n");
        var ones = string.Concat(Prices.Tickers.Select(_ => ",2000000"));
        File.WriteAllLines(
            _folder["traded.csv"],
            [$"date,{string.Join(',', Prices.Tickers)}", .. Prices.Dates.Select(date => $"{date:O}{ones}")]
        );
    }

    public void Dispose() => _folder.Dispose();

    [Test]
    public void Every_setting_has_an_option()
    {
        string[] throughOthers =
        [
            nameof(BacktestSettings.EnsembleTrain),
            nameof(BacktestSettings.EnsembleTest),
            nameof(BacktestSettings.ChooseFactors),
            nameof(BacktestSettings.ChooseMaxStocks),
            nameof(BacktestSettings.NoShortFile),
        ];
        var settings = typeof(BacktestSettings)
            .GetProperties()
            .Where(property => property.CanWrite)
            .Select(property => property.Name);
        Assert.That(
            SettingFlags.All(sweeps: false).Select(flag => flag.Setting).Concat(throughOthers),
            Is.EquivalentTo(settings)
        );
    }

    [Test]
    public void The_desks_options_reach_the_library_and_the_summary_repeats_the_run()
    {
        var run = Statarb(
            $"backtest PRICES {Small} --blend broad=0.4,unconstrained-optimal=0.6 --from {Prices.Dates[2]:O} --to "
                + $"{Prices.Dates[^3]:O} "
                + $"--anchor {Prices.Dates[60]:O} --membership @members.csv --traded-value @traded.csv --capital "
                + "2e6 --impact 0.5 "
                + "--costs @costs.csv --cost-bps 2 --max-turnover 0.3 --max-net 0.01 --sectors @sectors.csv "
                + "--max-sector 0.02 "
                + "--no-short S2,S5 --max-participation 0.03 --horizon 4 --audit --out @first"
        );
        var options = new BacktestSettings
        {
            Benchmark = "INDEX",
            Train = 40,
            Test = 7,
            Factors = 2,
            MaxStocks = 6,
            Gamma = -300,
        }.ToOptions() with
        {
            Strategies = [Strategy.Blend("blend", (new BroadStrategy(), 0.4), (Strategy.Paper[1], 0.6))],
            Anchor = Prices.Dates[60],
            Membership = SideFile.ReadMembership(_folder["members.csv"]),
            TradedValue = SideFile.ReadTradedValue(_folder["traded.csv"]),
            Capital = 2e6,
            Impact = 0.5,
            Costs = Costs.Sum(
                Costs.BasisPoints(new Dictionary<string, double> { ["S1"] = 20 }, 2),
                Costs.BorrowFee(new Dictionary<string, double> { ["S1"] = 0.1 }, 0)
            ),
            MaxTurnover = 0.3,
            MaxNet = 0.01,
            Sectors = SideFile.ReadSectors(_folder["sectors.csv"]),
            MaxSector = 0.02,
            NoShort = ["S2", "S5"],
            MaxParticipation = 0.03,
            Horizon = 4,
        };
        var expected = Backtest.Run(Prices.Between(Prices.Dates[2], Prices.Dates[^3]), options);

        Assert.That(
            run.Output.TrimEnd(),
            Is.EqualTo(expected.ToString()).And.Contain("Market impact a year"),
            run.Error
        );
        Assert.That(File.ReadLines(_folder["first/capacity.csv"]).Count(), Is.EqualTo(6));
        Assert.That(File.ReadAllText(_folder["first/limits.csv"]), Does.Contain("blend,participation,"));
        Assert.That(File.ReadAllText(_folder["first/sectors.csv"]), Does.Contain("'=1").And.Not.Contain(",=1"));
        Assert.That(
            File.ReadAllText(_folder["first/report.html"]),
            Does.Contain("Capacity").And.Contain("Sector exposure")
        );

        var again = Statarb("backtest PRICES --config @first/summary.json --no-report --out @again");
        Assert.That(
            File.ReadAllText(_folder["again/summary.json"]),
            Is.EqualTo(File.ReadAllText(_folder["first/summary.json"]))
        );
        Assert.That(again.Error, Does.Not.Contain("not the prices"));
        Assert.That(
            (string?)JsonNode.Parse(File.ReadAllText(_folder["again/summary.json"]))!["version"],
            Does.Match(@"^\d+\.\d+\.\d+$")
        );

        var shorter = Statarb(
            $"backtest PRICES --config @first/summary.json --to {Prices.Dates[^9]:O} --no-report --out @again"
        );
        Assert.That(shorter.Error, Does.Contain("not the prices"));
    }

    [Test]
    public void An_option_replaces_its_rivals_in_a_file_of_settings()
    {
        File.WriteAllText(_folder["config.json"], """{ "desk": true, "factors": 2, "blend": { "broad": 1 } }""");
        var run = Statarb(
            "backtest PRICES --config @config.json --train 60 --test 30 --risk-window 50,20 "
                + "--explained-variance 0.3 --strategies s-score --no-report --out @out"
        );
        Assert.That(run.Output, Does.Contain("s-").And.Not.Contain("blend"), run.Error);
    }

    [Test]
    public void A_sweep_varies_costs_and_capital_of_an_ensemble()
    {
        File.WriteAllText(
            _folder["config.json"],
            """{ "ensembleTrain": [40, 45], "ensembleTest": [7], "factors": 2 }"""
        );
        var run = Statarb(
            "sweep PRICES --config @config.json --cost-bps 0,5,10 --traded-value @traded.csv --capital "
                + "1e5,1e6 --out @out"
        );

        Assert.That(run.Output, Does.Contain("6 cells, various costs"), run.Error);
        Assert.That(File.ReadAllText(_folder["out/sweep.csv"]), Does.Contain(",10 bp a trade,1000000"));
    }

    [Test]
    public void Orders_are_csv_in_lots_with_a_summary_beside_them()
    {
        var run = Statarb(
            $"orders PRICES {Small} --strategies neutral-optimal --max-net 0.01 --holdings @held.csv --cash 1e6 "
                + "--lot 10 --min-order 500"
        );

        var rows = run.Output.TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        var numbers = rows.Skip(1)
            .Select(row => Array.ConvertAll(row[1..], text => double.Parse(text, CultureInfo.InvariantCulture)))
            .ToList();
        Assert.That(run.Code, Is.Zero, run.Error);
        Assert.That(rows[0], Is.EqualTo(new[] { "ticker", "price", "held", "order", "weight" }));
        Assert.That(
            numbers.Where(row => row[2] != 0 && row[2] != -row[1]),
            Is.Not.Empty.And.All.Matches<double[]>(row => row![2] % 10 == 0 && Math.Abs(row[0] * row[2]) >= 500)
        );
        Assert.That(Math.Abs(numbers.Sum(row => row[3])), Is.LessThanOrEqualTo(0.01 + 1e-9));
        Assert.That(run.Error, Does.Contain("expected cost").And.Contain("Forecast volatility"));
    }

    [TestCase("", 3)]
    [TestCase(" --accept S3", 0)]
    [TestCase(" --accept all", 0)]
    public void A_split_in_the_last_close_exits_with_3_until_it_is_accepted(string accept, int code)
    {
        var last = Prices.Dates[^1];
        var records = Prices.Dates.SelectMany(date =>
            Prices
                .On(date)
                .Select(pair => new DatedValue(
                    date,
                    pair.Key,
                    date == last && pair.Key == "S3" ? pair.Value / 1.25 : pair.Value
                ))
        );
        PriceFile.Write(PriceTable.FromRecords(records), _folder["split.csv"]);

        var run = Statarb(
            $"orders @split.csv {Small} --strategies neutral-optimal --max-position 0.1 --holdings @held.csv "
                + $"--cash 1e6{accept}"
        );

        Assert.That(run.Code, Is.EqualTo(code), run.Error);
        Assert.That(run.Output, Does.Contain("\nS3,"));
        Assert.That(run.Error.Contains("5-for-4", StringComparison.Ordinal), Is.EqualTo(code == 3));
    }

    [TestCase(
        "backtest PRICES --capital 1e7",
        "--capital has no meaning without traded values. Give them with --traded-value"
    )]
    [TestCase("backtest PRICES --max-participation 0.1", "--max-participation has no meaning without traded values")]
    [TestCase("backtest PRICES --max-sector 0", "--max-sector needs --sectors")]
    [TestCase("backtest PRICES --max-turnover 0", "--max-turnover must be")]
    [TestCase("backtest PRICES --no-short missing.csv", "missing.csv")]
    [TestCase("backtest PRICES --no-short s4", "--no-short must spell 'S4'")]
    [TestCase("backtest PRICES --desk --train 40", "--risk-window: Training on 220")]
    [TestCase("backtest PRICES --from 2099-01-01", "--from: No row")]
    [TestCase("backtest PRICES --anchor 1999-01-01", "--anchor must be within")]
    [TestCase("backtest PRICES --blend broad", "--blend needs each name once with its share")]
    [TestCase("backtest PRICES --config @held.csv", "held.csv: line 1 is not valid JSON")]
    [TestCase("orders PRICES --train 40 --holdings @held.csv --cash 1e6", "--strategies: One account trades one")]
    [TestCase("orders PRICES --holdings @held.csv", "--cash")]
    [TestCase("orders PRICES --desk --holdings @held.csv --cash 1e6", "too few to train on")]
    [TestCase("orders PRICES --desk --holdings @held.csv --cash 1e6 --lot -1", "--lot must be")]
    public void Mistakes_exit_with_2_and_name_the_option(string line, string message)
    {
        var run = Statarb($"{line} --out @out");
        Assert.That(run.Code, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain(message));
    }

    /// <summary>Runs a line in which PRICES is the market, and @name a file in the test's folder.</summary>
    private Run Statarb(string line)
    {
        string Expand(string word) =>
            word.StartsWith('@') ? _folder[word[1..]] : word.Replace("PRICES", Market, StringComparison.Ordinal);
        return Run.Of([.. line.Split(' ').Select(Expand)]);
    }
}

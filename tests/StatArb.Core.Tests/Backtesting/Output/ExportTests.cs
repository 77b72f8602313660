using System.Globalization;
using System.Text.Json.Nodes;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Backtesting.HandAccount;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Each figure in a file stands under its own name.</summary>
public sealed class ExportTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [OneTimeSetUp]
    public void WriteTheHandAccount()
    {
        Result.Export(_folder.Path);
        Result.ExportAudit(_folder.Path);
    }

    public void Dispose() => _folder.Dispose();

    [TestCase("days.csv", "return", FirstReturn, SecondReturn)]
    [TestCase("days.csv", "interest", -0.005, -0.005)]
    [TestCase("days.csv", "cost", 0.015, SecondCost)]
    [TestCase("days.csv", "leverage", 2, 2)]
    [TestCase("days.csv", "turnover", 2, SecondTurnover)]
    [TestCase("days.csv", "cost_proportional", 0.002, 0.001 * SecondTurnover)]
    [TestCase("days.csv", "cost_impact", 0, 0)]
    [TestCase("days.csv", "cost_borrow", 0.01, 0.01)]
    [TestCase("days.csv", "cost_other", 0.003, 0.003)]
    [TestCase("days.csv", "net", 1.5, 1.5)]
    [TestCase("positions.csv", "target", 1.75, -0.25, 1.75, -0.25)]
    [TestCase("positions.csv", "weight", 1.75, -0.25, 1.75, -0.25)]
    [TestCase("positions.csv", "trade", 1.75, -0.25, SecondTradeInA, SecondTradeInB)]
    [TestCase("profits.csv", "profit", 0.175 - (1.18 * 0.175), 0.025 - (1.18 * 0.05))]
    [TestCase("limits.csv", "share_of_days", 1)]
    [TestCase("sectors.csv", "exposure", -0.25, 1.75, -0.25, 1.75)]
    [TestCase("wealth.csv", "custom", 1, 1.18, 1.18 * (1 + SecondReturn))]
    [TestCase("wealth.csv", "C", 1, 1.1, 1.1)]
    public void A_column_has_the_figures_worked_by_hand(string file, string column, params double[] expected) =>
        Assert.That(Numbers(_folder[file], column), Is.EqualTo(expected).Within(1e-12));

    [TestCase("days.csv", "trade_date", "2024-01-02", "2024-01-03")]
    [TestCase("days.csv", "date", "2024-01-03", "2024-01-04")]
    [TestCase("days.csv", "binding", "leverage", "leverage")]
    [TestCase("days.csv", "forecast_volatility", "", "")]
    [TestCase("positions.csv", "ticker", "A", "B", "A", "B")]
    [TestCase("limits.csv", "limit", "leverage")]
    [TestCase("sectors.csv", "sector", "(no sector)", "energy", "(no sector)", "energy")]
    [TestCase("wealth.csv", "date", "2024-01-02", "2024-01-03", "2024-01-04")]
    public void A_column_has_the_right_words(string file, string column, params string[] expected) =>
        Assert.That(Cells(_folder[file], column), Is.EqualTo(expected));

    [TestCase("profit", (1.18 * (1 + SecondReturn)) - 1)]
    [TestCase("expectedReturn", 5 * (FirstReturn + SecondReturn))]
    [TestCase("maxDrawdown", -SecondReturn)]
    [TestCase("beta", (FirstReturn - SecondReturn) / 0.1)]
    [TestCase("meanLeverage", 2)]
    [TestCase("peakLeverage", 2)]
    [TestCase("meanTurnover", (2 + SecondTurnover) / 2)]
    [TestCase("investedShare", 1)]
    [TestCase("interest", -0.005 * 2.18)]
    [TestCase("costs", 0.015 + (1.18 * SecondCost))]
    [TestCase("events", 0)]
    public void The_summary_has_the_figures_worked_by_hand(string name, double expected) =>
        Assert.That((double?)Summary()["strategies"]![0]![name], Is.EqualTo(expected).Within(1e-12));

    [Test]
    public void The_summary_says_what_was_run()
    {
        var summary = Summary();
        string[] names = ["first", "last", "tickers", "windows"];

        Assert.That(
            names.Select(name => $"{summary[name]}"),
            Is.EqualTo(new[] { "2024-01-02", "2024-01-04", "3", "1" })
        );
        Assert.That((double?)summary["benchmark"]!["profit"], Is.EqualTo(0.1).Within(1e-12));
        Assert.That((double?)summary["settings"]!["maxLeverage"], Is.EqualTo(2));
        Assert.That((string?)summary["settings"]!["rebalancer"], Is.EqualTo("caps"));
        Assert.That(summary["settings"]!["impact"], Is.Null);
        Assert.That(summary["warnings"]!.AsArray().Select(warning => $"{warning}"), Is.EqualTo(Result.Warnings));
        Assert.That(summary["strategies"]![0]!.AsObject().ContainsKey("ruinDate"));
        Assert.That(summary["strategies"]![0]!.AsObject().ContainsKey("breakEvenBasisPoints"));
    }

    [Test]
    public void Costs_add_up_by_kind_in_money_and_by_year()
    {
        var books = Result["custom"];
        var total = books.CostBreakdown;
        var annual = books.AnnualCosts;

        Assert.That(
            new[] { total.Proportional, total.Borrow, total.Other },
            Is.EqualTo(new[] { 0.002 + (0.00118 * SecondTurnover), 0.0218, 0.00654 }).Within(1e-12)
        );
        Assert.That(
            new[] { annual.Proportional, annual.Borrow, annual.Other },
            Is.EqualTo(new[] { 0.01 + (0.005 * SecondTurnover), 0.1, 0.03 }).Within(1e-12)
        );
    }

    [Test]
    public void A_line_for_each_window_has_its_settings_and_its_fit()
    {
        using var folder = new TempFolder();
        var options = Small with
        {
            Choice = new() { Factors = [1, 2], MaxStocks = [3] },
        };
        var result = Backtest.Run(Market, options);
        result.Export(folder.Path);
        result.ExportAudit(folder.Path);

        JsonNode[] lines = [.. File.ReadLines(folder["windows.jsonl"]).Select(line => JsonNode.Parse(line)!)];

        // The 89 returns after the first training take 13 windows of 7, for each of the two sizes.
        Assert.That(lines, Has.Length.EqualTo(26));
        string[] names = ["train", "test", "factors", "maxStocks"];
        Assert.That(names.Select(name => (int?)lines[13][name]), Is.EqualTo(new[] { 40, 7, 2, 3 }));
        Assert.That((string?)lines[14]["trainEnd"], Is.EqualTo($"{Market.Dates[47]:O}"));
        Assert.That(lines.Select(line => (int?)line["passed"]), Is.EqualTo(result.Windows.Select(w => w.PassedCount)));
        Assert.That(lines.Select(line => (string?)line["failure"]), Is.EqualTo(result.Windows.Select(w => w.Failure)));
        Assert.That(lines[13]["delta"].Numbers(), Is.EqualTo(result.Windows[13].Delta).And.Not.Empty);
        Assert.That(
            File.ReadLines(folder["days.csv"]).First(),
            Does.Contain("turnover,exposure_1,cost_proportional"),
            "The exposures are those of the first member."
        );
    }

    [Test]
    public void The_capacity_file_runs_from_a_hundredth_of_the_capital_to_a_hundred_times_it()
    {
        // The deviation is 0.2 and the traded value 1e6, so buying all of wealth costs 0.2·√(capital/1e6).
        var prices = Prices([100, 110, 99, 128.7, 128.7]);
        var options = Custom.Holding(1) with
        {
            Train = 3,
            TradedValue = SmallDesk.TradedValues(prices, (_, _) => 1e6),
            Capital = 1e6,
        };
        using var folder = new TempFolder();

        var result = Backtest.Run(prices, options);
        result.Export(folder.Path);
        result.ExportAudit(folder.Path);

        var settings = JsonNode.Parse(File.ReadAllText(folder["summary.json"]))!["settings"]!;
        Assert.That(new[] { (double?)settings["impact"], (double?)settings["capital"] }, Is.EqualTo(new[] { 1, 1e6 }));
        var file = folder["capacity.csv"];
        Assert.That(Numbers(file, "capital"), Is.EqualTo(new[] { 1e4, 1e5, 1e6, 1e7, 1e8 }));
        Assert.That(
            Numbers(file, "max_drawdown"),
            Is.EqualTo(new[] { 0.02, 0.2 / Math.Sqrt(10), 0.2, 0.2 * Math.Sqrt(10), 1 }).Within(1e-12)
        );
        Assert.That(Numbers(file, "turnover"), Is.All.EqualTo(1));
        Assert.That(Cells(file, "ruined"), Is.EqualTo(new[] { "false", "false", "false", "false", "true" }));
        Assert.That(Cells(folder["events.csv"], "kind"), Is.Empty);
        Assert.That(File.Exists(folder["sectors.csv"]) || File.Exists(_folder["capacity.csv"]), Is.False);
    }

    [Test]
    public void The_hash_changes_with_any_ticker_date_or_return_and_tells_a_gap_from_no_change()
    {
        var prices = Prices([1, 2, 3, 3], [4, 5, 6, 6]);
        PriceTable[] tables =
        [
            prices,
            Table(prices.Dates, ["A", "C"], (t, j) => prices[t, j]),
            Table(prices.Dates.Select(date => date.AddDays(1)), prices.Tickers, (t, j) => prices[t, j]),
            prices.Edit((t, j) => (t, j) == (3, 0) ? 3.001 : prices[t, j]),
            prices.Edit((t, j) => (t, j) == (3, 1) ? 6.001 : prices[t, j]),
            prices.Edit((t, j) => (t, j) == (3, 1) ? null : prices[t, j]),
        ];
        static string Hash(PriceTable table) => Backtest.Run(table, Custom.Holding(1)).PricesSha256;

        Assert.That(tables.Select(Hash), Is.Unique);
        Assert.That(Hash(prices.Edit((t, j) => 2 * prices[t, j])), Is.EqualTo(Hash(prices)));
    }

    [Test]
    public void A_sweeps_file_marks_ruin_from_the_period_in_which_it_came()
    {
        // With a training of 1 the loss on the fifth day is ruin. With 6, trading starts after it.
        var prices = Prices([100, 100, 101, 103, 104, 40, 41, 42, 44, 45, 44]);
        var grid = new SweepGrid
        {
            Train = [1, 6],
            Test = [2],
            Splits = [Day(4), Day(6)],
        };
        using var folder = new TempFolder();

        Sweep.Run(prices, Custom.Holding(2), grid).Export(folder.Path);

        var file = folder["sweep.csv"];
        Assert.That(Cells(file, "train"), Is.EqualTo("1,1,1,1,6,6,6,6".Split(',')));
        Assert.That(Cells(file, "ruined"), Is.EqualTo("true,false,true,true,false,,,false".Split(',')));
        Assert.That(
            Cells(file, "period")[..4],
            Is.EqualTo(new[] { "all", "2024-01-03..2024-01-04", "2024-01-05..2024-01-06", "2024-01-07..2024-01-11" })
        );
        Assert.That(Number(Cells(file, "profit")[1]), Is.EqualTo((1.02 * (1 + (4.0 / 101))) - 1).Within(1e-12));
    }

    [Test]
    public void Ruin_is_an_event_with_the_loss_and_the_leverage()
    {
        using var folder = new TempFolder();
        Backtest.Run(Prices([10, 10, 7]), Custom.Holding(4)).ExportAudit(folder.Path);
        Assert.That(
            File.ReadLines(folder["events.csv"]).Last(),
            Is.EqualTo("custom,2024-01-03,Ruin,,Ruin: a return of -120% at a gross leverage of 4.")
        );
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static double[] Numbers(string path, string column) => Array.ConvertAll(Cells(path, column), Number);

    private static string[] Cells(string path, string column)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        var place = Array.IndexOf(rows[0], column);
        return Array.ConvertAll(rows[1..], row => row[place]);
    }

    private JsonNode Summary() => JsonNode.Parse(File.ReadAllText(_folder["summary.json"]))!;
}

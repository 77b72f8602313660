using System.Globalization;
using System.Text.Json.Nodes;

namespace StatArb.Cli.Tests;

/// <summary>--basket and --pairs in every command that trades, on a file of just two tickers.</summary>
public sealed class BasketCommandTests : IDisposable
{
    private const int Rows = 400;
    private const double Ratio = 0.8;

    private readonly TempFolder _folder = new();

    [TestCase("baskets", "--basket A,B")]
    [TestCase("pairs", "--pairs 3")]
    [TestCase("baskets", "--basket A,B --optimize --benchmark B")]
    [TestCase("pairs", "--pairs 1 --max-turnover 0.2")]
    [TestCase("blend", "--basket A,B --pairs 1 --blend baskets=0.5,pairs=0.5")]
    public void A_true_pair_pays_after_costs(string name, string flags)
    {
        var run = Command("backtest", $"{flags} --cost-bps 2 --no-report");
        var wealth = Lines("wealth.csv");

        Assert.That(run.Code, Is.Zero, run.Error);
        Assert.That(wealth[0].Except(["B"]).Skip(1), Is.EqualTo([name]));
        Assert.That(Number(wealth[^1][1]), Is.GreaterThan(1.05));
    }

    [Test]
    public void Several_baskets_are_audited_and_the_summary_repeats_the_run()
    {
        var flags = "--basket A,B --basket C,D --basket-p-value 0.001 --basket-lags 0 --audit --no-report";
        Command("backtest", flags, tickers: 4);
        var wealth = File.ReadAllText(_folder["out/wealth.csv"]);
        var audit = File.ReadAllLines(_folder["out/baskets.csv"]);
        var hedges = audit.Where(line => line.Contains("\"A,B\",B,", StringComparison.Ordinal));

        Assert.That(hedges.Select(line => Number(line.Split(',')[7])), Has.Exactly(12).EqualTo(-Ratio).Within(0.1));
        Assert.That(
            audit.Where(line => line.Contains("C,D", StringComparison.Ordinal)),
            Has.Exactly(24).Contain("above 0.001")
        );

        File.Move(_folder["out/summary.json"], _folder["summary.json"]);
        File.Delete(_folder["out/wealth.csv"]);
        Run.Of("backtest", Prices(4), "--config", _folder["summary.json"], "--out", _folder["out"], "--no-report");
        Assert.That(File.ReadAllText(_folder["out/wealth.csv"]), Is.EqualTo(wealth));
    }

    [Test]
    public void Orders_buy_what_the_backtest_holds([Values("--basket A,B", "--pairs 1 --optimize")] string flags)
    {
        Command("backtest", $"{flags} --audit --no-report");
        var held = Lines("positions.csv").TakeLast(2).ToDictionary(row => row[2], row => Number(row[4]));
        File.WriteAllText(_folder["holdings.csv"], "ticker,shares\nA,100\n");

        string[] account = ["--holdings", _folder["holdings.csv"], "--cash", "1e8", "--to", $"{Date(Rows - 2):O}"];
        var run = Run.Of(["orders", Prices(2), .. account, .. flags.Split(' ')]);
        var orders = run.Output.TrimEnd().Split('\n').Skip(1).Select(line => line.Split(',')).ToList();

        Assert.That(run.Code, Is.Zero, run.Error);
        Assert.That(orders.Select(order => order[0]), Is.EqualTo(["A", "B"]));
        Assert.That(orders.Select(order => Number(order[4])), Is.EqualTo(new[] { held["A"], held["B"] }).Within(1e-5));
        Assert.That(held["B"] / held["A"], Is.EqualTo(-Ratio).Within(0.1));
    }

    [Test]
    public void A_check_tells_a_true_pair_from_shuffled_days(
        [Values("--basket A,B", "--pairs 1 --optimize")] string flags
    )
    {
        var run = Command("check", $"{flags} --shuffles 19 --cost-bps 2 --no-report");
        var check = JsonNode.Parse(File.ReadAllText(_folder["out/check.json"]))!;

        Assert.That(run.Code, Is.Zero, run.Error);
        Assert.That((double)check["strategies"]![0]!["placeboP"]!, Is.EqualTo(0.05));
        Assert.That((double)check["passRate"]!, Is.EqualTo(1));
        Assert.That((double)check["chancePassRate"]!, Is.LessThan(0.5));
        Assert.That((double)check["realizedReversion"]!, Is.EqualTo(1).Within(0.35));
    }

    [TestCase("", "use --basket A,B or --pairs N")]
    [TestCase("--basket A", "--basket must name 2 to 12")]
    [TestCase("--basket A,", "--basket needs tickers between commas")]
    [TestCase("--basket A,X", "--basket: 'X' is not among")]
    [TestCase("--basket A,B --basket B,A", "--basket must have no item twice")]
    [TestCase("--pairs 0", "--pairs must be at least 1")]
    [TestCase("--pairs 1 --basket-p-value 5", "--basket-p-value must")]
    [TestCase("--basket-lags 2", "without --basket or --pairs")]
    [TestCase("--strategies pairs", "need --basket or --pairs")]
    public void A_mistake_gets_one_clear_message(string flags, string message)
    {
        var run = Command("backtest", flags);
        Assert.That(run.Code, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain(message));
    }

    public void Dispose() => _folder.Dispose();

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static DateOnly Date(int row) => new DateOnly(2024, 1, 1).AddDays(row + (2 * (row / 5)));

    private string[][] Lines(string file) =>
        [.. File.ReadLines(_folder[$"out/{file}"]).Select(line => line.Split(','))];

    private Run Command(string command, string flags, int tickers = 2) =>
        Run.Of([
            command,
            Prices(tickers),
            "--out",
            _folder["out"],
            .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);

    /// <summary>A follows B, with a spread that halves in a day. The others are unrelated.</summary>
    private string Prices(int tickers)
    {
        var random = new Random(7);
        double Shock() => 0.04 * (random.NextDouble() - 0.5);
        var levels = new double[4];
        var spread = 0.0;
        List<string> lines = ["Date," + string.Join(',', "ABCD"[..tickers].ToCharArray())];
        for (var row = 0; row < Rows; row++)
        {
            levels = Array.ConvertAll(levels, level => level + (2 * Shock()));
            spread = (0.5 * spread) + Shock();
            levels[0] = (Ratio * levels[1]) + spread;
            var prices = levels[..tickers]
                .Select(level => (50 * Math.Exp(level)).ToString(CultureInfo.InvariantCulture));
            lines.Add($"{Date(row):O},{string.Join(',', prices)}");
        }

        File.WriteAllLines(_folder["prices.csv"], lines);
        return _folder["prices.csv"];
    }
}

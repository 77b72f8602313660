using System.Security.Cryptography;
using System.Text.Json.Nodes;
using StatArb.Core.Backtesting;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>The files of a fitted backtest say what its fits and settings were.</summary>
public class SummaryFileTests
{
    [Test]
    public void A_windows_line_holds_its_fit()
    {
        var result = Backtest.Run(Market.UpTo(45), Myopic);
        var fit = result.Refit(result.Windows[0]);
        using var folder = new TempFolder();
        result.Export(folder.Path);
        var line = JsonNode.Parse(File.ReadAllLines(folder["windows.jsonl"])[0])!.AsObject();

        Assert.That(line["tickers"]!.AsArray().Select(ticker => (string?)ticker), Is.EqualTo(fit.Tickers));
        Assert.That(line["delta"].Numbers(), Is.Not.Empty.And.EqualTo(fit.Model.Delta));
        Assert.That((int)line["passed"]!, Is.Positive.And.EqualTo(fit.PassedCount));
        Assert.That(line.ContainsKey("failure"));
    }

    [Test]
    public void The_summary_names_its_makers_and_can_be_run_again()
    {
        var settings = new BacktestSettings
        {
            Train = 40,
            Factors = 2,
            Strategies = ["neutral-myopic"],
        };
        var result = Backtest.Run(Market, settings.ToOptions());
        using var folder = new TempFolder();
        result.Export(folder.Path, settings);
        var file = JsonNode.Parse(File.ReadAllText(folder["summary.json"]))!;

        Assert.That(BacktestSettings.Load(folder["summary.json"]), Is.EqualTo(settings));
        Assert.That((string?)file["version"], Does.Match(@"^\d+\.\d+\.\d+$"));
        Assert.That((string?)file["pricesSha256"], Is.EqualTo(result.PricesSha256));
        Assert.That((string?)file["strategies"]![0]!["name"], Is.EqualTo("neutral-myopic"));
        Assert.That(
            new RealizedReversion((double)file["realizedReversion"]!, (double)file["realizedReversionStandardError"]!),
            Is.EqualTo(result.RealizedReversion)
        );
    }

    [Test]
    public void The_hash_is_of_the_tickers_and_then_each_day_with_its_returns()
    {
        // An empty cell counts as −2, as the bits of NaN differ between processors.
        double[] rows = [Day(1).DayNumber, 1, 0, Day(2).DayNumber, 0.5, -2];
        byte[] bytes = [.. "A\nB\n"u8, .. rows.SelectMany(BitConverter.GetBytes)];
        var result = Backtest.Run(Prices([1, 2, 3], [5, 5, null]), Custom.Holding(1));
        Assert.That(result.PricesSha256, Is.EqualTo(Convert.ToHexString(SHA256.HashData(bytes))).IgnoreCase);
    }

    [Test]
    public void Days_with_fewer_factors_leave_the_other_exposures_empty()
    {
        var estimator = new SpreadModelEstimator { Factors = Eigenportfolios.Explaining(0.7), MaxStocks = 6 };
        var result = Backtest.Run(Market, Myopic with { Estimator = estimator });
        var days = result.Strategies[0].Days;
        using var folder = new TempFolder();
        result.ExportAudit(folder.Path);
        string[][] rows = [.. File.ReadLines(folder["days.csv"]).Select(line => line.Split(','))];
        IEnumerable<double> Exposures(string[] row) =>
            row.Where((cell, k) => rows[0][k].StartsWith("exposure_", StringComparison.Ordinal) && cell.Length > 0)
                .Select(cell => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture));

        Assert.That(days.Select(day => day.FactorExposure.Count).Distinct().Count(), Is.GreaterThan(1));
        Assert.That(rows.Skip(1).Select(Exposures), Is.EqualTo(days.Select(day => day.FactorExposure)));
        Assert.That(File.Exists(folder["baskets.csv"]), Is.False);
    }

    [Test]
    public void A_sweep_of_an_ensemble_has_no_train_and_test_of_its_own()
    {
        var sweep = Sweep.Run(Market, Myopic with { Ensemble = [new(30, 4), new(41, 9)] }, new() { Gamma = [-300] });
        using var folder = new TempFolder();
        sweep.Export(folder.Path);
        Assert.That(File.ReadAllLines(folder["sweep.csv"])[1], Does.StartWith(",,unconstrained-myopic,all,"));
    }
}

using System.Globalization;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;

namespace StatArb.Reporting.Tests;

public sealed class FileTests
{
    [TestCase("sv-SE")]
    [TestCase("tr-TR")]
    [TestCase("ar-SA")]
    public void The_file_is_the_same_in_every_culture(string name)
    {
        var options = Samples.Options with { Rate = 0.0125, Costs = Costs.BasisPoints(2.5) };
        string In(CultureInfo culture)
        {
            var before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = culture;
            try
            {
                return Written.Of(Backtest.Run(Samples.Market, options)).Html
                    + Written
                        .Of(
                            Sweep.Run(
                                Samples.Market,
                                options,
                                new()
                                {
                                    Train = [100],
                                    Test = [80],
                                    Gamma = [-70.5, -90],
                                }
                            )
                        )
                        .Html;
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }

        Assert.That(In(new(name)), Is.EqualTo(In(CultureInfo.InvariantCulture)));
    }

    [Test]
    public void Cancelling_part_way_leaves_the_earlier_file_and_nothing_else()
    {
        using var folder = new TempFolder();
        using var source = new CancellationTokenSource();
        var costs = new Named();
        var result = Backtest.Run(Samples.Market, Samples.Options with { Costs = costs });
        File.WriteAllText(folder["report.html"], "earlier");

        costs.WhenAsked = source.Cancel;
        Assert.Catch<OperationCanceledException>(() => HtmlReport.Write(result, folder["report.html"], source.Token));

        Assert.That(Directory.GetFiles(folder.Path).Select(File.ReadAllText), Is.EqualTo(new[] { "earlier" }));
    }

    [Test]
    public void A_missing_folder_is_named()
    {
        using var folder = new TempFolder();
        var result = Backtest.Run(Samples.Market, Samples.Options);

        var error = Assert.Throws<DirectoryNotFoundException>(() =>
            HtmlReport.Write(result, folder["absent/report.html"])
        );

        Assert.That(error?.Message, Does.Contain("absent").And.Contain("does not exist"));
    }

    [Test]
    public void Twenty_years_of_real_prices_stay_under_three_megabytes()
    {
        using var folder = new TempFolder();
        var result = Backtest.Run(PriceFile.Read(Paths.Shared("data/sp500.csv.gz")), new() { Benchmark = "SPY" });

        HtmlReport.Write(result, folder["report.html"]);

        Assert.That(new FileInfo(folder["report.html"]).Length, Is.InRange(1_100_000, 3_000_000));
    }

    [Test]
    public void A_report_carries_the_whole_licence_of_the_plotly_that_it_holds()
    {
        var html = Written.Of(Backtest.Run(Samples.Market, Samples.Options)).Html;

        var version = html.Split("plotly.js (basic - minified) v")[1].Split('\n')[0];
        Assert.That(html, Does.Contain($"contains plotly.js {version} "));
        Assert.That(html, Does.Contain("Permission is hereby granted").And.Contain("THE SOFTWARE IS PROVIDED"));
    }

    /// <summary>Free trading that tells when the report asks for its name.</summary>
    private sealed class Named : ICostModel
    {
        public Action? WhenAsked { get; set; }

        public double Charge(Rebalance rebalance) => 0;

        public override string ToString()
        {
            WhenAsked?.Invoke();
            return "free trading";
        }
    }
}

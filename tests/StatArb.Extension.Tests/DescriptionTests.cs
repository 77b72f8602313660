using System.Text.Json.Nodes;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Extension.Tests.Parts;
using static System.FormattableString;
using static StatArb.Extension.Tests.Market;

namespace StatArb.Extension.Tests;

/// <summary>A user's part that describes itself is shown, saved and checked as the library's are.</summary>
public class DescriptionTests
{
    private static readonly BacktestOptions Own = Options with
    {
        Strategies = [new Holder(0.25)],
        Estimator = new Recent(50),
    };

    [Test]
    public void The_heading_and_the_remarks_have_its_words()
    {
        var lines = Printed.Lines(
            Backtest.Run(Prices, Own with { Strategies = [Strategy.Paper[0], new Holder(0.25)] })
        );

        Assert.That(lines[0], Does.Contain("windows of 60/10, the last 50 rows, one stock, gamma -300"));
        Assert.That(lines, Has.One.EqualTo("holder never trades on a signal."));
        Assert.That(lines, Has.One.EqualTo("Older rows were left out."));
    }

    [Test]
    public void Wrapping_or_detrending_keeps_the_description()
    {
        var options = Own with
        {
            Strategies = [Strategy.Paper[0], new Holder(0.25).Wrap((_, rule) => rule)],
            Estimator = new DetrendingEstimator(new Recent(50)),
        };

        var lines = Printed.Lines(Backtest.Run(Prices, options));

        Assert.That(lines[0], Does.Contain("the last 50 rows, detrended, one stock"));
        Assert.That(lines, Is.SupersetOf(["holder never trades on a signal.", "Older rows were left out."]));
    }

    [Test]
    public void The_summary_file_has_its_settings()
    {
        var settings = SettingsOf(Own);

        Assert.That((string?)settings["strategies"], Is.EqualTo("holder weight=0.25"));
        Assert.That((string?)settings["estimator"], Is.EqualTo("recent"));
        Assert.That((double?)settings["estimator.rows"], Is.EqualTo(50));
        Assert.That((double?)settings["maxStocks"], Is.EqualTo(6));
        Assert.That(settings["hedgeRisk"], Is.Null);
        Assert.That(settings["parts"], Is.Null);
    }

    [Test]
    public void A_part_that_says_nothing_is_custom()
    {
        var settings = SettingsOf(
            Options with
            {
                Estimator = Estimator with { Factors = new PlainEigenportfolios(2) },
            }
        );
        Assert.That((string?)settings["factors"], Is.EqualTo("custom"));
    }

    [Test]
    public void A_saved_trader_refuses_other_settings()
    {
        using var folder = new TempFolder();
        var file = folder["trader.json"];
        var blended = Own with { Strategies = [Strategy.Blend("mix", (new Holder(0.25).Wrap((_, rule) => rule), 2))] };
        new LiveTrader(Prices, blended).Save(file);
        void Refuses(BacktestOptions options, string why) =>
            Assert.That(() => LiveTrader.Load(file, options), Throws.ArgumentException.With.Message.Contain(why));

        Assert.That(LiveTrader.Load(file, blended).Weights["mix"]["SIM001"], Is.EqualTo(0.5));
        Refuses(blended with { Estimator = new Recent(40) }, "estimator.rows = 50, but the options have 40");
        Refuses(
            blended with
            {
                Strategies = [Strategy.Blend("mix", (new Holder(0.5), 1))],
            },
            "parts = mix = 2 (holder weight=0.25), but the options have mix = 1 (holder weight=0.5)"
        );
    }

    private static JsonNode SettingsOf(BacktestOptions options)
    {
        using var folder = new TempFolder();
        Backtest.Run(Prices, options).Export(folder.Path);
        return JsonNode.Parse(File.ReadAllText(folder["summary.json"]))!["settings"]!;
    }

    private sealed class Holder(double weight) : IStrategy, IDescribed
    {
        public string Name => "holder";

        public string Settings => Invariant($"weight={weight}");

        public string Summary => "one stock";

        public string Remark => "holder never trades on a signal.";

        public TradingRule Prepare(TrainingWindow window) =>
            TradingRule.Fixed(new Dictionary<string, double> { ["SIM001"] = weight });
    }

    private sealed class Recent(int rows) : IModelEstimator, IDescribed
    {
        public string Settings => "recent";

        public IReadOnlyDictionary<string, object?> NamedSettings =>
            new Dictionary<string, object?> { ["rows"] = (double)rows, ["maxStocks"] = (double)Estimator.MaxStocks };

        public string Summary => $"the last {rows} rows";

        public string Remark => "Older rows were left out.";

        public SpreadFit Fit(ReturnTable returns, MarketSettings? market = null) =>
            Estimator.Fit(returns.Last(rows), market);
    }
}

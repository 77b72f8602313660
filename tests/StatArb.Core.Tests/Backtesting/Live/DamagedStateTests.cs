using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using StatArb.Core.Backtesting;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>A saved trader whose file has been edited, checksum and all, is refused, or at least doubted.</summary>
public class DamagedStateTests
{
    private static readonly BacktestOptions Choosing = Small with
    {
        Strategies = [Strategy.Paper[0]],
        Ensemble = [new(30, 4), new(41, 9)],
        Choice = new() { Probation = 5 },
    };

    private static readonly Dictionary<string, Action<JsonNode>> Faults = new()
    {
        ["ListedFrom"] = file => file["listedFrom"]!.AsArray().Add(0),
        ["Prices"] = file => file["prices"]!.AsArray().Add(1),
        ["Returns"] = file => file["returns"]![3]!.AsArray().Add(0),
        ["Squares"] = file => Cells(file)["squares"]!.AsArray().Add(0),
        ["Chosen"] = file => Cells(file)["chosen"] = 2,
        ["2 cells to choose among, but 3 were saved"] = file =>
        {
            Cells(file)["sums"]!.AsArray().Add(0);
            Cells(file)["squares"]!.AsArray().Add(0);
        },
        ["0 parts that a record sizes, but was saved with 1"] = file =>
            file["accounts"]![0]!["records"] = JsonNode.Parse(
                """[{"lingering":[],"payoff":0,"variance":0,"rows":0}]"""
            ),
    };

    private static IEnumerable<string> Messages => Faults.Keys;

    [TestCaseSource(nameof(Messages))]
    public void A_list_of_the_wrong_size_is_refused_by_name(string message) =>
        Assert.That(() => Reload(Choosing, Faults[message]), Throws.Exception.With.Message.Contain(message));

    [Test]
    public void A_saved_weight_that_is_no_longer_wanted_is_a_warning()
    {
        var trader = Reload(Choosing, file => file["weights"]![Strategy.Paper[0].Name]!["GONE"] = 0.25);
        Assert.That(trader.Weights.Warnings, Has.One.Contain("differ from those saved by 0.25 in all"));
    }

    [Test]
    public void Weights_are_compared_also_in_a_file_that_predates_a_setting(
        [Values("parts", "rebalancer")] string setting
    )
    {
        var trader = Reload(Choosing, file =>
        {
            Assert.That(file["settings"]!.AsObject().Remove(setting));
            file["weights"]!.AsObject().Clear();
        });
        Assert.That(trader.Weights.Warnings, Has.One.Contain("differ from those saved"));
    }

    [Test]
    public void Options_that_do_not_suit_the_saved_tickers_are_refused() =>
        Assert.That(
            () => Reload(Choosing, _ => { }, Choosing with { NoShort = ["s3"] }),
            Throws.ArgumentException.With.Message.Contain("must spell 'S3'")
        );

    private static JsonNode Cells(JsonNode file) => file["accounts"]![0]!["cells"]!;

    private static LiveTrader Reload(BacktestOptions saved, Action<JsonNode> edit, BacktestOptions? loaded = null)
    {
        using var folder = new TempFolder();
        var path = folder["trader.json"];
        new LiveTrader(Market.UpTo(70), saved).Save(path);
        var file = JsonNode.Parse(File.ReadAllText(path))!;
        edit(file["content"]!);
        var content = Encoding.UTF8.GetBytes(file["content"]!.ToJsonString());
        file["sha256"] = Convert.ToHexString(SHA256.HashData(content)).ToLowerInvariant();
        File.WriteAllText(path, file.ToJsonString());
        return LiveTrader.Load(path, loaded ?? saved);
    }
}

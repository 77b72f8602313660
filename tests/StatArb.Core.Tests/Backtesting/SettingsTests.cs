using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Configuration;
using StatArb.Core.Backtesting;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Backtesting;

public class SettingsTests
{
    private const string AppSettings = """
        { "StatArb": { "Optimize": true, "CostBps": 7.5, "Train": 40, "Anchor": "2020-03-02", "Factors": 2,
                       "Strategies": ["s-score", "broad"], "Blend": { "broad": 0.25 }, "NoShort": ["7203"] } }
        """;

    private static BacktestSettings Expected =>
        new()
        {
            Optimize = true,
            CostBps = 7.5,
            Train = 40,
            Anchor = new(2020, 3, 2),
            Factors = 2,
            Strategies = ["s-score", "broad"],
            Blend = new Dictionary<string, double> { ["broad"] = 0.25 },
            NoShort = ["7203"],
        };

    [Test]
    [SetCulture("de-DE")]
    public void They_bind_from_appsettings_and_build_the_options()
    {
        var section = Section(AppSettings);
        var options = section.Get<BacktestSettings>()!.ToOptions();

        Assert.That(section.Get<BacktestSettings>(), Is.EqualTo(Expected));
        Assert.That(
            BacktestSettings.FromConfiguration(section.AsEnumerable(makePathsRelative: true)),
            Is.EqualTo(Expected)
        );
        Assert.That(options.Costs.ToString(), Is.EqualTo("7.5 bp a trade"));
        Assert.That(
            options.Strategies.Select(strategy => strategy.Name),
            Is.EqualTo(new[] { "s-score", "broad", "blend" })
        );
        Assert.That(options.Strategies[2].Parts.Single().Share, Is.EqualTo(0.25));
    }

    [Test]
    public void Every_setting_survives_json()
    {
        object[] samples =
        [
            true,
            3,
            0.1 + 0.2,
            "a,\"b\"",
            new DateOnly(2020, 1, 31),
            new[] { "x" },
            new[] { 4 },
            new[] { new[] { "x", "y" } },
            Expected.Blend!,
        ];
        var settings = new BacktestSettings();
        var properties = typeof(BacktestSettings).GetProperties().Where(property => property.CanWrite).ToList();
        properties.ForEach(property =>
            property.SetValue(settings, samples.First(property.PropertyType.IsInstanceOfType))
        );

        foreach (
            var copy in new[]
            {
                BacktestSettings.FromJson(settings.ToJson()),
                JsonSerializer.Deserialize<BacktestSettings>(JsonSerializer.Serialize(settings)),
            }
        )
        {
            Assert.That(
                properties.Select(property => property.GetValue(copy)),
                Is.EqualTo(properties.Select(property => property.GetValue(settings)))
            );
        }
    }

    [TestCase("""{ "costs": 5 }""", "no setting 'costs'. Like it: costBps, costsFile")]
    [TestCase("""{ "train": "long" }""", "'train' needs a whole number, but is \"long\"")]
    [TestCase("""{ "strategies": "broad" }""", "'strategies' needs a list")]
    [TestCase("""{ "gamma": -5, "Gamma": -6 }""", "'Gamma' is set twice")]
    [TestCase("{\n\"desk\" true }", "line 2 is not valid JSON")]
    [TestCase("[]", "expected a JSON object")]
    public void Mistakes_are_named(string json, string message) =>
        Assert.That(
            () => BacktestSettings.FromJson(json),
            Throws.TypeOf<InvalidDataException>().With.Message.Contain(message)
        );

    [Test]
    public void An_unknown_name_is_refused_from_configuration_and_by_the_serializer()
    {
        var values = Section("""{ "StatArb": { "Cost": 5 } }""").AsEnumerable(makePathsRelative: true);
        Assert.That(
            () => BacktestSettings.FromConfiguration(values),
            Throws.TypeOf<InvalidDataException>().With.Message.Contain("'Cost'")
        );
        Assert.That(
            () => JsonSerializer.Deserialize<BacktestSettings>("""{ "Cost": 5 }"""),
            Throws.TypeOf<JsonException>()
        );
    }

    [Test]
    public void A_file_of_costs_lies_beside_its_settings_and_leaves_the_desks_figure_to_other_tickers()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["costs.csv"], "ticker,cost_bps,borrow_fee\nA,20,\nB,,0.252\n");
        File.WriteAllText(folder["desk.json"], """{ "desk": true, "costsFile": "costs.csv" /* by ticker */ }""");
        var options = Custom.Holding(-1, -2) with { Costs = BacktestSettings.Load(folder["desk.json"]).ToCosts() };

        var day = Backtest.Run(Fixture.Prices([1, 1, 1], [1, 1, 1]), options).Strategies[0].Days[0];

        Assert.That(day.Cost, Is.EqualTo(0.002 + (2 * 0.0005) + (2 * 0.001)).Within(1e-15));
    }

    [Test]
    public void The_desk_setting_is_the_desk_preset()
    {
        var options = new BacktestSettings { Desk = true }.ToOptions();
        var preset = BacktestOptions.Desk;

        Assert.That(options.Ensemble, Is.EqualTo(WindowPair.PaperGrid));
        Assert.That(options.Strategies, Is.EqualTo(preset.Strategies));
        Assert.That(
            (options.Rebalancer, options.MaxPosition, $"{options.Costs}", options.RiskWindow),
            Is.EqualTo((Rebalancer.Optimizer, 0.1, "5 bp a trade", new WindowPair(220, 15)))
        );
    }

    private static IConfigurationSection Section(string json)
    {
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(json));
        return new ConfigurationBuilder().AddJsonStream(stream).Build().GetSection("StatArb");
    }
}

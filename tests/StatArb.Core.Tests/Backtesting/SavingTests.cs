using System.Text.Json;
using System.Text.Json.Nodes;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

public class SavingTests
{
    // The version 1 fixtures were saved from the first 60 rows of this table. Never write them again.
    private static readonly PriceTable Narrow = Market
        .Select(Market.Tickers.Take(10))
        .Edit((t, j) => (j, t) is (8, < 30) or (9, 59) ? null : Market[t, j]);
    private static readonly PriceTable Past = Narrow.Between(DateOnly.MinValue, Narrow.Dates[59]);

    [Test]
    public void A_version_1_trader_goes_on_as_the_backtest_does()
    {
        var (trader, days) = (
            LiveTrader.Load(PathOf("live-v1.json"), Small),
            Backtest.Run(Narrow, Small).Strategies[1].Days
        );
        for (var t = 60; t < 100; t++)
        {
            var (weights, positions) = (
                trader.AddCloses(Narrow.Dates[t], Narrow.On(Narrow.Dates[t]))["unconstrained-optimal"],
                days[t - 40].Positions
            );
            Assert.That(
                positions.Select(position => weights.GetValueOrDefault(position.Ticker)),
                Is.Not.Empty.And.EqualTo(positions.Select(position => position.Target)).Within(1e-9)
            );
        }
    }

    [Test]
    public void A_version_1_fit_opens_whole()
    {
        var (saved, fresh) = (SpreadFit.Load(PathOf("fit-v1.json")), Small.Estimator.Fit(Past.Returns().Last(40)));

        Assert.That(saved.ToString(), Is.EqualTo(fresh.ToString()));
        Assert.That(
            saved.Stocks.Select(stock => stock.Verdict),
            Is.EqualTo(fresh.Stocks.Select(stock => stock.Verdict))
        );
        Assert.That(Numbers(saved), Is.EqualTo(Numbers(fresh)).Within(1e-7));
    }

    [Test]
    public void A_fit_restores_exactly([Values(0, 0.01)] double maxPValue)
    {
        using var folder = new TempFolder();
        var fit = ((SpreadModelEstimator)Small.Estimator with { MaxPValue = maxPValue }).Fit(Past.Returns());
        fit.Save(folder["fit.json"]);

        var restored = SpreadFit.Load(folder["fit.json"]);

        Assert.That(Numbers(restored), Is.EqualTo(Numbers(fit)));
        Assert.That(
            restored.Stocks.Select(stock => (stock.ToString(), stock.UnitRoot)),
            Is.EqualTo(fit.Stocks.Select(stock => (stock.ToString(), stock.UnitRoot)))
        );
        Assert.That(
            (restored.Date, restored.Failure, restored.PassedCount),
            Is.EqualTo((fit.Date, fit.Failure, fit.PassedCount))
        );
        Assert.That(Directory.GetFiles(folder.Path), Has.Length.EqualTo(1));
    }

    [TestCase("\"version\":1", "\"version\":3", "format version 3, but this release reads up to 2")]
    [TestCase("statarb-live", "statarb-fit", "not a statarb-live file")]
    [TestCase("\"earlierRows\":5", "\"earlierRows\":6", "does not match its checksum")]
    [TestCase("\"sha256\"", "\"sha\"", "is damaged")]
    [TestCase("}}}", "", "is damaged")]
    public void A_damaged_or_newer_file_is_refused(string good, string bad, string message)
    {
        using var folder = new TempFolder();
        File.WriteAllText(
            folder["state.json"],
            File.ReadAllText(PathOf("live-v1.json")).Replace(good, bad, StringComparison.Ordinal)
        );
        Assert.That(
            () => LiveTrader.Load(folder["state.json"], Small),
            Throws.TypeOf<InvalidDataException>().With.Message.Contain(message).And.Message.Contain("state.json")
        );
    }

    [Test]
    public void An_indented_file_still_opens()
    {
        using var folder = new TempFolder();
        File.WriteAllText(
            folder["state.json"],
            JsonNode
                .Parse(File.ReadAllText(PathOf("live-v1.json")))!
                .ToJsonString(new(JsonSerializerOptions.Default) { WriteIndented = true })
        );
        Assert.That(LiveTrader.Load(folder["state.json"], Small).Weights.Date, Is.EqualTo(Past.Dates[^1]));
    }

    [Test]
    public void Other_options_are_refused_by_name()
    {
        var estimator = (SpreadModelEstimator)Small.Estimator;
        (BacktestOptions, string)[] changes =
        [
            (Small with { Gamma = -5 }, "gamma = -300, but the options have -5"),
            (Small with { Estimator = new DetrendingEstimator(estimator) }, "estimator ="),
            (Small with { Estimator = estimator with { Factors = new NamedFactors("S1", "S2") } }, "named S1 S2"),
            (Small with { Estimator = estimator with { StationarityTest = new DickeyFuller { Lags = 1 } } }, "lags=1"),
            (Small with { Strategies = [new SScoreStrategy()] }, "size=0.1"),
        ];
        foreach (var (options, message) in changes)
        {
            Assert.That(
                () => LiveTrader.Load(PathOf("live-v1.json"), options),
                Throws.ArgumentException.With.Message.Contain(message)
            );
        }
    }

    [Test]
    public void Changed_code_warns_after_a_restore()
    {
        using var folder = new TempFolder();
        new LiveTrader(Prices([1, 1.1, 1]), Fixtures.Custom.Holding(0.5)).Save(folder["state.json"]);

        Assert.That(LiveTrader.Load(folder["state.json"], Fixtures.Custom.Holding(0.5)).Weights.Warnings, Is.Empty);
        var changed = LiveTrader.Load(folder["state.json"], Fixtures.Custom.Holding(0.75));
        Assert.That(
            changed.AddCloses(Day(3), new Dictionary<string, double> { ["A"] = 1 }).Warnings,
            Has.One.Contain("differ from those saved by 0.25")
        );
    }

    [Test]
    public void Live_weights_warn_of_leverage_an_earlier_split_and_skipped_closes()
    {
        var trader = new LiveTrader(Prices([10, 10, 5, 5], [1, 1, 1, 1]), Fixtures.Custom.Holding(0.5, -11));
        var warnings = trader.AddCloses(Day(30), new Dictionary<string, double> { ["A"] = 5 }).Warnings;
        foreach (
            var expected in new[]
            {
                "27 days after",
                "A moved -50% on 2024-01-03",
                "B has no price",
                "leverage of 11.5",
                "-11.0 times the whole wealth in B",
            }
        )
        {
            Assert.That(warnings, Has.One.Contain(expected));
        }
    }

    [Test]
    public void A_refused_close_changes_nothing()
    {
        var (trader, twin) = (new LiveTrader(Past, Small), new LiveTrader(Past, Small));

        Assert.That(
            () => trader.AddCloses(Past.Dates[^2], Narrow.On(Narrow.Dates[60])),
            Throws.ArgumentException.With.Message.Contain("after the latest close")
        );
        Assert.That(
            () => trader.AddCloses(Narrow.Dates[60], new Dictionary<string, double> { ["S1"] = 0 }),
            Throws.InstanceOf<ArgumentException>().With.Message.Contain("closes[S1]")
        );
        Assert.That(
            () => trader.AddReturns(Narrow.Dates[60], Narrow.On(Narrow.Dates[60])),
            Throws.InvalidOperationException
        );
        Assert.That(
            trader.AddCloses(Narrow.Dates[60], Narrow.On(Narrow.Dates[60])).ToString(),
            Is.EqualTo(twin.AddCloses(Narrow.Dates[60], Narrow.On(Narrow.Dates[60])).ToString())
        );
    }

    [Test]
    public void A_ticker_that_joins_the_feed_is_traded_as_a_late_listing([Values] bool asReturns)
    {
        var (returns, early) = (
            Narrow.Returns(),
            Narrow.Between(DateOnly.MinValue, Narrow.Dates[5]).Select(Narrow.Tickers.Where(ticker => ticker != "S8"))
        );
        var trader = asReturns
            ? new LiveTrader(early.Returns(), Small with { Test = 1 })
            : new LiveTrader(early, Small with { Test = 1 });
        Assert.That(
            trader is { IsTrained: false, Weights.Warnings: [.., "Holding cash: training needs 35 more closes."] }
        );
        var days = Backtest.Run(Narrow, Small with { Test = 1 }).Strategies[0].Days;
        for (var t = 6; t < 100; t++)
        {
            var weights = asReturns
                ? trader.AddReturns(Narrow.Dates[t], returns.On(Narrow.Dates[t]))
                : trader.AddCloses(Narrow.Dates[t], Narrow.On(Narrow.Dates[t]));
            Assert.That(
                weights["unconstrained-myopic"].Values.Sum(),
                Is.EqualTo(t < 40 ? 0 : days[t - 40].Positions.Sum(position => position.Target)).Within(1e-9)
            );
        }
    }

    private static double[] Numbers(SpreadFit fit) =>
        [
            .. fit.Stocks.SelectMany(stock =>
                new[]
                {
                    stock.Alpha,
                    stock.RSquared,
                    stock.Process?.Delta,
                    stock.Process?.DeltaStandardError,
                    stock.Process?.Sigma,
                }
                    .OfType<double>()
                    .Concat(stock.Beta)
            ),
            .. fit.HasModel
                ? new[]
                {
                    fit.Model.Sigma1,
                    fit.Model.Sigma2,
                    fit.Model.Sigma3,
                    fit.Model.Beta,
                    fit.TrainingSpreads,
                    fit.SpreadsOver(Narrow.Returns()),
                }
                    .SelectMany(matrix => matrix.Enumerate())
                    .Concat([.. fit.Model.Delta, .. fit.Model.Theta, .. fit.Model.Mu, fit.Model.Rate])
                : [],
        ];
}

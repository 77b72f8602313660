using StatArb.Core.Backtesting;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>A saved trader refuses every option that would change its targets, and takes those of trading.</summary>
public sealed class SavedOptionsTests : IDisposable
{
    private static readonly SpreadModelEstimator Estimator = (SpreadModelEstimator)Small.Estimator;
    private static readonly BacktestOptions Saved = Small with { Strategies = [new SScoreStrategy(), SmallDesk.Broad] };

    private static readonly Dictionary<string, BacktestOptions> OtherTargets = new()
    {
        ["benchmark = none"] = Saved with { Benchmark = "INDEX" },
        ["windows = 40/7"] = Saved with { Test = 8 },
        ["size=0.2"] = Saved with { Strategies = [new SScoreStrategy { PositionSize = 0.2 }, SmallDesk.Broad] },
        ["(broad half-life=4 max-surprise=3 record"] = WithBroad(SmallDesk.Broad with { HalfLife = 4 }),
        ["record-half-life=756 probation=60"] = WithBroad(new()),
        ["rate = 0.01"] = Saved with { Rate = 0 },
        ["delay = 0"] = Saved with { Delay = 1 },
        ["horizon = 5"] = Saved with { Horizon = 6 },
        ["riskWindow = 40/7"] = Saved with { RiskWindow = new(30, 7) },
        ["anchor = none"] = Saved with { Anchor = Market.Dates[^1] },
        ["membership = none"] = Saved with { Membership = new([new("S1", Day(0), null)]) },
        ["have spread-model detrended"] = Saved with { Estimator = new DetrendingEstimator(Estimator) },
        ["factors = 2, but the options have 3"] = With(Estimator with { Factors = new Eigenportfolios(3) }),
        ["have explaining 0.5"] = With(Estimator with { Factors = Eigenportfolios.Explaining(0.5) }),
        ["have named INDEX"] = With(Estimator with { Factors = new NamedFactors(["INDEX"]) }),
        ["maxStocks = 6"] = With(Estimator with { MaxStocks = 5 }),
        ["have phillips-perron"] = With(Estimator with { StationarityTest = new PhillipsPerron() }),
        ["have pinned"] = With(Estimator with { StationarityTest = new PinnedSpreadTest() }),
        ["hedgeRisk = 1"] = With(Estimator with { HedgeRisk = 2 }),
    };

    private readonly TempFolder _folder = new();

    private static IEnumerable<string> Differences => OtherTargets.Keys;

    private string File => _folder["trader.json"];

    [OneTimeSetUp]
    public void Save() => new LiveTrader(Market, Saved).Save(File);

    public void Dispose() => _folder.Dispose();

    [TestCaseSource(nameof(Differences))]
    public void Another_target_is_refused_with_what_differs(string difference) =>
        Assert.That(
            () => LiveTrader.Load(File, OtherTargets[difference]),
            Throws.ArgumentException.With.Message.Contain(difference)
        );

    [Test]
    public void Other_limits_change_the_weights_and_are_not_taken_for_changed_code()
    {
        var weights = LiveTrader.Load(File, Saved with { MaxLeverage = 0.01 }).Weights;

        Assert.That(weights["s-score"].Values.Sum(Math.Abs), Is.EqualTo(0.01).Within(1e-12));
        Assert.That(weights.Warnings, Has.None.Contain("differ from those saved"));
    }

    [Test]
    public void A_pending_split_and_an_accepted_close_are_saved_and_acceptance_lasts_one_close()
    {
        var lastReturn = new Custom(_ => new(["A"], (day, weights) => weights[0] = day.Returns[0]));
        var options = Custom.Holding() with { Strategies = [lastReturn] };
        var trader = new LiveTrader(Prices([100, 101, 100, 160]), options);
        Assert.That(trader.Weights.CloseWarnings, Is.Not.Empty);
        trader.Accept("A");
        trader.ApplySplit("A", Day(4), 4);
        trader.Save(_folder["pending.json"]);

        var loaded = LiveTrader.Load(_folder["pending.json"], options);

        Assert.That(loaded.Weights.CloseWarnings, Is.Empty);
        var weights = loaded.AddCloses(Day(4), new Dictionary<string, double> { ["A"] = 400 });
        Assert.That(weights["custom"]["A"], Is.EqualTo(9).Within(1e-12));
        Assert.That(weights.CloseWarnings, Is.Not.Empty);
    }

    [Test]
    public void Without_a_sized_part_the_risk_window_may_change()
    {
        var options = Small with { Strategies = [Strategy.Paper[1]], Rebalancer = Rebalancer.Optimizer };
        new LiveTrader(Market, options).Save(_folder["plain.json"]);
        Assert.That(LiveTrader.Load(_folder["plain.json"], options with { RiskWindow = new(30, 7) }).IsTrained);
    }

    private static BacktestOptions WithBroad(BroadStrategy broad) =>
        Saved with
        {
            Strategies = [new SScoreStrategy(), broad],
        };

    private static BacktestOptions With(SpreadModelEstimator estimator) => Saved with { Estimator = estimator };
}

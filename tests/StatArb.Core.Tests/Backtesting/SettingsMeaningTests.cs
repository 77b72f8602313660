using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>The options that settings build, and those that they refuse to.</summary>
public class SettingsMeaningTests
{
    [TestCase("{}", "no costs")]
    [TestCase("""{ "desk": true, "costBps": 0 }""", "no costs")]
    [TestCase("""{ "borrowFee": 0.02 }""", "a borrow fee of 2%")]
    [TestCase("""{ "costBps": 3, "financingSpread": 0.01 }""", "3 bp a trade and a financing spread of 1%")]
    public void Only_the_costs_above_0_are_charged(string json, string expected) =>
        Assert.That($"{Build(json).Costs}", Is.EqualTo(expected));

    [TestCase("""{ "train": 50 }""", null)]
    [TestCase("""{ "ensemble": true, "train": 50 }""", "50/10 50/12 50/14 50/16")]
    [TestCase("""{ "ensembleTrain": [30, 40], "test": 5 }""", "30/5 40/5")]
    [TestCase("""{ "ensembleTest": [3, 4], "train": 50 }""", "50/3 50/4")]
    [TestCase("""{ "choose": true, "train": 50 }""", "50/10 50/12 50/14 50/16")]
    [TestCase("""{ "chooseMaxStocks": [3, 4], "train": 50, "test": 5 }""", "50/5")]
    public void An_ensemble_is_the_papers_grid_but_for_the_lengths_given(string json, string? expected) =>
        Assert.That(Build(json).Ensemble is { } pairs ? string.Join(' ', pairs) : null, Is.EqualTo(expected));

    [TestCase("""{ "pairs": 2 }""", "pairs")]
    [TestCase("""{ "pairs": 2, "strategies": ["broad"], "baskets": [["A", "B"]] }""", "broad baskets pairs")]
    [TestCase("""{ "pairs": 2, "strategies": ["pairs", "broad"] }""", "pairs broad")]
    [TestCase("""{ "pairs": 2, "blend": { "pairs": 1, "broad": 1 } }""", "blend")]
    [TestCase("""{ "desk": true, "blend": {}, "baskets": [] }""", "desk")]
    public void Baskets_and_pairs_trade_alone_unless_they_are_named(string json, string expected) =>
        Assert.That(Build(json).Strategies.Select(strategy => strategy.Name), Is.EqualTo(expected.Split(' ')));

    [Test]
    public void Each_number_reaches_its_own_option()
    {
        var options = Build(
            """
            { "train": 31, "test": 4, "gamma": -5, "rate": 0.06, "periodsPerYear": 70, "delay": 8, "horizon": 9,
              "capital": 10, "impact": 11, "maxLeverage": 12, "maxPosition": 13, "maxTurnover": 14, "maxNet": 15,
              "maxSector": 16, "maxParticipation": 17, "threads": 18, "riskWindow": [19, 1], "maxStocks": 20,
              "minRSquared": 0.21, "hedgeRisk": 22, "pairs": 1, "basketPValue": 0.23, "basketLags": 2,
              "screen": "pinned", "desk": true }
            """
        );
        var estimator = (SpreadModelEstimator)options.Estimator;
        var pairs = (BasketStrategy)options.Strategies.Single();

        (double? Actual, double Expected)[] figures =
        [
            (options.Train, 31),
            (options.Test, 4),
            (options.Gamma, -5),
            (options.Rate, 0.06),
            (options.PeriodsPerYear, 70),
            (options.Delay, 8),
            (options.Horizon, 9),
            (options.Capital, 10),
            (options.Impact, 11),
            (options.MaxLeverage, 12),
            (options.MaxPosition, 13),
            (options.MaxTurnover, 14),
            (options.MaxNet, 15),
            (options.MaxSector, 16),
            (options.MaxParticipation, 17),
            (options.Threads, 18),
            (options.RiskWindow!.Train, 19),
            (estimator.MaxStocks, 20),
            (estimator.MinRSquared, 0.21),
            (estimator.HedgeRisk, 22),
            (pairs.HedgeRisk, 22),
            (pairs.MaxPValue, 0.23),
            (pairs.Lags, 2),
        ];
        Assert.That(figures.Select(figure => figure.Actual), Is.EqualTo(figures.Select(figure => figure.Expected)));
        Assert.That(estimator.StationarityTest, Is.TypeOf<PinnedSpreadTest>());
    }

    [TestCase("""{ "riskWindow": [0, 5] }""", "RiskWindow must be")]
    [TestCase("""{ "riskWindow": [5, 0] }""", "RiskWindow must be")]
    [TestCase("""{ "riskWindow": [5] }""", "RiskWindow must be")]
    [TestCase("""{ "screen": "kpss" }""", "but is 'kpss'")]
    [TestCase("""{ "factors": 2, "explainedVariance": 0.5 }""", "Factors and ExplainedVariance both")]
    [TestCase("""{ "factorTickers": ["A"], "explainedVariance": 0.5 }""", "ExplainedVariance and FactorTickers both")]
    [TestCase("""{ "chooseFactors": [1, 2], "factors": 2 }""", "numbers of factors")]
    [TestCase("""{ "chooseMaxStocks": [1, 2], "maxStocks": 2 }""", "numbers of stocks")]
    [TestCase("""{ "basketLags": 2 }""", "BasketLags has no meaning")]
    [TestCase("""{ "basketPValue": 0.1 }""", "BasketPValue has no meaning")]
    [TestCase("""{ "blend": { "pairs": 1 } }""", "Blend does not know 'pairs'")]
    [TestCase("""{ "borrowFee": -1 }""", "BorrowFee")]
    public void Contradictions_are_refused(string json, string message) =>
        Assert.That(() => Build(json), Throws.InstanceOf<ArgumentException>().With.Message.Contain(message));

    [TestCase(1, 3, 1, 3)]
    [TestCase(4, null, 4, 4)]
    [TestCase(null, 1, 0, 1)]
    public void From_and_to_keep_both_ends(int? from, int? to, int first, int last)
    {
        var settings = new BacktestSettings { From = DayOrNone(from), To = DayOrNone(to) };
        var rows = settings.SelectRows(Prices([1, 2, 3, 4, 5]));

        Assert.That(rows, Is.TypeOf<PriceTable>());
        Assert.That(new[] { rows.Dates[0], rows.Dates[^1] }, Is.EqualTo(new[] { Day(first), Day(last) }));
    }

    [TestCase(5, null, "From")]
    [TestCase(null, -1, "To")]
    public void Dates_that_leave_no_row_are_refused(int? from, int? to, string setting) =>
        Assert.That(
            () => new BacktestSettings { From = DayOrNone(from), To = DayOrNone(to) }.SelectRows(Prices([1, 2, 3])),
            Throws.ArgumentException.With.Property("ParamName").EqualTo(setting)
        );

    [Test]
    public void Every_file_is_found_beside_the_settings()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["members.csv"], "ticker,first,last\nA,2020-01-01,\n");
        File.WriteAllText(folder["sectors.csv"], "ticker,sector\nA,energy\n");
        File.WriteAllText(folder["banned.csv"], "ticker\nB\n");
        File.WriteAllText(folder["traded.csv"], "date,A\n2020-01-02,5\n2020-01-03,6\n");
        File.WriteAllText(
            folder["settings.json"],
            """
            { "membershipFile": "members.csv", "sectorsFile": "sectors.csv", "noShortFile": "banned.csv",
              "tradedValueFile": "traded.csv", "noShort": ["A"], }
            """
        );

        var options = BacktestSettings.Load(folder["settings.json"]).ToOptions();

        Assert.That(options.Membership!.Tickers, Is.EqualTo(new[] { "A" }));
        Assert.That(options.Sectors!["A"], Is.EqualTo("energy"));
        Assert.That(options.NoShort, Is.EqualTo(new[] { "A", "B" }));
        Assert.That(options.TradedValue![1, 0], Is.EqualTo(6));
    }

    [Test]
    public void A_list_from_configuration_is_ordered_by_number_and_an_empty_value_is_unset()
    {
        var values = Enumerable
            .Range(0, 12)
            .Reverse()
            .ToDictionary(i => $"EnsembleTrain:{i}", i => (string?)$"{i + 1}");
        values["Gamma"] = "";

        var settings = BacktestSettings.FromConfiguration(values);

        Assert.That(settings.EnsembleTrain, Is.EqualTo(Enumerable.Range(1, 12)));
        Assert.That(settings.Gamma, Is.Null);
        Assert.That(settings, Is.Not.EqualTo(new BacktestSettings()));
    }

    private static BacktestOptions Build(string json) => BacktestSettings.FromJson(json).ToOptions();

    private static DateOnly? DayOrNone(int? number) => number is null ? null : Day(number.Value);
}

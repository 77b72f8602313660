using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>What a setting means where its neighbours are left out.</summary>
public class OptionDefaultTests
{
    [Test]
    public void The_optimizer_and_the_desk_are_used_only_where_asked_for()
    {
        var plain = new BacktestSettings().ToOptions();
        Assert.That(plain.Rebalancer, Is.Null);
        Assert.That(plain.Strategies, Is.EqualTo(Strategy.Paper));
        Assert.That(plain.Costs, Is.SameAs(Costs.None));
        Assert.That(
            new BacktestSettings { Optimize = true }
                .ToOptions()
                .Rebalancer,
            Is.SameAs(Rebalancer.Optimizer)
        );
    }

    [Test]
    public void Settings_select_rows_with_both_ends_and_adjust_them_for_the_paper()
    {
        var first = Market.Dates[0];
        Assert.That(
            new BacktestSettings { To = first }
                .SelectRows(Market)
                .Dates,
            Is.EqualTo([first])
        );
        var adjusted = new BacktestSettings { Paper = true, Benchmark = "INDEX" }.SelectRows(Market);
        Assert.That(adjusted.Notes.Select(note => note.Kind), Does.Contain(DataFindingKind.LookAhead));
    }

    [Test]
    public void Configuration_keeps_text_that_looks_like_a_switch_or_a_place_in_a_list()
    {
        var values = new Dictionary<string, string?>
        {
            ["Benchmark"] = "TRUE",
            ["Blend:1"] = "0.25",
            ["Blend:a1"] = "0.75",
        };
        var settings = BacktestSettings.FromConfiguration(values);
        Assert.That(settings.Benchmark, Is.EqualTo("TRUE"));
        Assert.That(settings.Blend, Is.EqualTo(new Dictionary<string, double> { ["1"] = 0.25, ["a1"] = 0.75 }));
    }

    [Test]
    public void A_setting_like_no_other_gets_no_suggestion() =>
        Assert.That(
            () => BacktestSettings.FromJson("""{ "zebra": 1 }"""),
            Throws.Exception.With.Message.Contain("zebra").And.Message.Not.Contain("Like it")
        );

    [Test]
    public void A_choice_may_vary_the_factors_or_the_stocks_alone()
    {
        static IEnumerable<(int?, int?)> Sizes(SettingsChoice choice) =>
            Backtest
                .Run(Market.UpTo(45), Myopic with { Choice = choice })
                .Windows.Select(window => (window.Size?.Factors, window.Size?.MaxStocks));

        Assert.That(Sizes(new() { Factors = [1, 3] }), Is.EqualTo(new (int?, int?)[] { (1, null), (3, null) }));
        Assert.That(Sizes(new() { MaxStocks = [2, 4] }), Is.EqualTo(new (int?, int?)[] { (null, 2), (null, 4) }));
    }

    [Test]
    public void A_saved_choice_refuses_other_sizes([Values] bool ofFactors)
    {
        using var folder = new TempFolder();
        var saved = new SettingsChoice { Factors = [1, 2], MaxStocks = [3, 4] };
        var other = ofFactors ? saved with { Factors = [1, 3] } : saved with { MaxStocks = [3, 5] };
        new LiveTrader(Market.UpTo(45), Myopic with { Choice = saved }).Save(folder["trader.json"]);
        Assert.That(
            () => LiveTrader.Load(folder["trader.json"], Myopic with { Choice = other }),
            Throws.ArgumentException.With.Message.Contain("factors=1,2 stocks=3,4")
        );
    }

    [Test]
    public void A_grid_that_names_one_length_takes_the_papers_for_the_other()
    {
        var grid = new SweepGrid
        {
            Train = [40],
            MaxStocks = [2, 4],
            Costs = null,
            Capital = null,
            Splits = null,
        };
        var cells = Sweep.Run(Market.UpTo(60), Myopic, grid).Cells;
        var expected = from stocks in new[] { 2, 4 } from test in new[] { 10, 12, 14, 16 } select (stocks, test);
        Assert.That(cells.Select(cell => (cell.MaxStocks!.Value, cell.Options.Test)), Is.EquivalentTo(expected));
    }

    [Test]
    public void The_papers_grid_is_of_seven_by_four_lengths()
    {
        int[] trains = [190, 200, 210, 220, 230, 240, 250];
        int[] tests = [10, 12, 14, 16];
        Assert.That(
            WindowPair.PaperGrid,
            Is.EqualTo(trains.SelectMany(_ => tests, (train, test) => new WindowPair(train, test)))
        );
    }

    [Test]
    public void An_anchor_is_the_same_day_in_prices_and_in_returns()
    {
        var options = Myopic with { Anchor = Market.Dates[45] };
        Assert.That(Backtest.Run(Market.Returns(), options).Windows[0].Date, Is.EqualTo(Market.Dates[45]));
    }

    [Test]
    public void An_ensembles_risk_model_has_the_standard_window_and_is_blamed_for_a_short_table()
    {
        var options = Myopic with { Ensemble = [new(30, 4), new(41, 9)], Rebalancer = Rebalancer.Optimizer };
        var between = options with { Ensemble = [new(30, 4), new(200, 9)], RiskWindow = new(150, 5) };
        Assert.That(
            () => Backtest.Run(Market, options),
            Throws.Exception.With.Property("ParamName").EqualTo("RiskWindow")
        );
        Assert.That(() => Backtest.Run(Market, between), Throws.Exception.With.Property("ParamName").EqualTo("Train"));
    }
}

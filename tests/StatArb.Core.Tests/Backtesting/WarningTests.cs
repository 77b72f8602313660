using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;
using StatArb.Core.Portfolios;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Each warning of a backtest comes just beyond its threshold, and not at it.</summary>
public class WarningTests
{
    private static readonly PriceTable Flat = FlatFor(rows: 11, tickers: 3);

    [TestCase(10, 10, 0)]
    [TestCase(10.5, 10.5, 1)]
    [TestCase(25, 1, 0)]
    [TestCase(26, 1, 1)]
    public void Leverage_above_10_on_average_or_25_at_most(double first, double later, int count) =>
        Assert.That(Warnings(Flat, Scheduled(day => day == 0 ? first : later)), Has.Exactly(count).Contain("broker"));

    [TestCase(10, 0)]
    [TestCase(10.5, 1)]
    public void A_sweep_counts_the_cells_with_such_leverage(double weight, int count)
    {
        var options = Custom.Holding(weight);
        options = options with { Strategies = [options.Strategies[0], options.Strategies[0].Scale(0.1).Rename("low")] };
        var sweep = Sweep.Run(Flat, options, new() { Train = [1, 2], Test = [3] });
        Assert.That(sweep.Warnings, Has.Count.EqualTo(count).And.All.StartWith("In 2 of the 2 cells"));
    }

    [TestCase(5, 0)]
    [TestCase(4, 1)]
    public void Cash_on_more_than_half_of_the_days(int invested, int count) =>
        Assert.That(
            Warnings(FlatFor(12, 1), Scheduled(day => day < invested ? 1 : 0)),
            Has.Count.EqualTo(count).And.All.EqualTo("custom held only cash on 60% of the days.")
        );

    [TestCase(21, 137, 1)]
    [TestCase(21, 138, 0)]
    [TestCase(21, 243, 0)]
    [TestCase(21, 244, 1)]
    [TestCase(20, 12, 0)]
    public void Rows_a_year_that_are_far_from_the_setting(int rows, double periodsPerYear, int count)
    {
        // A row on every other day makes 182.6 a year, which is 1.33 times 137.3 and 0.75 times 243.5.
        var prices = Table(Enumerable.Range(0, rows).Select(t => Day(2 * t)), ["A"], (_, _) => 1);
        Assert.That(
            Warnings(prices, Custom.Holding(1) with { PeriodsPerYear = periodsPerYear }),
            Has.Exactly(count).Contain("about 183 rows a year")
        );
    }

    [TestCase(0, 0, 0)]
    [TestCase(0, 3, 1)]
    [TestCase(3, 8, 0)]
    [TestCase(3, 9, 1)]
    public void A_benchmark_that_lists_late_or_has_a_long_gap(int from, int to, int count)
    {
        var prices = Flat.Edit((t, j) => j == 1 && t >= from && t < to ? null : 1);
        Assert.That(
            Warnings(prices, Custom.Holding(1) with { Benchmark = "B" }),
            Has.Exactly(count).Contain("benchmark B lacks prices")
        );
    }

    [TestCase(10, 1)]
    [TestCase(11, 0)]
    public void A_factor_model_of_ten_stocks_or_fewer(int stocks, int count)
    {
        var prices = Fixture.Market.Select([
            .. Fixture.Market.Tickers.Where(ticker => ticker != "INDEX").Take(stocks),
            "INDEX",
        ]);
        Assert.That(Warnings(prices, Small with { Benchmark = "INDEX" }), Has.Exactly(count).Contain("With 10, each"));
    }

    [TestCase(1, 0)]
    [TestCase(3, 1)]
    public void Volatility_well_above_the_forecast(double growth, int count)
    {
        var random = new Random(1);
        var cells = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(400, 9, (t, _) =>
            (t < 200 ? 0.01 : 0.01 * growth) * (random.NextDouble() - 0.5)
        );
        var table = new ReturnTable(Enumerable.Range(0, 400).Select(Day), "ABCDEFGHI".Select(c => $"{c}"), cells);
        var options = Custom.Holding(1) with { Train = 200, Test = 200, Rebalancer = Rebalancer.Optimizer };

        var result = Backtest.Run(table, options);

        // A uniform return of width 0.01 has a variance of 0.0001/12.
        Assert.That(result["custom"].ForecastVolatility, Is.EqualTo(0.01 * Math.Sqrt(252.0 / 12)).Within(10).Percent);
        Assert.That(result["custom"].Days[0].ForecastVolatility, Is.EqualTo(0.0458).Within(10).Percent);
        Assert.That(result.Warnings, Has.Exactly(count).Match(@"was (2\.[6-9]|3\.[0-4]) times as volatile"));
        Assert.That(result.Warnings, Has.Exactly(count).Contain("as volatile"));
    }

    [TestCase(BacktestEventKind.LimitBreach, "The limits could not all hold")]
    [TestCase(BacktestEventKind.TargetDropped, "Much of the target was not traded")]
    [TestCase(BacktestEventKind.OptimizerFallback, "The optimizer fell back on a safe answer")]
    public void Events_are_counted_by_close_and_the_first_is_quoted(BacktestEventKind kind, string start)
    {
        BacktestEvent[] events =
        [
            new(Day(1), kind, null, "One."),
            new(Day(1), kind, null, "Two."),
            new(Day(2), kind, null, "Three."),
        ];
        Assert.That(
            Caveats.OfEvents(events).Single(),
            Does.StartWith($"{start} at 2 of the closes.").And.EndWith("One.")
        );
    }

    [TestCase("e d c b a a", "a, b, c, d, e")]
    [TestCase("g f e d c b a", "a, b, c, d, e and 2 more")]
    public void A_list_names_five(string items, string expected) =>
        Assert.That(Caveats.List(items.Split(' ')), Is.EqualTo(expected));

    [Test]
    public void Each_side_table_is_matched_with_the_prices_and_need_not_name_the_benchmark()
    {
        var some = new Dictionary<string, double>
        {
            ["A"] = 1,
            ["Z"] = 1,
            ["Y"] = 1,
        };
        var plain = Custom.Holding(1) with { Benchmark = "C" };
        var other = Table(Flat.Dates, some.Keys, (_, _) => 1);
        (BacktestOptions Options, string Subject)[] cases =
        [
            (plain with { Costs = Costs.BasisPoints(some, 0) }, "The costs"),
            (plain with { Costs = Costs.Sum(Costs.BorrowFee(some, 0), Costs.BasisPoints(1)) }, "The costs"),
            (plain with { Sectors = some.Keys.ToDictionary(ticker => ticker) }, "The sectors"),
            (
                plain with
                {
                    Membership = new(some.Keys.Select(ticker => new MembershipSpell(ticker, Day(0), null))),
                },
                "The membership"
            ),
            (plain with { TradedValue = SmallDesk.TradedValues(other, (_, _) => 1e9) }, "The traded values"),
        ];

        foreach (var (options, subject) in cases)
        {
            var warnings = Warnings(Flat, options);
            Assert.That(warnings, Has.Count.EqualTo(2).And.All.StartWith(subject));
            Assert.That(warnings[0], Does.Contain("2 tickers that are not in the table, such as 'Y'"));
            Assert.That(warnings[1], Does.Contain("lack 1 of the stocks: B."));
        }

        Assert.That(
            Warnings(Flat, plain with { ExposureLimits = [new ExposureLimit("beta", some, 1)] }),
            Has.One.StartWith("The exposure limit 'beta' names 2 tickers")
        );
    }

    [TestCase(3, 10, null)]
    [TestCase(4, 10, "start on 2024-01-05, after trading does")]
    [TestCase(2, 8, "lack 2 of the dates, from 2024-01-10 to 2024-01-11")]
    public void Traded_values_must_cover_the_first_trade_and_all_later_days(int first, int last, string? expected)
    {
        var values = SmallDesk.TradedValues(Flat.Between(Day(first), Day(last)), (_, _) => 1e9);
        var warnings = Warnings(Flat, Custom.Holding(1) with { Train = 3, TradedValue = values });
        Assert.That(warnings, expected is null ? Is.Empty : Has.Count.EqualTo(1).And.All.Contain(expected));
    }

    [Test]
    public void An_empty_traded_value_matters_only_for_a_stock_with_a_price_that_day()
    {
        var prices = Flat.Edit((t, j) => (t, j) == (5, 1) ? null : 1);
        var values = SmallDesk.TradedValues(Flat, (t, _) => t == 5 ? null : 1e9);
        Assert.That(
            Warnings(prices, Custom.Holding(1) with { Benchmark = "C", TradedValue = values }).Single(),
            Does.Contain("no traded value for A. ")
        );
    }

    private static PriceTable FlatFor(int rows, int tickers) =>
        Table(Enumerable.Range(0, rows).Select(Day), "ABC"[..tickers].Select(letter => $"{letter}"), (_, _) => 1);

    /// <summary>Holds A at a weight that depends on the number of the day.</summary>
    private static BacktestOptions Scheduled(Func<int, double> weight) =>
        Custom.Holding() with
        {
            Strategies = [new Custom(_ => new(["A"], (day, weights) => weights[0] = weight(day.Elapsed)))],
        };

    private static IReadOnlyList<string> Warnings(DatedTable table, BacktestOptions options) =>
        Backtest.Run(table, options).Warnings;
}

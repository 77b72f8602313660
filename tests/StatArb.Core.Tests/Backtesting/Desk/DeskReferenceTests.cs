using System.Globalization;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>The desk on real prices, against the NumPy reference's daily returns and figures.</summary>
[Category("Slow")]
public class DeskReferenceTests
{
    private static readonly BacktestOptions Desk = BacktestOptions.Desk with { Benchmark = "SPY" };

    private static PriceTable Panel => field ??= PriceFile.Read(Paths.Shared("data/sp500.csv.gz"));

    private static PriceTable Complete =>
        Panel.Select(
            Panel.Tickers.Where((_, j) => Enumerable.Range(0, Panel.Dates.Count).All(t => Panel[t, j] is not null))
        );

    [Test]
    public void The_broad_strategy_gives_the_references_daily_returns()
    {
        var options = Desk with { Strategies = [new BroadStrategy()], Ensemble = null };
        AssertReturns(Backtest.Run(Complete, options), column: 1, days: 5080);
    }

    [Test]
    public void The_desk_gives_the_references_daily_returns_with_and_without_frictions()
    {
        var options = Desk with
        {
            TradedValue = SideFile.ReadTradedValue(Paths.Shared("data/sp500_traded.csv.gz")),
            Capital = 1e7,
            Costs = Costs.Sum(Costs.BasisPoints(5), Costs.BorrowFee(0.005)),
            Delay = 1,
        };

        // Nothing depends on later rows, so the first five years stand for all and take a quarter of the time.
        var early = Complete.Between(DateOnly.MinValue, Panel.Dates[1500]);
        AssertReturns(Backtest.Run(early, Desk), column: 2, days: 1250);
        AssertReturns(Backtest.Run(early, options), column: 3, days: 1250);
    }

    [Test]
    public void The_desk_is_not_ruined_by_delistings()
    {
        var desk = Backtest
            .Run(PriceFile.Read(Paths.Shared("data/sp500_delistings.csv.gz")), BacktestOptions.Desk)
            .Strategies[0];

        // The reference drops the holiday rows that we keep, so its figures are only near ours.
        Assert.That(desk.Performance.Sharpe, Is.EqualTo(1.6).Within(0.15));
        Assert.That(desk.Performance.MaxDrawdown, Is.EqualTo(0.22).Within(0.03));
        Assert.That(
            desk.Events.Select(happening => happening.Kind),
            Has.None.EqualTo(BacktestEventKind.OptimizerFallback)
        );
    }

    private static void AssertReturns(BacktestResult result, int column, int days)
    {
        var rows = File.ReadLines(Paths.Shared("expected/desk_returns.csv")).Skip(1).Select(line => line.Split(','));
        var expected = rows.Where(row => row[column].Length > 0)
            .ToDictionary(
                row => DateOnly.Parse(row[0], CultureInfo.InvariantCulture),
                row => double.Parse(row[column], CultureInfo.InvariantCulture)
            );
        var ours = result.Strategies[0].Days;

        Assert.That(ours, Has.Count.EqualTo(days));
        Assert.That(ours.Max(day => Math.Abs(day.Return - expected[day.Date])), Is.LessThan(1e-6));
    }
}

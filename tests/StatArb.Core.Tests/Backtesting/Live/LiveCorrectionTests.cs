using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Whatever a trader is told along the way, it must end where a backtest of the right prices does.</summary>
public class LiveCorrectionTests
{
    private const int Start = 90;
    private const int Column = 3;

    private static readonly string Stock = Market.Tickers[Column];
    private static readonly BacktestOptions Desk = SmallDesk.Options with { Benchmark = "INDEX" };

    [Test]
    public void Feeding_a_day_again_replaces_it()
    {
        var trader = Fed(Scaled(Start + 3, Start + 3, 1.1), Start + 3);
        Assert.That(Miss(trader, Market), Is.GreaterThan(0.01));
        trader.AddCloses(Market.Dates[Start + 3], Market.On(Market.Dates[Start + 3]));
        AssertFollows(trader, Market);
    }

    [Test]
    public void A_close_can_be_corrected_for_ten_closes_and_no_longer()
    {
        var right = new Dictionary<string, double?> { [Stock] = Market[Start + 1, Column] };
        var wrong = Scaled(Start + 1, Start + 1, 1.3);
        var trader = Fed(wrong, Start + 10);

        trader.Correct(Market.Dates[Start + 1], right);

        AssertFollows(trader, Market);
        Assert.That(
            () => Fed(wrong, Start + 11).Correct(Market.Dates[Start + 1], right),
            Throws.ArgumentException.With.Message.Contain("are settled")
        );
    }

    [Test]
    public void A_skipped_close_is_reported_and_can_be_filled_in()
    {
        var skipped = Enumerable.Range(Start + 1, 7).First(row => Market.Dates[row].DayOfWeek == DayOfWeek.Wednesday);
        var trader = Fed(Market, skipped - 1);
        var weights = trader.AddCloses(Market.Dates[skipped + 1], Market.On(Market.Dates[skipped + 1]));
        Assert.That(weights.CloseWarnings.Select(warning => warning.Kind), Does.Contain(CloseWarningKind.SkippedDays));

        trader.Correct(
            Market.Dates[skipped],
            Market.On(Market.Dates[skipped]).ToDictionary(pair => pair.Key, pair => (double?)pair.Value)
        );
        AssertFollows(trader, Market);
    }

    [Test]
    public void A_split_may_be_told_before_or_after_its_day_and_twice([Values(Start, Start + 5)] int toldOn)
    {
        using var folder = new TempFolder();
        var raw = Scaled(Start + 2, int.MaxValue, 1 / 1.5);
        var trader = Fed(raw, toldOn);

        trader.ApplySplit(Stock, Market.Dates[Start + 2], 1.5);
        trader.ApplySplit(Stock, Market.Dates[Start + 2], 1.5);
        trader.Save(folder["state.json"]);

        AssertFollows(LiveTrader.Load(folder["state.json"], Desk), raw, Market);
    }

    [Test]
    public void A_dividend_comes_off_the_price_before_its_day()
    {
        var before = Market[Start, Column]!.Value;
        var raw = Scaled(Start + 1, int.MaxValue, 0.96);
        var trader = Fed(raw, Start);
        Assert.That(() => trader.ApplyDividend(Stock, Market.Dates[Start + 1], before), Throws.ArgumentException);

        trader.ApplyDividend(Stock, Market.Dates[Start + 1], 0.04 * before);
        AssertFollows(trader, raw, Market);
    }

    [Test]
    public void A_suspect_close_is_always_reported_and_withheld_only_by_option()
    {
        var split = Scaled(Start + 1, Start + 1, 0.5);
        var missing = Market.Edit((t, j) => (t, j) == (Start + 1, Column) ? null : Market[t, j]);
        var plain = Fed(split, Start + 1);
        var careful = new LiveTrader(split.UpTo(Start + 1), Desk, new() { WithholdSuspects = true });

        Assert.That(plain.Weights.CloseWarnings.Single().SplitRatio, Is.EqualTo(2));
        Assert.That(Miss(plain, split), Is.LessThan(1e-7));
        Assert.That(Miss(careful, missing), Is.LessThan(1e-7));
        Assert.That(careful.Accept(Stock).CloseWarnings, Is.Empty);
        Assert.That(Miss(careful, split), Is.LessThan(1e-7));

        // Orders leave the suspect out for a moment. The weights must not remember that.
        plain.OrdersFor(new(1e6));
        AssertFollows(plain, split);

        var next = careful.AddCloses(split.Dates[Start + 2], split.On(split.Dates[Start + 2]));
        Assert.That(next.CloseWarnings.Select(warning => warning.Ticker), Does.Contain(Stock));
    }

    [Test]
    public void A_rule_that_fails_on_a_close_leaves_the_trader_as_it_was()
    {
        // The rule adds up the returns that it is shown, so a refused close would stay in its sum.
        var summing = new Custom(_ =>
        {
            var sum = 0.0;
            return new(["A"], (day, weights) =>
            {
                sum += day.Returns[0];
                weights[0] = day.Returns[0] > 1 ? double.NaN : sum;
            });
        });
        var trader = new LiveTrader(Prices([1, 1.1]), new() { Train = 1, Strategies = [summing] });

        Assert.That(
            () => trader.AddCloses(Day(2), new Dictionary<string, double> { ["A"] = 11 }),
            Throws.InvalidOperationException
        );
        Assert.That(trader.Weights.Date, Is.EqualTo(Day(1)));
        Assert.That(
            trader.AddCloses(Day(2), new Dictionary<string, double> { ["A"] = 1.32 })["custom"]["A"],
            Is.EqualTo(0.3).Within(1e-12)
        );
    }

    [Test]
    public void A_version_1_trader_opens_with_other_limits_and_saves_as_version_2()
    {
        using var folder = new TempFolder();
        var tighter = Small with { MaxPosition = 0.002, MaxNet = 0, Costs = Costs.BasisPoints(1) };
        var trader = LiveTrader.Load(PathOf("live-v1.json"), tighter);
        trader.Save(folder["state.json"]);

        var weights = trader.Weights["unconstrained-optimal"].Values;
        Assert.That(weights.Max(Math.Abs), Is.EqualTo(0.002).Within(1e-9));
        Assert.That(weights.Sum(), Is.Zero.Within(1e-9));
        Assert.That(trader.Weights.Warnings, Has.None.Contain("differ from those saved"));
        Assert.That(File.ReadAllText(folder["state.json"]), Does.Contain("\"version\":2"));
        Assert.That(
            LiveTrader.Load(folder["state.json"], Small).Weights.ToString(),
            Is.EqualTo(LiveTrader.Load(PathOf("live-v1.json"), Small).Weights.ToString())
        );
    }

    [Test]
    public void A_version_2_desk_goes_on_as_the_backtest_does()
    {
        // Saved from the rows up to Start, with a split to come. Never write it again.
        var trader = LiveTrader.Load(PathOf("live-v2.json"), Desk);
        Assert.That(trader.Weights.Warnings, Has.None.Contain("differ from those saved"));
        AssertFollows(trader, Scaled(Start + 2, int.MaxValue, 1 / 1.5), Market);
    }

    private static PriceTable Scaled(int first, int last, double factor) =>
        Market.Edit((t, j) => j == Column && t >= first && t <= last ? Market[t, j] * factor : Market[t, j]);

    private static LiveTrader Fed(PriceTable prices, int last)
    {
        var trader = new LiveTrader(prices.UpTo(Start), Desk);
        for (var row = Start + 1; row <= last; row++)
        {
            trader.AddCloses(prices.Dates[row], prices.On(prices.Dates[row]));
        }

        return trader;
    }

    /// <summary>How far the trader's weights are from those of a backtest of some prices.</summary>
    private static double Miss(LiveTrader trader, PriceTable prices)
    {
        var day = Backtest.Run(prices, Desk).Strategies[0].Days.Single(day => day.TradeDate == trader.Weights.Date);
        return SmallDesk.Distance(trader.Weights["desk"], day.Weights());
    }

    /// <summary>Goes on until what was changed is settled, which must not bring the old values back.</summary>
    private static void AssertFollows(LiveTrader trader, PriceTable fed, PriceTable? right = null)
    {
        Assert.That(Miss(trader, right ?? fed), Is.LessThan(1e-7));
        trader.CatchUp(fed.UpTo(Start + 25));
        Assert.That(Miss(trader, right ?? fed), Is.LessThan(1e-7));
    }
}

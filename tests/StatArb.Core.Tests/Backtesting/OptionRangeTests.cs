using StatArb.Core.Backtesting;
using StatArb.Core.Portfolios;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Each option takes the last value of its range, and refuses the next by name.</summary>
public class OptionRangeTests
{
    private static readonly Dictionary<string, string> OneSector = new() { ["A"] = "x" };

    private static IEnumerable<TestCaseData> Ranges()
    {
        yield return Range("Train", 1, 0, x => new BacktestOptions { Train = (int)x }.Train);
        yield return Range("Test", 1, 0, x => new BacktestOptions { Test = (int)x }.Test);
        yield return Range("Gamma", 0.999, 1, x => new BacktestOptions { Gamma = x }.Gamma);
        yield return Range("Gamma", -1e12, -1.1e12, x => new BacktestOptions { Gamma = x }.Gamma);
        yield return Range("Delay", 0, -1, x => new BacktestOptions { Delay = (int)x }.Delay);
        yield return Range("Threads", 1, 0, x => new BacktestOptions { Threads = (int)x }.Threads);
        yield return Range("Horizon", 1, 0.99, x => new BacktestOptions { Horizon = x }.Horizon);
        yield return Range("Capital", 1e-9, 0, x => new BacktestOptions { Capital = x }.Capital);
        yield return Range("Impact", 0, -1e-9, x => new BacktestOptions { Impact = x }.Impact);
        yield return Range("LiquidityRows", 2, 1, x => new BacktestOptions { LiquidityRows = (int)x }.LiquidityRows);
        yield return Range("MaxLeverage", 1e-9, 0, x => new BacktestOptions { MaxLeverage = x }.MaxLeverage);
        yield return Range("MaxPosition", 1e-9, 0, x => new BacktestOptions { MaxPosition = x }.MaxPosition);
        yield return Range("Shuffles", 1, 0, x => new CheckOptions { Shuffles = (int)x }.Shuffles);
        yield return Range("Shuffles", 100_000, 100_001, x => new CheckOptions { Shuffles = (int)x }.Shuffles);
        yield return Range("Train", 1, 0, x => new WindowPair((int)x, 2).Train);
        yield return Range("Test", 1, 0, x => new WindowPair(2, (int)x).Test);
        yield return Range("HalfLife", 1e-9, 0, x => new RecordSizing { HalfLife = x }.HalfLife);
        yield return Range("Probation", 1, 0, x => new RecordSizing { Probation = (int)x }.Probation);
        yield return Range("HalfLife", 1e-9, 0, x => new SettingsChoice { HalfLife = x }.HalfLife);
        yield return Range("Probation", 2, 1, x => new SettingsChoice { Probation = (int)x }.Probation);
        yield return Range("Factors", 1, 0, x => new SettingsChoice { Factors = [(int)x] }.Factors![0]);
        yield return Range("HalfLife", 1e-9, 0, x => new BroadStrategy { HalfLife = x }.HalfLife);
        yield return Range("MaxSurprise", 1e-9, 0, x => new BroadStrategy { MaxSurprise = x }.MaxSurprise);
        yield return Range("Open", 1e-9, 0, x => new SScoreStrategy { Open = x }.Open);
        yield return Range("PositionSize", 1e-9, 0, x => new SScoreStrategy { PositionSize = x }.PositionSize);
        yield return Range("Lot", 0, -1e-9, x => new OrderOptions { Lot = x }.Lot);
        yield return Range("MinOrder", 0, -1e-9, x => new OrderOptions { MinOrder = x }.MinOrder);
        yield return Range("cash", -5, double.NaN, x => new Holdings(x).Cash);
        yield return Range("max", 0, -1e-9, x => new ExposureLimit("beta", new Dictionary<string, double>(), x).Max);
        yield return Range("MaxPosition", 1e-9, 0, x => Valid(new() { MaxPosition = x }).MaxPosition);
        yield return Range("MaxLeverage", 1e-9, 0, x => Valid(new() { MaxLeverage = x }).MaxLeverage);
        yield return Range("MaxTurnover", 1e-9, 0, x => Valid(new() { MaxTurnover = x }).MaxTurnover);
        yield return Range("MaxParticipation", 1e-9, 0, x => Valid(new() { MaxParticipation = x }).MaxParticipation);
        yield return Range("MaxNet", 0, -1e-9, x => Valid(new() { MaxNet = x }).MaxNet);
        yield return Range("MaxSector", 0, -1e-9, x => Valid(new() { Sectors = OneSector, MaxSector = x }).MaxSector);
    }

    [TestCaseSource(nameof(Ranges))]
    public void The_end_of_the_range_is_kept_and_the_next_value_is_refused(OptionRange range)
    {
        Assert.That(range.SetAndRead(range.Last), Is.EqualTo(range.Last));
        Assert.That(
            () => range.SetAndRead(range.Beyond),
            Throws.InstanceOf<ArgumentException>().With.Message.Contain(range.Name)
        );
    }

    [TestCase(0, true)]
    [TestCase(4, true)]
    [TestCase(-1, false)]
    [TestCase(5, false)]
    public void An_anchor_lies_within_the_dates(int day, bool isTaken) =>
        Assert.That(
            () => Backtest.Run(Prices([1, 2, 3, 4, 5]), Custom.Holding(1) with { Test = 1, Anchor = Day(day) }),
            isTaken ? Throws.Nothing : Throws.ArgumentException.With.Message.Contain("Anchor must be within")
        );

    [TestCase(3, true)]
    [TestCase(4, true)]
    [TestCase(2, false)]
    [TestCase(5, false)]
    public void A_split_lies_after_the_first_return_that_is_earned(int day, bool isTaken) =>
        Assert.That(
            () =>
                Sweep.Run(
                    Prices([1, 2, 3, 4, 5]),
                    Custom.Holding(1),
                    new()
                    {
                        Train = [1],
                        Test = [1],
                        Splits = [Day(day)],
                    }
                ),
            isTaken ? Throws.Nothing : Throws.ArgumentException.With.Message.Contain("A split must be after")
        );

    [Test]
    public void Too_few_rows_are_counted_and_blamed_on_the_longest_training()
    {
        var prices = Prices([1, 2, 3, 4, 5], [5, 3, 4, 1, 2]);
        var optimized = Custom.Holding(1) with { Rebalancer = Rebalancer.Optimizer, RiskWindow = new(4, 1) };
        ArgumentException Refusal(BacktestOptions options) =>
            Assert.Throws<ArgumentException>(() => Backtest.Run(prices, options))!;

        Assert.That(Refusal(optimized).Message, Does.Contain("needs 6 rows of prices, but there are only 5"));
        Assert.That(Refusal(optimized).ParamName, Is.EqualTo("RiskWindow"));
        Assert.That(Refusal(optimized with { Train = 4 }).ParamName, Is.EqualTo("Train"));
    }

    [Test]
    public void Each_limit_that_caps_cannot_keep_turns_the_optimizer_on()
    {
        BacktestOptions[] limited =
        [
            new() { MaxTurnover = 1 },
            new() { MaxNet = 1 },
            new() { MaxSector = 1 },
            new() { MaxParticipation = 1 },
            new() { NoShort = ["A"] },
            new() { ExposureLimits = [new("beta", new Dictionary<string, double>(), 1)] },
        ];

        Assert.That(limited.Select(options => options.ChosenRebalancer), Is.All.SameAs(Rebalancer.Optimizer));
        Assert.That(
            new BacktestOptions { MaxLeverage = 1, MaxPosition = 1 }.ChosenRebalancer,
            Is.SameAs(Rebalancer.Caps)
        );
    }

    [Test]
    public void One_thread_prepares_one_window_at_a_time()
    {
        var running = 0;
        var overlaps = 0;
        var watcher = new Custom(_ =>
        {
            Interlocked.Add(ref overlaps, Interlocked.Increment(ref running) - 1);
            Thread.Sleep(5);
            Interlocked.Decrement(ref running);
            return TradingRule.Cash("Only looking.");
        });

        Backtest.Run(Market, Small with { Strategies = [watcher], Threads = 1 });

        Assert.That(overlaps, Is.Zero);
    }

    [Test]
    public void An_ensemble_is_swept_only_by_a_grid_that_varies_something_else()
    {
        var ensemble = Custom.Holding(1) with { Ensemble = [new(1, 2), new(2, 2)] };
        Assert.That(
            () => Sweep.Run(Prices([1, 2, 3, 4, 5]), ensemble, new() { Gamma = null }),
            Throws.ArgumentException.With.Message.Contain("cannot take an ensemble")
        );
    }

    private static PortfolioLimits Valid(PortfolioLimits limits)
    {
        limits.Validate();
        return limits;
    }

    private static TestCaseData Range(string name, double last, double beyond, Func<double, double?> setAndRead) =>
        new(new OptionRange(name, last, beyond, setAndRead));

    public sealed record OptionRange(string Name, double Last, double Beyond, Func<double, double?> SetAndRead)
    {
        public override string ToString() => FormattableString.Invariant($"{Name} {Last}");
    }
}

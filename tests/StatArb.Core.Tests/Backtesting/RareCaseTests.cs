using StatArb.Core.Backtesting;
using StatArb.Core.Solvers;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Days and tables that an ordinary run does not meet.</summary>
public class RareCaseTests
{
    [Test]
    public void A_benchmark_that_doubles_in_a_day_goes_on()
    {
        var result = Backtest.Run(Prices([1, 1, 1, 1], [1, 1, 2, 3]), Custom.Holding(1) with { Benchmark = "B" });
        Assert.That(result.Benchmark!.Wealth, Is.EqualTo([1, 2, 3]));
    }

    [Test]
    public void Each_stock_trades_by_its_own_volume_and_one_without_any_by_the_median()
    {
        var wanted = Enumerable.Range(0, 4).ToDictionary(j => $"S{j}", _ => 0.5);
        var prices = Market.UpTo(41).Select([.. wanted.Keys, "S4", "S5"]);
        double?[] volumes = [1e6, 2e6, 7e6, null, 3e6, 9e6];
        var options = Small with
        {
            Strategies = [new Custom(_ => TradingRule.Fixed(wanted))],
            TradedValue = SmallDesk.TradedValues(prices, (_, j) => volumes[j]),
            Capital = 1e6,
            Impact = 0,
            MaxParticipation = 0.001,
        };
        var weights = Backtest.Run(prices, options).Strategies[0].Days[0].Weights();
        Assert.That(
            wanted.Keys.Select(ticker => weights[ticker]),
            Is.EqualTo([0.001, 0.002, 0.007, 0.003]).Within(1e-12)
        );
    }

    [Test]
    public void Before_the_traded_values_start_nothing_limits_a_trade()
    {
        var prices = Market.UpTo(43);
        var options = Small with
        {
            Strategies = [new Custom(_ => TradingRule.Fixed(new Dictionary<string, double> { ["S1"] = 0.5 }))],
            TradedValue = SmallDesk.TradedValues(prices.Between(prices.Dates[42], prices.Dates[43]), (_, _) => 1),
            MaxParticipation = 0.001,
        };
        Assert.That(Backtest.Run(prices, options).Strategies[0].Days[0].Weights()["S1"], Is.EqualTo(0.5).Within(1e-9));
    }

    [Test]
    public void A_missing_price_does_not_spoil_the_record_of_a_setting()
    {
        // A rises on most days and has one gap. The longer training is long, and the shorter is short.
        double?[] rising = [.. Enumerable.Range(0, 30).Select(t => t == 6 ? (double?)null : 100 + t + (0.8 * (t % 2)))];
        var sided = new Custom(window =>
            TradingRule.Fixed(new Dictionary<string, double> { ["A"] = window.Returns.Dates.Count == 3 ? 1 : -1 })
        );
        var options = Custom.Holding() with
        {
            Strategies = [sided],
            Ensemble = [new(2, 30), new(3, 30)],
            Choice = new() { Probation = 10 },
        };
        Assert.That(Backtest.Run(Prices(rising), options).Strategies[0].Days[^1].Weights()["A"], Is.EqualTo(1));
    }

    [Test]
    public void A_blend_that_is_prepared_by_hand_holds_cash_only_if_all_its_parts_do()
    {
        var idle = new Custom(_ => TradingRule.Cash("Idle."));
        StrategyResult Run(IStrategy other)
        {
            var blend = Strategy.Blend("blend", (idle, 1), (other, 0.5));
            return Backtest
                .Run(Prices([1, 2, 3]), Custom.Holding() with { Strategies = [new Custom(blend.Prepare)] })
                .Strategies[0];
        }

        Assert.That(Run(Custom.Holding(1).Strategies[0]).Days[0].Weights()["A"], Is.EqualTo(0.5));
        Assert.That(Run(idle).Events.Single().Message, Does.Contain("Idle."));
    }

    [Test]
    public void A_target_that_overflows_the_optimizer_trades_nothing_and_is_a_warning()
    {
        var absurd = new Custom(window =>
            TradingRule.Fixed(window.Risk!.Tickers.ToDictionary(ticker => ticker, _ => 1e308))
        );
        var result = Backtest.Run(
            Market.UpTo(41).Select("S1", "S2", "S3", "S4"),
            Small with
            {
                Strategies = [absurd],
                MaxNet = 0.1,
            }
        );
        Assert.That(result.Strategies[0].Days[0].Turnover, Is.Zero);
        Assert.That(result.Warnings, Has.One.StartWith("The optimizer fell back on a safe answer at 1 of the closes"));
    }

    [Test]
    public void A_later_phase_fits_later() =>
        Assert.That(
            Backtest.Run(Market.UpTo(50), Small with { RefitShift = 2 }).Windows[0].Date,
            Is.EqualTo(Market.Dates[42])
        );

    [Test]
    public void A_strategy_is_named_by_its_constraint() =>
        Assert.That(Strategy.Optimal(Constraint.MarketNeutral).Name, Is.EqualTo("neutral-optimal"));
}

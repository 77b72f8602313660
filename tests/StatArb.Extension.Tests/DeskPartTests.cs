using StatArb.Core.Backtesting;
using StatArb.Core.Solvers;
using StatArb.Extension.Tests.Parts;
using static StatArb.Extension.Tests.Market;

namespace StatArb.Extension.Tests;

public class DeskPartTests
{
    private static readonly BacktestOptions Optimized = Options with
    {
        Strategies = [Strategy.Optimal(Constraint.None)],
        Rebalancer = Rebalancer.Optimizer,
        Costs = Costs.Sum(Costs.BasisPoints(30), Costs.BorrowFee(0.03)),
        MaxPosition = 0.1,
    };

    [Test]
    public void A_rule_that_caps()
    {
        var capped = Options with { MaxLeverage = 0.6, MaxPosition = 0.15 };

        AssertSameBacktest(capped with { Rebalancer = new PlainCaps() }, capped);
        var binding = Backtest
            .Run(Prices, capped)
            .Strategies.SelectMany(one => one.Days)
            .SelectMany(day => day.BindingLimits);
        Assert.That(binding.Distinct(), Is.EquivalentTo(["leverage", "position"]));
    }

    [Test]
    public void A_rule_that_optimizes() =>
        AssertSameBacktest(Optimized with { Rebalancer = new PlainOptimizing() }, Optimized);

    [Test]
    public void A_wrapper_around_our_optimizer_gives_the_same_digits()
    {
        var limited = Optimized with { MaxTurnover = 0.2, MaxNet = 0.05 };
        var wrapped = limited with { Rebalancer = new ForwardingRebalancer(Rebalancer.Optimizer) };
        AssertSameBacktest(wrapped, limited, tolerance: 0);
    }

    [Test]
    public void A_users_rule_trades_live_as_in_a_backtest()
    {
        var options = Optimized with { Rebalancer = new PlainOptimizing() };
        var day = Backtest.Run(Prices, options).Strategies[0].Days[^1];
        var expected = day.Positions.Where(one => one.Weight != 0).ToDictionary(one => one.Ticker, one => one.Weight);

        var trader = new LiveTrader(Prices.Between(DateOnly.MinValue, Prices.Dates[90]), options);
        var weights = trader.CatchUp(Prices.Between(DateOnly.MinValue, Prices.Dates[^2]))["unconstrained-optimal"];

        Assert.That(weights.Keys, Is.Not.Empty.And.EquivalentTo(expected.Keys));
        Assert.That(expected.Keys.Select(ticker => weights[ticker]), Is.EqualTo(expected.Values).Within(1e-9));
    }

    [Test]
    public void A_strategy_of_parts_with_shares()
    {
        var users = new PartsOnly(
            "mix",
            new(new PlainMyopicStrategy()) { Share = 0.25 },
            new(new SScoreStrategy()) { Share = 2 }
        );
        var ours = Strategy.Blend("mix", (Strategy.Myopic(Constraint.None), 0.25), (new SScoreStrategy(), 2));
        AssertSameBacktest(Options with { Strategies = [users] }, Options with { Strategies = [ours] });
    }

    [Test]
    public void A_direction_that_its_record_sizes([Values(0, 1)] int delay)
    {
        var sizing = new RecordSizing { HalfLife = 40, Probation = 10 };
        var users = new PartsOnly("broad", new StrategyPart(new PlainBroadDirection()) { Sizing = sizing });
        var ours = Options with { Strategies = [new BroadStrategy { Sizing = sizing }], Delay = delay };
        AssertSameBacktest(ours with { Strategies = [users] }, ours);
    }

    [Test]
    public void Costs_that_state_their_rates_are_optimized_as_ours_are()
    {
        var byTicker = new Dictionary<string, double>
        {
            ["SIM001"] = 80,
            ["SIM005"] = 0,
            ["NOWHERE"] = 1,
        };
        var users = Optimized with { Costs = new StatedCosts(byTicker, otherwise: 30, fee: 0.03) };
        var ours = Optimized with { Costs = Costs.Sum(Costs.BasisPoints(byTicker, 30), Costs.BorrowFee(0.03)) };

        AssertSameBacktest(users, ours);
        var warnings = Backtest.Run(Prices, users).Warnings;
        Assert.That(warnings, Has.One.Contain("NOWHERE"));
        Assert.That(warnings, Is.EqualTo(Backtest.Run(Prices, ours).Warnings));
    }

    [Test]
    public void Costs_that_state_no_rates_are_charged_and_warned_of()
    {
        var result = Backtest.Run(Prices, Optimized with { Costs = new PlainCosts(basisPoints: 30, borrowFee: 0) });
        var free = Backtest.Run(Prices, Optimized with { Costs = Costs.None });

        // Only the first close has the same holdings in both.
        var first = result.Strategies[0].Days[0];
        Assert.That(first.Positions, Is.Not.Empty.And.EqualTo(free.Strategies[0].Days[0].Positions));
        Assert.That(first.Cost, Is.EqualTo(0.003 * first.Turnover).Within(1e-15));
        Assert.That(result.Warnings, Has.One.Contain("as if it were free"));
        Assert.That(free.Warnings, Has.None.Contain("as if it were free"));
    }
}

using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Tests.Estimation;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>When baskets and pairs are not traded, and the reason that is given.</summary>
public class BasketCashTests
{
    private static readonly double[][] Pair = Walks.Cointegrated(new(11), 300, 0.7, 0.8);
    private static readonly double[][] Unrelated = Walks.Unrelated(new(12), 2, 300);
    private static readonly BasketStrategy FirstTwo = BasketStrategy.Of(["A", "B"]);

    [Test]
    public void Pairs_say_why_they_hold_cash()
    {
        var best = BasketStrategy.BestPairs(1);
        Assert.That(CashReason(Walks.Prices([Pair[0]]), best), Does.Contain("Fewer than two stocks"));
        Assert.That(CashReason(Walks.Prices(Unrelated), best), Does.Contain("No hedged pair of the 2 stocks passes"));
        Assert.That(CashReason(Walks.Prices([Pair[0], Pair[0]]), best), Does.Contain("No pair can be tested"));
    }

    [Test]
    public void The_benchmark_is_no_candidate_beside_two_stocks()
    {
        var prices = Walks.Prices([.. Pair, Unrelated[0]]);
        Assert.That(CashReason(prices, BasketStrategy.BestPairs(1), "B"), Does.Contain("of the 2 stocks"));
    }

    [Test]
    public void A_basket_that_cannot_be_tested_gives_the_tests_reason()
    {
        var fit = FirstTwo.Fit(Walks.Prices([Pair[0], Pair[0]]).Returns()).Single();
        Assert.That(fit.Failure, Is.Not.Null.And.EqualTo(fit.Test.Failure));
    }

    [Test]
    public void A_spread_that_flips_every_day_has_no_half_life_and_does_not_count_as_passed()
    {
        var prices = Walks.Prices(Walks.Cointegrated(new(11), 300, -0.6, 0.8));
        var result = Backtest.Run(prices.UpTo(225), new() { Strategies = [FirstTwo] });
        Assert.That(FirstTwo.Fit(prices.Returns()).Single().Failure, Does.Contain("autocorrelation"));
        Assert.That(result.Windows.Single().PassedCount, Is.Zero);
    }

    [Test]
    public void The_level_and_the_lags_reach_the_screen_and_the_test()
    {
        var returns = Walks.Prices(Unrelated).Returns();
        var lenient = BasketStrategy.BestPairs(1) with { MaxPValue = 1, Lags = 4 };
        var hedged = Walks.Prices([Unrelated[0].Zip(Unrelated[1], (a, b) => a + (3 * b)).ToArray(), Unrelated[1]]);
        Assert.That(BasketStrategy.BestPairs(1).Fit(hedged.Returns()), Is.Empty);
        Assert.That(lenient.Fit(hedged.Returns()).Single().Test.Lags, Is.EqualTo(4));
        Assert.That((FirstTwo with { Lags = 3 }).Fit(returns).Single().Test.Lags, Is.EqualTo(3));
    }

    [Test]
    public void A_basket_whose_leg_stopped_is_over_for_the_window_and_moves_no_other()
    {
        // A is halted for seven closes. What it does before or after must not reach the basket of C and D.
        var other = Walks.Cointegrated(new(13), 300, 0.7, 0.8);
        var whole = Walks.Prices([.. Pair, .. other]).UpTo(233);
        Dictionary<string, double>[] Weights(double beforeHalt)
        {
            var halted = whole.Edit(
                (t, j) =>
                    (j, t) switch
                    {
                        (0, 221) => whole[t, j] * beforeHalt,
                        (0, > 221 and < 229) => null,
                        _ => whole[t, j],
                    }
            );
            var result = Backtest.Run(halted, new() { Strategies = [BasketStrategy.Of(["A", "B"], ["C", "D"])] });
            return [.. result.Strategies[0].Days.Skip(7).Select(day => day.Weights())];
        }

        var weights = Weights(1);
        Assert.That(weights.Select(day => day.Keys), Has.All.EquivalentTo(new[] { "C", "D" }));
        Assert.That(weights.Zip(Weights(1.02), SmallDesk.Distance), Is.All.Zero);
    }

    [Test]
    public void A_check_of_baskets_speaks_of_spreads()
    {
        var check = Check.Run(Walks.Prices(Pair), new() { Strategies = [FirstTwo], Test = 2 }, new() { Shuffles = 1 });
        Assert.That(check.Verdict, Has.One.Contain("% of the spreads"));
    }

    private static string CashReason(PriceTable prices, BasketStrategy strategy, string? benchmark = null)
    {
        var result = Backtest.Run(prices.UpTo(225), new() { Strategies = [strategy], Benchmark = benchmark });
        return result.Strategies[0].Events.Single(happening => happening.Kind == BacktestEventKind.Cash).Message;
    }
}

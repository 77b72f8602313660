using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Extension.Tests.Parts;
using static StatArb.Extension.Tests.Market;

namespace StatArb.Extension.Tests;

public class EstimatorTests
{
    private static readonly SweepGrid Grid = new()
    {
        Train = [60],
        Test = [20],
        Factors = [1, 3],
        MaxStocks = [4, 5],
    };

    [Test]
    public void A_users_estimator_gives_our_backtest() =>
        AssertSameBacktest(Options with { Estimator = new PlainEstimator(2, 6) }, Options);

    [Test]
    public void A_users_estimator_can_be_detrended() =>
        AssertSameBacktest(
            Options with
            {
                Estimator = new DetrendingEstimator(new PlainEstimator(2, 6)),
            },
            Options with
            {
                Estimator = new DetrendingEstimator(Estimator),
            }
        );

    [Test]
    public void A_hedged_book_has_no_exposure_with_a_users_estimator()
    {
        var options = Options with { Estimator = new PlainEstimator(2, 6), Strategies = [new SScoreStrategy()] };

        // The first stock to lose its price does so later than these days.
        var days = Backtest.Run(Prices, options).Strategies[0].Days.Take(20).ToArray();

        Assert.That(days.Max(day => day.Leverage), Is.GreaterThan(0.2));
        Assert.That(days.SelectMany(day => day.FactorExposure), Has.Exactly(40).Items.And.All.Zero.Within(1e-10));
    }

    [Test]
    public void A_wrapper_around_our_estimator_gives_the_same_digits_and_reasons()
    {
        var wrapped = Options with { Estimator = new InlineEstimator(Estimator.Fit) };
        static IEnumerable<string> Reasons(BacktestResult result) =>
            result.Windows.SelectMany(window => result.Refit(window).Stocks).Select(stock => stock.ToString());

        AssertSameBacktest(wrapped, Options, tolerance: 0);
        var reasons = Reasons(Backtest.Run(Prices, wrapped)).ToArray();
        Assert.That(reasons, Is.EqualTo(Reasons(Backtest.Run(Prices, Options))));
        Assert.That(reasons, Has.Some.StartWith("SIM002: Left out: it had no price").And.None.StartWith("MARKET"));
    }

    [Test]
    public void An_estimator_sees_only_eligible_tickers_and_no_empty_cell()
    {
        var seen = new List<(ReturnTable Returns, MarketSettings Market)>();
        var spy = new InlineEstimator(
            (returns, market) =>
            {
                seen.Add((returns, market));
                return SpreadFit.Failed(returns, "Only looking.");
            }
        );

        Backtest.Run(Prices, Options with { Estimator = spy, Threads = 1 });

        var first = seen.MinBy(call => call.Returns.Dates[0]);
        var last = seen.MaxBy(call => call.Returns.Dates[0]);
        Assert.That(Prices.Tickers.Except(first.Returns.Tickers), Is.EqualTo(["SIM002"]));
        Assert.That(Prices.Tickers.Except(last.Returns.Tickers), Is.EqualTo(["SIM004", "MARKET"]));
        Assert.That(first.Market.Benchmark, Is.EqualTo("MARKET"));
        Assert.That(last.Market.Benchmark, Is.Null);
        Assert.That(first.Returns[Prices.Dates[50], "SIM003"], Is.Zero);
        Assert.That(
            () => (Estimator with { Factors = new NamedFactors("SIM002") }).Fit(first.Returns),
            Throws.ArgumentException.With.Message.Contain("'SIM002' is not among")
        );
        Assert.That(
            () => Estimator.Fit(last.Returns, first.Market),
            Throws.ArgumentException.With.Message.Contain("'MARKET' is not among")
        );
    }

    [Test]
    public void A_fit_that_would_give_wrong_spreads_is_refused()
    {
        static void Refuses(string message, Func<ReturnTable, MarketSettings, SpreadFit> fit) =>
            Assert.That(
                () => Backtest.Run(Prices, Options with { Estimator = new InlineEstimator(fit) }),
                Throws.InvalidOperationException.With.Message.Contain(message)
            );

        Refuses("for 252 periods a year, but the market has 52", (returns, _) => Estimator.Fit(returns));
        Refuses("returned no fit", (_, _) => null!);
        Refuses("on a table that ends with the window", (returns, market) =>
            Estimator.Fit(returns.Between(returns.Dates[0], returns.Dates[^3]), market)
        );
    }

    [Test]
    public void A_users_estimator_is_swept_as_ours_is([Values] bool detrended)
    {
        SweepResult Swept(IModelEstimator estimator) =>
            Sweep.Run(
                Prices,
                Options with
                {
                    Estimator = detrended ? new DetrendingEstimator(estimator) : estimator,
                },
                Grid
            );
        static double[] Wealth(SweepResult sweep) => [.. sweep.Cells.Select(cell => cell.Curves[1].Wealth[^1])];
        var direct = new PlainEstimator(3, 4);
        var third = Options with { Test = 20, Estimator = detrended ? new DetrendingEstimator(direct) : direct };

        var users = Swept(new PlainEstimator(2, 6));
        var ours = Swept(Estimator);

        Assert.That(Wealth(users), Is.Unique.And.EqualTo(Wealth(ours)).Within(1e-8));
        Assert.That(Wealth(users)[2], Is.EqualTo(Backtest.Run(Prices, third).Strategies[1].Curve.Wealth[^1]));
        foreach (var sweep in new[] { users, ours })
        {
            Assert.That(sweep.Cells.Select(cell => cell.Factors), Is.EqualTo([1, 1, 3, 3]));
            Assert.That(sweep.Cells.Select(cell => cell.MaxStocks), Is.EqualTo([4, 5, 4, 5]));
        }
    }

    [Test]
    public void A_size_that_is_not_swept_stays()
    {
        var stocksOnly = Sweep.Run(Prices, Options, Grid with { Factors = null }).Cells[0];
        var factorsOnly = Sweep.Run(Prices, Options, Grid with { MaxStocks = null }).Cells[0];
        Assert.That(stocksOnly is { Factors: 2, MaxStocks: 4 });
        Assert.That(factorsOnly is { Factors: 1, MaxStocks: 6 });
    }

    [Test]
    public void An_estimator_without_sizes_says_what_a_sweep_needs()
    {
        var estimator = new DetrendingEstimator(new InlineEstimator(Estimator.Fit));
        Assert.That(
            () => Sweep.Run(Prices, Options with { Estimator = estimator }, Grid),
            Throws.ArgumentException.With.Message.Contain("must implement WithSize")
        );
    }
}

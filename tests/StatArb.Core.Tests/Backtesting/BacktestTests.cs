using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Solvers;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

public class BacktestTests
{
    private static readonly SpreadModelEstimator Estimator = (SpreadModelEstimator)Small.Estimator;

    [Test]
    public void An_ensemble_trades_the_mean_of_its_members_once_the_last_is_trained()
    {
        WindowPair[] pairs = [new(30, 4), new(45, 9)];
        var ensemble = Backtest.Run(Market, Small with { Ensemble = pairs }).Strategies[1];
        var members = pairs
            .SelectMany(pair =>
                Backtest.Run(Market, Small with { Train = pair.Train, Test = pair.Test }).Strategies[1].Days
            )
            .ToLookup(day => day.Date);

        Assert.That(ensemble.Days[0].TradeDate, Is.EqualTo(Market.Dates[45]));
        Assert.That(
            ensemble.Days.Select(day => day.Return),
            Is.EqualTo(ensemble.Days.Select(day => members[day.Date].Average(member => member.Return))).Within(1e-14)
        );
        Assert.That(
            ensemble.MeanLeverage,
            Is.LessThan(ensemble.Days.Average(day => members[day.Date].Average(member => member.Leverage)))
        );
    }

    [Test]
    public void A_capped_neutral_portfolio_stays_neutral()
    {
        var result = Backtest.Run(Market, Small with { Gamma = -5, MaxLeverage = 1.5, MaxPosition = 0.5 });
        var days = result["neutral-optimal"].Days;

        Assert.That(
            days.SelectMany(day => day.FactorExposure),
            Has.Exactly(2 * days.Count).Items.And.All.Zero.Within(1e-10)
        );
        Assert.That(days.Max(day => day.Leverage), Is.EqualTo(1.5).Within(1e-14));
        Assert.That(
            days.SelectMany(day => day.Positions).Max(position => Math.Abs(position.Weight)),
            Is.EqualTo(0.5).Within(1e-14)
        );

        var (first, fit) = (result["unconstrained-optimal"].Days[0], result.Refit(result.Windows[0]));
        var weights = Matrices.Vec([.. first.Positions.Select(position => position.Weight)]);
        Matrices.AssertClose(Matrices.Vec([.. first.FactorExposure]), weights * fit.Model.Beta, 1e-12);
    }

    [Test]
    public void A_replay_is_the_backtest_with_those_frictions_and_breaks_even_where_it_says()
    {
        var free = Backtest.Run(Market, Small with { Delay = 1 });
        var costs = Costs.BasisPoints(free.Strategies[0].BreakEvenBasisPoints!.Value);
        var replayed = Backtest.Run(Market, Small).Replay(costs, 1).Strategies[0];

        Assert.That(
            replayed.Curve.Wealth,
            Is.EqualTo(Backtest.Run(Market, Small with { Costs = costs, Delay = 1 }).Strategies[0].Curve.Wealth)
        );

        // Paying the cost moves the weights that are carried over, and so the trades, by a little.
        var cash = Math.Pow(1 + (0.01 / 252), replayed.Performance.Periods);
        Assert.That(replayed.Curve.Wealth[^1], Is.EqualTo(cash).Within(0.01 * free.Strategies[0].Performance.Profit));
    }

    [Test]
    public void Each_sweep_cell_is_its_backtest_and_fits_are_shared()
    {
        var counter = new CountingCovariance();
        var options = Small with { Benchmark = "INDEX", Estimator = Estimator with { FactorCovariance = counter } };
        var grid = new SweepGrid
        {
            Train = [40, 60],
            Test = [5, 10],
            Gamma = [-100, -300],
            Factors = [2, 3],
            MaxStocks = [4],
        };

        var sweep = Sweep.Run(Market, options, grid);

        // Of 129 returns, 18 windows of 5 follow the first 40 and 14 the first 60; every window of 10 is among them.
        Assert.That(counter.Calls, Is.EqualTo(2 * (18 + 14)));
        Assert.That(sweep.Cells.Select(cell => cell.ToString()), Is.Unique.And.Exactly(16).Items);
        foreach (var cell in sweep.Cells)
        {
            Assert.That(
                cell.Curves.Select(curve => curve.Wealth),
                Is.EqualTo(Backtest.Run(Market, cell.Options).Strategies.Select(strategy => strategy.Curve.Wealth))
            );
        }

        Assert.That(
            sweep.Summaries[2].BestSharpe,
            Is.EqualTo(sweep.Cells.Max(cell => cell.Curves[2].Performance.Sharpe))
        );
        Assert.That(
            sweep.Periods.Select(period =>
                sweep.Cells[0].Curves[0].PerformanceBetween(period.First, period.Last)!.Periods
            ),
            Is.EqualTo(new[] { 17, 17, 17, 18 })
        );
    }

    [Test]
    public void Given_sub_periods_cover_the_whole_span()
    {
        var sweep = Sweep.Run(
            Market,
            Small,
            new()
            {
                Train = [40],
                Test = [7],
                Splits = [new(2020, 5, 2)],
            }
        );
        var curve = sweep.Cells[0].Curves[0];

        Assert.That(sweep.Periods[1].First, Is.EqualTo(new DateOnly(2020, 5, 4)));
        Assert.That(
            sweep.Periods.Aggregate(1.0, (wealth, part) =>
                wealth * (1 + curve.PerformanceBetween(part.First, part.Last)!.Profit)
            ),
            Is.EqualTo(curve.Wealth[^1]).Within(1e-12)
        );
    }

    [Test]
    public void A_window_without_a_model_earns_interest_and_says_why()
    {
        var result = Backtest.Run(Market, Small with { Estimator = Estimator with { MaxPValue = 0 } });

        Assert.That(result.Strategies[1].Curve.Wealth[^1], Is.EqualTo(Math.Pow(1 + (0.01 / 252), 89)).Within(1e-13));
        Assert.That(
            result.Strategies[1].Events,
            Has.Count.EqualTo(13).And.All.Property(nameof(BacktestEvent.Message)).Contain("None of the 37 stocks")
        );
        Assert.That(result.Warnings, Has.Some.Contain("only cash on 100%"));
    }

    [Test]
    public void Only_members_on_the_last_training_day_are_chosen()
    {
        var membership = new Membership(
            Market
                .Tickers.Take(30)
                .Select((ticker, j) => new MembershipSpell(ticker, DateOnly.MinValue, j < 10 ? Market.Dates[61] : null))
        );
        var windows = Backtest
            .Run(Market, Small with { Membership = membership, Benchmark = "INDEX" })
            .Windows.ToLookup(window => window.Date <= Market.Dates[61]);

        Assert.That(windows[true].Last().Tickers.Intersect(Market.Tickers.Take(10)), Is.Not.Empty);
        Assert.That(
            windows[false].SelectMany(window => window.Tickers).Distinct(),
            Is.Not.Empty.And.SubsetOf(Market.Tickers.Take(10..30))
        );
    }

    [Test]
    public void A_strategy_is_handed_only_the_past()
    {
        var late = Market.Edit((t, j) => j == 0 && t < 100 ? null : Market[t, j]);
        var prices = new PriceTable(late.DateSegment, late.Index, late.Cells)
        {
            Notes = [new(DataFindingKind.Skipped, "S0", null, "About a later listing.")],
        };
        var spy = new Custom(window => new([], (day, _) =>
            {
                Assert.That(window.Returns.Dates[^1], Is.EqualTo(window.Date));
                Assert.That(
                    day.History().Dates[^1],
                    Is.EqualTo(day.Date)
                        .And.EqualTo(prices.Dates[prices.Dates.ToList().IndexOf(window.Date) + day.Elapsed])
                );
                Assert.That(day.History().Tickers, Has.No.Member("S0"));
                Assert.That(day.History().Notes.Concat(window.Returns.Notes), Is.Empty);
                Assert.That(
                    window.Fit.Stocks.Any(stock => stock.Ticker == "S0"),
                    Is.EqualTo(window.Date >= prices.Dates[100])
                );
            }));
        Assert.That(
            Backtest.Run(prices, Small with { Strategies = [spy], Threads = 1 }).Windows,
            Has.Count.EqualTo(13)
        );
    }

    [Test]
    public void Silent_mistakes_get_a_word()
    {
        var costs = Costs.Sum(Costs.BasisPoints(new Dictionary<string, double> { ["s1"] = 5 }, 0));
        var result = Backtest.Run(Market, Small with { Estimator = Estimator with { MaxStocks = 2 }, Costs = costs });
        Assert.That(
            result.Warnings,
            Has.Some.Contain("name 's1'").And.Some.Contain("2 stocks chosen is neutral to 2 factors")
        );
    }

    [Test]
    public void Many_unadjusted_sources_do_not_crowd_out_the_look_ahead_warning()
    {
        var joined = Enumerable
            .Range(0, 7)
            .Select(j =>
            {
                var rows = Market.Dates.Select((date, t) => FormattableString.Invariant($"{date:O},{Market[t, j]}"));
                var text = string.Join('\n', rows.Prepend("Date,Close"));
                return PriceFile
                    .Read(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), $"T{j}.csv")
                    .Returns();
            })
            .Aggregate(Market.Returns(), (table, other) => table.Join(other));

        var warnings = Backtest.Run(Survivorship.AdjustWithLookAhead(joined, "INDEX"), Small).Warnings;
        Assert.That(warnings, Has.One.StartWith("Look-ahead").And.One.Contain("not marked as adjusted"));
    }

    [Test]
    public void The_finite_horizon_strategy_follows_its_policy_through_the_window()
    {
        var result = Backtest.Run(Market, Small with { Strategies = [Strategy.FiniteHorizon(Constraint.None)] });
        var fit = result.Refit(result.Windows[0]);
        var expected = Hjb.SolveFiniteHorizon(fit.Model, Small.Gamma, 7.0 / 252)
            .Policy.Weights(5.0 / 252, fit.SpreadsOver(result.Returns).Row(4));
        Assert.That(
            result["unconstrained-finite"].Days[5].Positions.Select(position => position.Weight),
            Is.EqualTo(expected).Within(1e-12)
        );
    }

    [Test]
    public void The_s_score_rule_opens_holds_and_closes_at_its_thresholds()
    {
        // σ = √(Σ3/2δ) = 0.01 and the factor stands still, so each return of 1% moves the score by 1.
        double[] scores = [0, -1, -1.3, -0.6, -0.4, 1, 1.3, 0.8, 0.7, 0];
        var returns = new ReturnTable(
            scores.Select((_, t) => Day(t)),
            ["A", "F"],
            Matrices.Rows([.. scores.Select((score, t) => new[] { 0.01 * (score - (t > 0 ? scores[t - 1] : 0)), 0 })])
        );
        var options = new BacktestOptions
        {
            Train = 1,
            Estimator = new Known(),
            Strategies = [new SScoreStrategy()],
        };

        var days = Backtest.Run(returns, options)["s-score"].Days;

        double[] Weights(string ticker) =>
            [.. days.Select(day => day.Positions.SingleOrDefault(position => position.Ticker == ticker).Weight)];
        Assert.That(Weights("A"), Is.EqualTo(new[] { 0, 0, 0.1, 0.1, 0, 0, -0.1, -0.1, 0 }));
        Assert.That(Weights("F"), Is.EqualTo(Weights("A").Select(weight => -2 * weight)));
    }

    [Test]
    public void Cancellation_stops_within_a_window_for_each_thread()
    {
        using var stop = new CancellationTokenSource();
        var prepared = 0;
        var impatient = new Custom(_ =>
        {
            Interlocked.Increment(ref prepared);
            stop.Cancel();
            return TradingRule.Cash("Stopping.");
        });

        Assert.That(
            () =>
                Backtest.Run(Market, Small with { Test = 1, Threads = 2, Strategies = [impatient] }, null, stop.Token),
            Throws.InstanceOf<OperationCanceledException>()
        );
        Assert.That(prepared, Is.InRange(1, 2));
        Assert.That(
            () => Sweep.Run(Market, Small, new() { Train = [40] }, null, stop.Token),
            Throws.InstanceOf<OperationCanceledException>()
        );
    }

    [Test]
    public void Progress_rises_to_one()
    {
        Recorder backtest = [],
            sweep = [];
        Backtest.Run(Market, Small, backtest);
        Sweep.Run(Market, Small, new() { Train = [40, 50] }, sweep);
        Assert.That(new[] { backtest, sweep }, Is.All.Ordered.And.All.Contain(1.0));
    }

    private sealed class CountingCovariance : ICovarianceEstimator
    {
        private int _calls;

        public int Calls => _calls;

        public MathNet.Numerics.LinearAlgebra.Matrix<double> Estimate(
            MathNet.Numerics.LinearAlgebra.Matrix<double> observations
        )
        {
            Interlocked.Increment(ref _calls);
            return new LedoitWolf().Estimate(observations);
        }
    }

    private sealed class Known : IModelEstimator
    {
        public SpreadFit Fit(ReturnTable returns, MarketSettings? market = null)
        {
            var (variance, zero) = (Matrices.Rows([0.002]), Matrices.Vec(0));
            var training = new ReturnTable(returns.Dates, ["A", "F"], Matrices.Rows([0, 0]));
            return new(
                training,
                ["A"],
                new(variance, variance, variance, Matrices.Rows([2]), Matrices.Vec(10), zero, zero, 0),
                new(["F"], Matrices.Rows([1])),
                zero
            );
        }
    }
}

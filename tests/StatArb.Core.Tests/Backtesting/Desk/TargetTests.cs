using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Backtesting;
using StatArb.Core.Estimation;
using StatArb.Core.Solvers;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>What the strategies ask for: the broad strategy, blends, the s-score, anchors and sweeps.</summary>
public class TargetTests
{
    private static readonly IStrategy Optimal = Strategy.Optimal(Constraint.None);

    [Test]
    public void The_broad_strategy_follows_its_formulas_in_dense_matrices()
    {
        // One window, so that the direction is one recursion. The factors' returns come from solving R = BF + e.
        var returns = Market.Returns();
        var options = new BacktestOptions
        {
            Train = 60,
            Test = 99,
            Gamma = -9,
            Horizon = 4,
            Strategies = [SmallDesk.Broad],
        };
        var days = Backtest.Run(returns, options).Strategies[0].Days;
        var risk = RiskModel.Fit(returns.Between(DateOnly.MinValue, returns.Dates[59]));
        var all = Matrix<double>.Build.Dense(returns.Dates.Count, returns.Tickers.Count, (t, j) =>
            returns[t, j]!.Value
        );
        var training = all.SubMatrix(0, 60, 0, all.ColumnCount);
        var centered = training - (Matrix<double>.Build.Dense(60, 60, 1.0 / 60) * training);
        var portfolios = (centered.TransposeThisAndMultiply(centered) / 59).Solve(risk.Loadings);
        var sigma = risk.SpecificRisk;
        var covariance =
            risk.Loadings.TransposeAndMultiply(risk.Loadings)
            + Matrix<double>.Build.DiagonalOfDiagonalVector(sigma.PointwisePower(2));

        var z = Vector<double>.Build.Dense(sigma.Count);
        var lingering = z.Clone();
        var payoff = 0.0;
        var variance = 0.0;
        for (var row = 0; row < all.RowCount - 1; row++)
        {
            var residual = all.Row(row) - (risk.Loadings * (all.Row(row) * portfolios));
            z = (Math.Pow(2, -0.2) * z) + residual.PointwiseDivide(sigma).Map(u => Math.Clamp(u, -3, 3));
            if (row < 59)
            {
                continue;
            }

            var direction = -covariance.Solve(sigma.PointwiseMultiply(z));
            var trust = row - 59 < 5 ? 0 : Math.Max(payoff / variance, 0);
            var expected = returns.Tickers.Zip(trust * direction / 40).ToDictionary();
            Assert.That(SmallDesk.Distance(days[row - 59].Weights(), expected), Is.LessThan(1e-6));
            Assert.That(days[row - 59].Trust, Is.EqualTo(trust).Within(1e-8));
            lingering = (0.75 * lingering) + direction;
            payoff = (Math.Pow(2, -1.0 / 30) * payoff) + (lingering * all.Row(row + 1));
            variance = (Math.Pow(2, -1.0 / 30) * variance) + (direction * covariance * direction);
        }

        var last = Vector<double>.Build.DenseOfEnumerable(
            returns.Tickers.Select(ticker => days[^1].Weights().GetValueOrDefault(ticker))
        );
        Assert.That(
            days[^1].ForecastVolatility,
            Is.Positive.And.EqualTo(Math.Sqrt(252 * (last * covariance * last))).Within(1e-9)
        );
    }

    [Test]
    public void A_blend_is_the_sum_of_its_shares_however_it_is_wrapped()
    {
        var blend = Strategy.Blend("blend", (Optimal.Scale(2), 0.3), (SmallDesk.Broad, -0.5));
        var unchanged = blend
            .Wrap((_, rule) => new(rule.Tickers, (day, weights) => rule.WriteWeights(day, weights)))
            .Rename("wrapped");
        var result = Backtest.Run(
            Market,
            Small with
            {
                Strategies = [Optimal, SmallDesk.Broad, blend, unchanged],
                Ensemble = [new(40, 7), new(45, 3)],
                RiskWindow = new(40, 9),
            }
        );

        for (var t = 0; t < result.Dates.Count - 1; t++)
        {
            var weights = result.Strategies.Select(strategy => strategy.Days[t].Weights()).ToList();
            var expected = Market.Tickers.ToDictionary(
                ticker => ticker,
                ticker => (0.6 * weights[0].GetValueOrDefault(ticker)) - (0.5 * weights[1].GetValueOrDefault(ticker))
            );
            Assert.That(SmallDesk.Distance(weights[2], expected), Is.LessThan(1e-12));
            Assert.That(weights[3], Is.EqualTo(weights[2]));
        }

        Assert.That(result["broad"].MeanLeverage, Is.Positive);
    }

    [Test]
    public void A_strategy_that_prepares_a_blend_gets_its_sum()
    {
        var blend = Strategy.Blend("blend", (Optimal, 0.3), (new SScoreStrategy(), 2));
        var result = Backtest.Run(Market, Small with { Strategies = [blend, new Custom(blend.Prepare)] });
        Assert.That(result["custom"].Curve.Wealth, Is.EqualTo(result["blend"].Curve.Wealth).Within(1e-12));
        Assert.That(
            () => Backtest.Run(Market, Small with { Strategies = [new Custom(Strategy.Desk.Prepare)] }),
            Throws.InvalidOperationException.With.Message.Contain("sized by its record")
        );
    }

    [Test]
    public void The_s_score_takes_over_a_position_that_opened_in_training_and_has_not_closed()
    {
        var strategy = new SScoreStrategy { Hedge = false };
        var result = Backtest.Run(Market, Small with { Strategies = [strategy], Test = 1 });
        var takenOver = 0;
        foreach (var (window, day) in result.Windows.Zip(result.Strategies[0].Days))
        {
            var fit = result.Refit(window);
            for (var i = 0; fit.HasModel && i < fit.Tickers.Count; i++)
            {
                // Looking back: the last score beyond the opening level stands, unless a later one came back far
                // enough.
                var deviation = Math.Sqrt(fit.Model.Sigma3[i, i] / (2 * fit.Model.Delta[i]));
                var scores = ((fit.TrainingSpreads.Column(i) - fit.Model.Theta[i]) / deviation).ToList();
                var opened = scores.FindLastIndex(score => Math.Abs(score) > strategy.Open);
                var side = opened < 0 ? 0 : -Math.Sign(scores[opened]);
                var closed = scores
                    .Skip(opened + 1)
                    .Any(score => side > 0 ? score > -strategy.CloseLong : score < strategy.CloseShort);
                Assert.That(
                    day.Weights().GetValueOrDefault(fit.Tickers[i]),
                    Is.EqualTo(closed ? 0 : side * strategy.PositionSize)
                );
                takenOver += !closed && side != 0 && opened < scores.Count - 1 ? 1 : 0;
            }
        }

        Assert.That(takenOver, Is.GreaterThan(10));
    }

    [Test]
    public void An_anchor_keeps_the_days_of_refitting_when_old_rows_are_dropped([Values(0, 3, 8)] int dropped)
    {
        var anchor = Market.Dates[100];
        var result = Backtest.Run(Market.Last(Market.Dates.Count - dropped), Small with { Anchor = anchor });

        var expected = Enumerable
            .Range(0, Market.Dates.Count - 1)
            .Where(row => (row - 100) % 7 == 0 && row >= dropped + 40);
        Assert.That(
            result.Windows.Select(window => window.Date),
            Is.EqualTo(expected.Select(row => Market.Dates[row]))
        );
        Assert.That(result.Dates[0], Is.EqualTo(result.Windows[0].Date));
    }

    [Test]
    public void The_optimizer_without_costs_or_limits_trades_to_the_targets()
    {
        var result = Backtest.Run(Market, Small with { Rebalancer = Rebalancer.Optimizer });
        var capped = Backtest.Run(Market, Small);
        Assert.That(result.Strategies[1].Curve.Wealth, Is.EqualTo(capped.Strategies[1].Curve.Wealth).Within(1e-9));
    }

    [Test]
    public void A_target_outside_the_risk_model_is_not_traded_and_the_result_says_so()
    {
        var hedged = new Custom(_ => TradingRule.Fixed(new Dictionary<string, double> { ["S1"] = 1, ["INDEX"] = -1 }));
        var result = Backtest.Run(
            Market,
            Small with
            {
                Benchmark = "INDEX",
                Strategies = [hedged],
                Rebalancer = Rebalancer.Optimizer,
            }
        );

        Assert.That(result.Strategies[0].Days[0].Weights().GetValueOrDefault("INDEX"), Is.Zero);
        Assert.That(result.Warnings, Has.One.Contain("50% of the target is in tickers outside the risk model"));
    }

    [Test]
    public void A_sweep_of_costs_and_capital_gives_each_backtest([Values] bool keepsEnsemble)
    {
        var prices = Ragged(2);
        var options = SmallDesk.Options with
        {
            Ensemble = [new(30, 4), new(41, 9)],
            RiskWindow = new(35, 6),
            TradedValue = SmallDesk.TradedValues(prices, (_, _) => 1e7),
        };
        var grid = new SweepGrid { Costs = [Costs.None, Costs.BasisPoints(9)], Capital = [1e5, 1e7] };
        var sweep = Sweep.Run(prices, options, keepsEnsemble ? grid : grid with { Train = [30, 40], Test = [5] });

        Assert.That(
            sweep.Cells.Select(cell => cell.Curves[0].Wealth[^1]).Distinct().Count(),
            Is.EqualTo(keepsEnsemble ? 4 : 8)
        );
        Assert.That(
            sweep.Cells[1].ToString(),
            Does.StartWith(keepsEnsemble ? "ensemble" : "30/5").And.EndWith("no costs, capital 10,000,000")
        );
        foreach (var cell in sweep.Cells)
        {
            Assert.That(
                cell.Curves[0].Wealth,
                Is.EqualTo(Backtest.Run(prices, cell.Options).Strategies[0].Curve.Wealth)
            );
        }
    }
}

using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Checks;
using StatArb.Core.Data;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>
/// A strategy that holds one stock is judged against runs made to order. A year is one row, and a return of m ± 0.01
/// has a Sharpe ratio of about 100 m.
/// </summary>
public class VerdictTests
{
    private static readonly Performance Good = WithMean(0.01);
    private static readonly Performance Bad = WithMean(-0.01);

    [Test]
    public void A_steady_profit_passes_without_a_but() =>
        Assert.That(Judge(_ => 0.01).Verdict, Does.EndWith("every phase are above 0."));

    [Test]
    public void The_worst_phase_is_named_where_it_halves_the_ratio() =>
        Assert.That(
            Judge(_ => 0.01, phases: [WithMean(0.004), WithMean(0.002)]).Verdict,
            Does.EndWith("But the worst phase leaves a Sharpe ratio of 0.20.")
        );

    [Test]
    public void A_phase_that_only_matches_cash_fails_it() =>
        Assert.That(
            Judge(_ => 0.01, phases: [WithMean(0)]).Verdict,
            Does.EndWith("it did not beat cash at 1 of 2 phases.")
        );

    [Test]
    public void A_cost_that_ruins_it_is_named() =>
        Assert.That(
            Judge(_ => 0.01, atCosts: [Bad, Good, new([-1], 0)]).Verdict,
            Does.EndWith("But a cost of 10 bp ruins it.")
        );

    [Test]
    public void A_fading_profit_is_named() =>
        Assert.That(
            Judge(row => row <= 150 ? 0.01 : 0.002).Verdict,
            Does.EndWith("But its ratio fell from 1.00 to 0.20 in the last quarter.")
        );

    // Ten days make 10 · 0.31 of 200 · 0.005 + 10 · 0.295.
    [Test]
    public void A_profit_of_few_days_is_named() =>
        Assert.That(
            Judge(row => row % 20 == 0 ? 0.3 : 0.005).Verdict,
            Does.EndWith("But ten days made 78% of the profit.")
        );

    [Test]
    public void A_shuffle_that_ties_counts_as_good()
    {
        var tie = Backtest.Run(Table(_ => 0.01), Options).Strategies[0].Performance;
        Assert.That(Judge(_ => 0.01, lastShuffle: tie).PlaceboP, Is.EqualTo(2 / 20.0));
    }

    private static BacktestOptions Options => Custom.Holding(1) with { PeriodsPerYear = 1 };

    private static ReturnTable Table(Func<int, double> mean) =>
        new(
            Enumerable.Range(0, 201).Select(Fixture.Day),
            ["A"],
            Matrix<double>.Build.Dense(201, 1, (row, _) => mean(row) + (row % 2 == 0 ? 0.01 : -0.01))
        );

    private static Performance WithMean(double mean) =>
        new(Table(_ => mean).ToMatrix().Column(0, 1, 200).ToArray(), 0, 1);

    private static StrategyCheck Judge(
        Func<int, double> mean,
        Performance[]? phases = null,
        Performance[]? atCosts = null,
        Performance? lastShuffle = null
    )
    {
        static CheckRun Run(Performance figures) => new([figures], null, null);
        var runs = new CheckRuns(
            [.. (atCosts ?? [Good, Good, Good]).Select(figures => new[] { figures })],
            [Good],
            [.. (phases ?? []).Select(Run)],
            [.. Enumerable.Repeat(Bad, 18).Append(lastShuffle ?? Bad).Select(Run)]
        );
        return new(Backtest.Run(Table(mean), Options), 0, runs, bootstrapSeed: 1);
    }
}

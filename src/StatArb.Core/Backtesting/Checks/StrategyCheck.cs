using MathNet.Numerics.Random;
using StatArb.Core.Backtesting.Checks;

namespace StatArb.Core.Backtesting;

/// <summary>A 95% interval for an annual Sharpe ratio.</summary>
/// <param name="Low">Its lower end.</param>
/// <param name="High">Its upper end.</param>
public readonly record struct SharpeInterval(double Low, double High);

/// <summary>A strategy's result with one flat trading cost in place of its cost model. Market impact stays.</summary>
/// <param name="BasisPoints">The cost of each purchase and sale.</param>
/// <param name="Performance">The statistics at that cost.</param>
public sealed record CostTrial(double BasisPoints, Performance Performance);

/// <summary>What a <see cref="Check"/> found for one strategy.</summary>
public sealed class StrategyCheck
{
    internal StrategyCheck(BacktestResult backtest, int index, CheckRuns runs, int bootstrapSeed)
    {
        var strategy = backtest.Strategies[index];
        Name = strategy.Name;
        Performance = strategy.Performance;
        Phases = [Performance, .. runs.OtherPhases.Select(run => run.Strategies[index])];
        Placebos = [.. runs.Placebos.Select(run => run.Strategies[index])];
        PlaceboP = (1.0 + PlacebosAsGood) / (1 + Placebos.Count);
        AtCosts = [.. CheckRuns.BasisPoints.Zip(runs.AtCosts, (cost, results) => new CostTrial(cost, results[index]))];
        Delayed = runs.Delayed[index];

        double? SharpeWithin(SweepPeriod part) =>
            Performance.IsRuined ? null : strategy.Curve.PerformanceBetween(part.First, part.Last)?.Sharpe;
        PartSharpes = [.. Quarters.Of(backtest.Dates).Select(SharpeWithin)];

        if (Performance.Sharpe is not null)
        {
            var options = backtest.Options;
            var interest = options.Rate / options.PeriodsPerYear;
            var excess = Array.ConvertAll(strategy.Curve.Returns.ToArray(), value => value - interest);
            var random = new Xoshiro256StarStar(bootstrapSeed, threadSafe: false);
            Interval = StationaryBootstrap.Interval(excess, options.PeriodsPerYear, random);
            BestDaysShare = Concentration.OfBestDays(excess);

            var profits = Concentration.ProfitByTicker(strategy, backtest.Returns);
            BestStocks = [.. profits.Take(Concentration.Stocks).Select(pair => pair.Key)];
            BestStocksShare = Concentration.OfBestStocks(profits);
            TickersHeld = profits.Length;
        }

        Passes = Interval?.Low > 0 && PlaceboP <= CheckVerdict.Significance && LosingPhases == 0;
        Verdict = CheckVerdict.Of(this, strategy.Curve);
    }

    /// <summary>The strategy's name.</summary>
    public string Name { get; }

    /// <summary>The statistics of the backtest that was checked.</summary>
    public Performance Performance { get; }

    /// <summary>The Sharpe ratio's interval, by stationary block bootstrap. Null without a Sharpe ratio.</summary>
    public SharpeInterval? Interval { get; }

    /// <summary>
    /// The backtest's own statistics, and then those with every refit one close later, two closes later and so on,
    /// through the longest trading window.
    /// </summary>
    public IReadOnlyList<Performance> Phases { get; }

    /// <summary>The statistics of the same backtest on each shuffle of the days.</summary>
    public IReadOnlyList<Performance> Placebos { get; }

    /// <summary>
    /// (1 + the shuffles with a Sharpe ratio at least as high)/(1 + shuffles). A ruined shuffle ranks last, and one
    /// that held only cash counts as 0. It is 1 without a Sharpe ratio. With costs it can be small for a strategy that
    /// loses, if less than chance would.
    /// </summary>
    public double PlaceboP { get; }

    /// <summary>The same targets traded at 0, 5 and 10 basis points.</summary>
    public IReadOnlyList<CostTrial> AtCosts { get; }

    /// <summary>The same targets traded one close later, with the backtest's own costs.</summary>
    public Performance Delayed { get; }

    /// <summary>The Sharpe ratio in each of <see cref="CheckResult.Parts"/>; all null for a ruined strategy.</summary>
    public IReadOnlyList<double?> PartSharpes { get; }

    /// <summary>The five tickers that earned most, best first. Empty without a Sharpe ratio.</summary>
    public IReadOnlyList<string> BestStocks { get; } = [];

    /// <summary>
    /// Their share of what all the tickers earned before costs, each day counted as a fraction of its own wealth. It is
    /// above 1 where the others lost, and null where there was no profit.
    /// </summary>
    public double? BestStocksShare { get; }

    /// <summary>The ten best days' share of the summed returns above cash; null where that is not positive.</summary>
    public double? BestDaysShare { get; }

    /// <summary>
    /// Whether the interval lies above 0, <see cref="PlaceboP"/> is at most 0.05 and every phase has a Sharpe ratio
    /// above 0.
    /// </summary>
    public bool Passes { get; }

    /// <summary>Whether it passes and why, and what weakens a pass, in a few sentences.</summary>
    public string Verdict { get; }

    internal int TickersHeld { get; }

    internal int LosingPhases => Phases.Count(phase => !(phase.Sharpe > 0));

    internal int PlacebosAsGood =>
        Performance.Sharpe is { } sharpe
            ? Placebos.Count(placebo => !placebo.IsRuined && (placebo.Sharpe ?? 0) >= sharpe)
            : Placebos.Count;

    /// <inheritdoc cref="Verdict"/>
    public override string ToString() => Verdict;
}

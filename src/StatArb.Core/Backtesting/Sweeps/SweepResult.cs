using StatArb.Core.Backtesting.Checks;
using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Backtesting.Output;
using StatArb.Core.Data;

namespace StatArb.Core.Backtesting;

/// <summary>A finished sweep. <see cref="ToString"/> is a readable table of it.</summary>
public sealed class SweepResult
{
    internal SweepResult(
        ReturnTable returns,
        BacktestOptions earliest,
        List<SweepCell> cells,
        SweepPeriod[] periods,
        List<BacktestEvent> events
    )
    {
        Returns = returns;
        Cells = cells.AsReadOnly();
        Periods = periods.AsReadOnly();
        Benchmark = Backtest.HoldBenchmark(returns, earliest);
        Summaries = [.. earliest.Strategies.Select((_, s) => new SweepSummary(cells, s))];
        Warnings =
        [
            .. Caveats.OfData(returns, earliest),
            .. Caveats.OfCells(cells, Summaries),
            .. Caveats.OfEvents(events),
            .. Doubts.OfSurvivors(returns),
        ];
    }

    /// <inheritdoc cref="BacktestResult.Returns"/>
    public ReturnTable Returns { get; }

    /// <summary>
    /// The cells, ordered by factors, stocks, train, test, γ, costs and capital, each as the grid lists them.
    /// </summary>
    public IReadOnlyList<SweepCell> Cells { get; }

    /// <summary>The sub-periods, for <see cref="WealthCurve.PerformanceBetween"/>.</summary>
    public IReadOnlyList<SweepPeriod> Periods { get; }

    /// <summary>The spread across the cells, for each strategy.</summary>
    public IReadOnlyList<SweepSummary> Summaries { get; }

    /// <summary>The benchmark, held from the earliest cell's start; null where none was named.</summary>
    public WealthCurve? Benchmark { get; }

    /// <inheritdoc cref="BacktestResult.Warnings"/>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Writes sweep.csv into a folder, which is created: a row for each cell, strategy and period. It appears whole or
    /// not at all.
    /// </summary>
    public void Export(string folder) => SweepFile.Write(this, folder);

    /// <summary>
    /// The spread of each strategy's Sharpe ratio across the cells and the sub-periods, and the warnings.
    /// </summary>
    public override string ToString() => SweepText.Of(this);
}

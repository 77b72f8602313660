using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>
/// Walks strategies forward through a table: fit on the past, trade the days that follow, and slide on.
/// </summary>
public static class Backtest
{
    /// <summary>
    /// Runs a backtest. The weights that earn a day's return come from the closes before it, and from nothing later.
    /// </summary>
    /// <param name="table">Adjusted closes, or simple returns. Late listings, gaps and delistings may stay in.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Hears the fraction done, from 0 to 1, on the worker threads.</param>
    /// <param name="cancellationToken">Stops the work within one window's fit.</param>
    /// <exception cref="ArgumentException">
    /// The options contradict each other, or the table is too small for them or lacks the benchmark.
    /// </exception>
    public static BacktestResult Run(
        DatedTable table,
        BacktestOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        using var activity = Tracing.Start("backtest");
        var returns = Guard.NotNull(table).AsReturns();
        activity?.Count("tickers", table.Tickers.Count).Count("dates", table.Dates.Count);
        options = Preflight.Prepare(table, options ?? new());
        Preflight.CheckLength(returns, options);

        var plan = new BacktestPlan(returns, options);
        var steps = Schedule.Fits(plan.Schedules).Length + options.Strategies.Count;
        var workers = new Workers(options.Threads, steps, progress, cancellationToken);
        Schedule.Fill(plan.Schedules, returns, options, workers);
        return new(new Market(returns, options), plan, workers);
    }

    /// <summary>The benchmark, bought when trading starts and held without costs. Without prices it is cash.</summary>
    internal static WealthCurve? HoldBenchmark(ReturnTable table, BacktestOptions options)
    {
        if (options.Benchmark is not { } ticker)
        {
            return null;
        }

        var column = table.Index.Find(ticker);
        var interest = options.Rate * (1 / options.PeriodsPerYear);
        var returns = new List<double>();
        var isHeld = false;
        var gap = 0;
        for (var close = options.WarmUp; close < table.Dates.Count && returns is not [.., -1]; close++)
        {
            gap = double.IsNaN(table.Cells[close - 1, column]) ? gap + 1 : 0;
            isHeld = gap == 0 || (isHeld && gap <= Coverage.MaxGap);
            returns.Add(isHeld ? table[close, column] ?? 0 : interest);
        }

        return new(ticker, [.. returns], table, options, null);
    }
}

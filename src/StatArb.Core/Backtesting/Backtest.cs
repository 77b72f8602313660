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
    /// <exception cref="ArgumentException">The table is too small for the options, or lacks the benchmark.</exception>
    public static BacktestResult Run(
        DatedTable table,
        BacktestOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var returns = Guard.NotNull(table).AsReturns();
        Check(returns, options ??= new());
        Schedule[] schedules =
        [
            .. options.Pairs.Select(pair => new Schedule(pair, options.Gamma, returns.Dates.Count)),
        ];
        var workers = new Workers(
            options.Threads,
            Schedule.Fits(schedules).Length + options.Strategies.Count,
            progress,
            cancellationToken
        );
        Schedule.Fill(schedules, returns, options, workers);
        return new(returns, options, schedules, workers);
    }

    internal static void CheckBenchmark(ReturnTable returns, BacktestOptions options)
    {
        if (options.Benchmark is { } benchmark)
        {
            returns.Index.Require(benchmark, nameof(options.Benchmark));
        }
    }

    internal static void Check(ReturnTable returns, BacktestOptions options)
    {
        CheckBenchmark(returns, options);
        if (returns.Dates.Count <= options.WarmUp)
        {
            throw Guard.Unsuitable(
                nameof(options.Train),
                $"Training on {options.WarmUp} returns and trading one more needs {options.WarmUp + 2L} rows of prices, but there are only {returns.Dates.Count + 1}."
            );
        }
    }

    /// <summary>The benchmark, bought when trading starts and held without costs.</summary>
    internal static WealthCurve? HoldBenchmark(ReturnTable returns, BacktestOptions options) =>
        options.Benchmark is { } ticker
            ? new(
                ticker,
                new Ledger(returns, options with { Costs = Costs.None }, false).Hold(returns.Index.Find(ticker)),
                returns,
                options,
                null
            )
            : null;
}

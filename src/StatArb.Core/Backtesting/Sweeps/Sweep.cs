using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>
/// Backtests a grid of settings, to show how much a result owes to them. Cells that fit the same rows share the fit.
/// </summary>
public static class Sweep
{
    /// <summary>
    /// Runs every cell. Each gives what <see cref="Backtest"/> gives for its settings, without the books.
    /// </summary>
    /// <param name="table">Adjusted closes, or simple returns.</param>
    /// <param name="options">
    /// What the cells have in common; null for the defaults. An ensemble is kept where the grid sets other lists but no
    /// window pairs. Otherwise the grid's pairs take its place, if the risk model has a window of its own, as in
    /// <see cref="BacktestOptions.Desk"/>.
    /// </param>
    /// <param name="grid">What differs; null for the paper's 28 window pairs.</param>
    /// <param name="progress">Hears the fraction done, from 0 to 1, on the worker threads.</param>
    /// <param name="cancellationToken">Stops the work within one window's fit.</param>
    /// <exception cref="ArgumentException">
    /// A value is out of range, the table is too small, or the options name an ensemble that the grid's window pairs
    /// cannot replace.
    /// </exception>
    public static SweepResult Run(
        DatedTable table,
        BacktestOptions? options = null,
        SweepGrid? grid = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        using var activity = Tracing.Start("sweep");
        var returns = Guard.NotNull(table).AsReturns();
        activity?.Count("tickers", table.Tickers.Count).Count("dates", table.Dates.Count);
        grid ??= new();
        options = Preflight.Prepare(table, options ?? new());
        var groups = SweepGroup.Plan(returns, options, grid);
        List<BacktestOptions> all = [.. groups.SelectMany(group => group.Cells).Select(cell => cell.Options)];
        all.ForEach(cell => Preflight.Check(table, cell));

        var earliest = all.MinBy(cell => cell.WarmUp)!;
        var latest = all.MaxBy(cell => cell.WarmUp)!;
        Preflight.CheckLength(returns, latest);
        var periods = Periods(returns, earliest.WarmUp, latest.WarmUp, grid.Splits);
        var steps = groups.Sum(group => (long)Schedule.Fits(group.Schedules).Length + group.Cells.Count);
        var workers = new Workers(options.Threads, steps, progress, cancellationToken);
        var liquidity = Liquidity.Of(returns, options);

        // One group's targets are dropped before the next group's are made.
        List<SweepCell> cells = [];
        List<BacktestEvent> events = [];
        while (groups.TryDequeue(out var group))
        {
            Schedule.Fill(group.Schedules, returns, group.Cells[0].Options, workers);
            var done = new (SweepCell Cell, BacktestEvent[] Events)[group.Cells.Count];
            workers.For(done.Length, c =>
            {
                var (cell, signals) = group.Cells[c];
                done[c] = Trade(new Market(returns, cell, liquidity), signals, grid, cancellationToken);
            });
            cells.AddRange(done.Select(one => one.Cell));
            events.AddRange(done.SelectMany(one => one.Events));
        }

        return new(returns, earliest, cells, periods, events);
    }

    private static (SweepCell, BacktestEvent[]) Trade(
        Market market,
        Signals signals,
        SweepGrid grid,
        CancellationToken cancellation
    )
    {
        var options = market.Options;
        var benchmark = Backtest.HoldBenchmark(market.Table, options);
        var curves = new WealthCurve[options.Strategies.Count];
        List<BacktestEvent> events = [];
        var leverage = 0.0;
        for (var s = 0; s < curves.Length; s++)
        {
            var ledger = Ledger.Trade(signals, s, market, keepsPositions: false, cancellation);
            curves[s] = new(options.Strategies[s].Name, ledger.Returns, market.Table, options, benchmark);
            leverage = Math.Max(leverage, ledger.Entries.Average(entry => entry.Leverage));
            events.AddRange(ledger.Events);
        }

        return (new(options, curves, leverage, grid), [.. events]);
    }

    private static SweepPeriod[] Periods(ReturnTable returns, int earliest, int shared, IReadOnlyList<DateOnly>? splits)
    {
        int RowFrom(DateOnly split)
        {
            if (split <= returns.Dates[earliest] || split > returns.Dates[^1])
            {
                throw Guard.Unsuitable(
                    nameof(SweepGrid.Splits),
                    $"A split must be after {returns.Dates[earliest]:O} and no later than {returns.Dates[^1]:O}, "
                        + $"but is {split:O}."
                );
            }

            return DatedTable.RowsBetween(returns.DateSegment, split, DateOnly.MaxValue).Start;
        }

        var rows = returns.Dates.Count;
        var quarters = Enumerable.Range(0, 4).Select(part => shared + (part * (rows - shared) / 4));
        var starts = splits?.Select(RowFrom).Append(earliest) ?? quarters;
        int[] bounds = [.. starts.Append(rows).Distinct().Order()];
        return [.. bounds.Zip(bounds[1..], (from, to) => new SweepPeriod(returns.Dates[from], returns.Dates[to - 1]))];
    }
}

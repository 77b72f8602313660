using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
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
    /// <param name="options">What the cells have in common; null for the defaults.</param>
    /// <param name="grid">What differs; null for the paper's 28 window pairs.</param>
    /// <param name="progress">Hears the fraction done, from 0 to 1, on the worker threads.</param>
    /// <param name="cancellationToken">Stops the work within one window's fit.</param>
    /// <exception cref="ArgumentException">
    /// A value is out of range, the table is too small, or the options name an ensemble.
    /// </exception>
    public static SweepResult Run(
        DatedTable table,
        BacktestOptions? options = null,
        SweepGrid? grid = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        (var returns, options, grid) = (Guard.NotNull(table).AsReturns(), options ?? new(), grid ?? new());
        if (options.Ensemble is not null)
        {
            throw Guard.Unsuitable(
                nameof(options.Ensemble),
                "A sweep tries its window pairs one by one, so it cannot take an ensemble. Backtest the ensemble instead."
            );
        }

        var (earliest, latest) = (options with { Train = grid.Train.Min() }, options with { Train = grid.Train.Max() });
        Backtest.Check(returns, latest);
        var periods = Periods(returns, earliest.Train, latest.Train, grid.Splits);
        BacktestOptions[][] groups =
        [
            .. from estimator in Estimators(options.Estimator, grid)
            from train in grid.Train
            select (
                from test in grid.Test
                from gamma in grid.Gamma ?? [options.Gamma]
                select options with
                {
                    Estimator = estimator,
                    Train = train,
                    Test = test,
                    Gamma = gamma,
                }
            ).ToArray(),
        ];
        Schedule[] Schedules(BacktestOptions[] group) =>
            Array.ConvertAll(group, cell => new Schedule(cell.Pairs[0], cell.Gamma, returns.Dates.Count));
        var steps = groups.Sum(group => (long)Schedule.Fits(Schedules(group)).Length + group.Length);
        var workers = new Workers(options.Threads, steps, progress, cancellationToken);

        // One group's targets are dropped before the next group's are made.
        var (cells, events) = (new List<SweepCell>(), new List<BacktestEvent>());
        foreach (var group in groups)
        {
            var (schedules, benchmark) = (Schedules(group), Backtest.HoldBenchmark(returns, group[0]));
            Schedule.Fill(schedules, returns, group[0], workers);
            var done = new (SweepCell Cell, BacktestEvent[] Events)[group.Length];
            workers.For(group.Length, c =>
                done[c] = Trade(returns, group[c], schedules[c], benchmark, cancellationToken)
            );
            cells.AddRange(done.Select(one => one.Cell));
            events.AddRange(done.SelectMany(one => one.Events));
        }

        return new(returns, earliest, cells, periods, events);
    }

    private static (SweepCell, BacktestEvent[]) Trade(
        ReturnTable returns,
        BacktestOptions options,
        Schedule schedule,
        WealthCurve? benchmark,
        CancellationToken cancellation
    )
    {
        Ledger[] ledgers =
        [
            .. options.Strategies.Select(
                (_, s) => new Ledger(returns, options, keepsPositions: false).Trade([schedule], s, cancellation)
            ),
        ];
        WealthCurve[] curves =
        [
            .. ledgers.Select(
                (ledger, s) => new WealthCurve(options.Strategies[s].Name, ledger, returns, options, benchmark)
            ),
        ];
        return (
            new(options, curves, ledgers.Max(ledger => ledger.Entries.Average(entry => entry.Leverage))),
            [.. ledgers.SelectMany(ledger => ledger.Events)]
        );
    }

    private static List<IModelEstimator> Estimators(IModelEstimator given, SweepGrid grid)
    {
        if (grid is { Factors: null, MaxStocks: null })
        {
            return [given];
        }

        var estimators = new List<IModelEstimator>();
        foreach (var factors in grid.Factors?.Cast<int?>() ?? [null])
        {
            foreach (var stocks in grid.MaxStocks?.Cast<int?>() ?? [null])
            {
                var resized = given.WithSize(new() { Factors = factors, MaxStocks = stocks });
                estimators.Add(resized ?? throw CannotResize());
            }
        }

        return estimators;
    }

    private static ArgumentException CannotResize() =>
        Guard.Unsuitable(
            nameof(BacktestOptions.Estimator),
            $"To sweep factors or stocks, the estimator must implement {nameof(IModelEstimator.WithSize)}, "
                + $"as {nameof(SpreadModelEstimator)} does."
        );

    private static SweepPeriod[] Periods(ReturnTable returns, int earliest, int shared, IReadOnlyList<DateOnly>? splits)
    {
        var rows = returns.Dates.Count;
        int RowFrom(DateOnly split) =>
            split > returns.Dates[earliest] && split <= returns.Dates[^1]
                ? DatedTable.RowsBetween(returns.DateSegment, split, DateOnly.MaxValue).Start
                : throw Guard.Unsuitable(
                    nameof(SweepGrid.Splits),
                    $"A split must be after {returns.Dates[earliest]:O} and no later than {returns.Dates[^1]:O}, but is {split:O}."
                );
        var starts = splits?.Select(RowFrom).Append(earliest)
            ?? Enumerable.Range(0, 4).Select(part => shared + (part * (rows - shared) / 4));
        int[] bounds = [.. starts.Append(rows).Distinct().Order()];
        return [.. bounds.Zip(bounds[1..], (from, to) => new SweepPeriod(returns.Dates[from], returns.Dates[to - 1]))];
    }
}

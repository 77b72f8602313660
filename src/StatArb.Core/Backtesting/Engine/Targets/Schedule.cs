using StatArb.Core.Backtesting.Checks;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// Every window of one pair and one γ. Targets depend on prices alone, so windows are computed in parallel, and a
/// ledger can be run on them again with other costs.
/// </summary>
internal sealed class Schedule : ISchedule
{
    private readonly WindowWork _work;
    private readonly double _gamma;
    private readonly int _firstWindow;
    private readonly int _end;
    private readonly WindowTargets[] _targets;

    /// <summary>An empty schedule for the windows that trade at some closes.</summary>
    public Schedule(RefitCalendar calendar, WindowWork work, double gamma, Closes closes)
    {
        Calendar = calendar;
        _work = work;
        _gamma = gamma;
        _end = closes.End;
        _firstWindow = calendar.WindowAt(Math.Max(closes.First, calendar.First));
        _targets = new WindowTargets[Math.Max(calendar.CountBefore(closes.End) - _firstWindow, 0)];
        Windows = new BacktestWindow[_targets.Length];
    }

    public RefitCalendar Calendar { get; }

    public BacktestWindow[] Windows { get; }

    private IEnumerable<(int Train, int Close)> OwnFits =>
        Enumerable
            .Range(_firstWindow, Windows.Length)
            .Select(window => (Calendar.Pair.Train, Calendar.StartOf(window)));

    /// <summary>The distinct fits that some schedules need, each as its training length and its close.</summary>
    public static (int Train, int Close)[] Fits(IEnumerable<Schedule> schedules) =>
        [.. schedules.SelectMany(schedule => schedule.OwnFits).Distinct().Order()];

    /// <summary>Fills schedules of one table and estimator. Where two would make the same fit, they share it.</summary>
    public static void Fill(
        IReadOnlyList<Schedule> schedules,
        ReturnTable table,
        BacktestOptions options,
        Workers workers
    )
    {
        var fits = Fits(schedules);
        using var activity = Tracing.Start("fit")?.Count("windows", fits.Length);
        workers.For(fits.Length, i =>
        {
            var (train, close) = fits[i];
            var due = schedules.Where(schedule => schedule.Calendar.Pair.Train == train && schedule.HasFitAt(close));
            foreach (var sameSize in due.GroupBy(schedule => schedule._work.Size))
            {
                var shared = new TrainingWindow(table, close, train, 1, options.Resized(sameSize.Key));
                foreach (var schedule in sameSize)
                {
                    schedule.FillWindow(shared, close, table, options, workers.Cancellation);
                }
            }
        });
    }

    public WindowTargets WindowAt(int close) => _targets[Calendar.WindowAt(close) - _firstWindow];

    private bool HasFitAt(int close) =>
        Calendar.IsRefit(close) && close < _end && Calendar.WindowAt(close) >= _firstWindow;

    private void FillWindow(
        TrainingWindow shared,
        int start,
        ReturnTable table,
        BacktestOptions options,
        CancellationToken cancellation
    )
    {
        var pair = Calendar.Pair;
        var window = new TrainingWindow(shared, pair.Test, _gamma);
        var days = Math.Min(pair.Test, _end - start);
        var run = new WindowRun(window, _work, table, days);
        for (var day = 0; day < days; day++)
        {
            cancellation.ThrowIfCancellationRequested();
            run.Step(table, start);
        }

        var number = Calendar.WindowAt(start) - _firstWindow;
        _targets[number] = run.Targets;
        var fit = window.FitIfMade;
        if (fit is null && window.Baskets is { } baskets)
        {
            Windows[number] = new(pair, window.Date, null)
            {
                Size = _work.Size,
                ScreenedCount = baskets.TestedCount,
                PassedCount = baskets.PassedCount,
                Reversion = ReversionSample.Of(baskets.Traded, table, start, days),
            };
            return;
        }

        Windows[number] = new(pair, window.Date, fit)
        {
            Size = _work.Size,
            ScreenedCount = fit is null ? 0 : CountStocks(window, table, options),
            Reversion = fit is { HasModel: true } ? ReversionSample.Of(fit, table, start, days) : null,
        };
    }

    /// <summary>The window's eligible tickers that are neither the benchmark nor a factor.</summary>
    private static int CountStocks(TrainingWindow window, ReturnTable table, BacktestOptions options)
    {
        var others = options.Estimator.Inputs.Append(options.Benchmark).OfType<string>().Distinct();
        return window.Columns.Length - others.Count(ticker => window.Columns.Contains(table.Index.Find(ticker)));
    }
}

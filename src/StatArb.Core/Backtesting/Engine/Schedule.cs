using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// The target weights of every strategy through every window, for one window pair and one γ. Targets depend on prices
/// alone, so windows are computed in parallel, and a ledger can be run on them again with other costs.
/// </summary>
internal sealed class Schedule(WindowPair pair, double gamma, int rows)
{
    public WindowPair Pair => pair;

    public double Gamma => gamma;

    /// <summary>By window, then by strategy.</summary>
    public WindowTargets[][] Targets { get; } = new WindowTargets[pair.WindowAt(rows - 1) + 1][];

    public BacktestWindow[] Windows { get; } = new BacktestWindow[pair.WindowAt(rows - 1) + 1];

    /// <summary>
    /// The distinct fits that some schedules need, each as its training length and the returns known by then.
    /// </summary>
    public static (int Train, int Known)[] Fits(IEnumerable<Schedule> schedules) =>
        [
            .. schedules
                .SelectMany(one =>
                    Enumerable.Range(0, one.Windows.Length).Select(w => (one.Pair.Train, one.Pair.StartOf(w)))
                )
                .Distinct()
                .Order(),
        ];

    /// <summary>
    /// Fills schedules that differ only in their pairs and γ. Where two fit the same rows, they share the fit.
    /// </summary>
    public static void Fill(
        IReadOnlyList<Schedule> schedules,
        ReturnTable table,
        BacktestOptions options,
        Workers workers
    )
    {
        var fits = Fits(schedules);
        workers.For(fits.Length, i =>
        {
            var (train, known) = fits[i];
            var shared = new TrainingWindow(table, known, train, 1, options);
            foreach (var schedule in schedules)
            {
                if (schedule.Pair.Train == train && (known - train) % schedule.Pair.Test == 0)
                {
                    schedule.Trade(
                        new(shared, schedule.Pair.Test, schedule.Gamma),
                        known,
                        table,
                        options.Strategies,
                        workers.Cancellation
                    );
                }
            }
        });
    }

    private void Trade(
        TrainingWindow window,
        int known,
        ReturnTable table,
        IReadOnlyList<IStrategy> strategies,
        CancellationToken cancellation
    )
    {
        var (run, days) = (new WindowRun(window, strategies, table), Math.Min(pair.Test, rows - known));
        var targets = new WindowTargets[strategies.Count];
        for (var s = 0; s < targets.Length; s++)
        {
            targets[s] = new(run.Columns[s], new Dense(days, run.Columns[s].Length), run.CashReason(s));
        }

        for (var day = 0; day < days; day++)
        {
            cancellation.ThrowIfCancellationRequested();
            run.Step(table, known);
            for (var s = 0; s < targets.Length; s++)
            {
                run.Weights[s].CopyTo(targets[s].Weights.Row(day));
            }
        }

        Targets[pair.WindowAt(known)] = targets;
        Windows[pair.WindowAt(known)] = new(pair, window.Date, window.FitIfMade);
    }
}

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// A pair's windows in a table that moves on. Each is fitted when first asked for, and then kept going.
/// </summary>
internal sealed class LiveSchedule(WindowPair pair, WindowWork work) : ISchedule
{
    /// <summary>By the close of the fit, counted with the rows that the table has dropped.</summary>
    private readonly Dictionary<int, WindowRun> _runs = [];

    private Market? _market;

    public RefitCalendar Calendar { get; private set; }

    /// <summary>
    /// Takes the table as it now is. Its rows must be those seen before, unless <see cref="Forget"/> was called.
    /// </summary>
    public void MoveTo(Market market)
    {
        _market = market;
        Calendar = market.Options.CalendarOf(pair);
        foreach (var start in _runs.Keys.Where(start => start - market.Options.DroppedRows < pair.Train).ToList())
        {
            _runs.Remove(start);
        }
    }

    public void Forget() => _runs.Clear();

    public WindowTargets WindowAt(int close)
    {
        var table = _market!.Table;
        var options = _market.Options;
        var start = Calendar.StartOf(Calendar.WindowAt(close));
        if (!_runs.TryGetValue(start + options.DroppedRows, out var run))
        {
            run = new(
                new(table, start, pair.Train, pair.Test, options.Resized(work.Size)),
                work,
                table,
                expectedDays: 1
            );
            _runs.Add(start + options.DroppedRows, run);
        }

        while (run.Elapsed < close - start)
        {
            run.Step(table, start);
        }

        return run.Targets;
    }
}

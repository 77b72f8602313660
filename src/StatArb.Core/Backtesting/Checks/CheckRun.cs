using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;

namespace StatArb.Core.Backtesting.Checks;

/// <summary>The little that a check keeps of each of its many backtests.</summary>
internal sealed record CheckRun(Performance[] Strategies, double? PassRate, RealizedReversion? Reversion)
{
    /// <summary>Backtests on one thread, without books, warnings or a benchmark's curve.</summary>
    public static CheckRun Of(ReturnTable table, BacktestOptions options, CancellationToken cancellation)
    {
        var plan = new BacktestPlan(table, options);
        var signals = plan.Fill(table, options with { Threads = 1 }, cancellation);
        BacktestWindow[] windows = [.. plan.Members.SelectMany(schedule => schedule.Windows)];
        var market = new Market(table, options);
        var strategies = new Performance[options.Strategies.Count];
        for (var s = 0; s < strategies.Length; s++)
        {
            var ledger = Ledger.Trade(signals, s, market, keepsPositions: false, cancellation);
            strategies[s] = new(ledger.Returns, options.Rate, options.PeriodsPerYear);
        }

        return new(strategies, PassRateOf(windows), ReversionSample.Pool(windows));
    }

    /// <summary>The share of all the windows' stocks that passed the screen; null where nothing was fitted.</summary>
    public static double? PassRateOf(IReadOnlyList<BacktestWindow> windows)
    {
        var screened = windows.Sum(window => (double)window.ScreenedCount);
        return screened > 0 ? windows.Sum(window => (double)window.PassedCount) / screened : null;
    }
}

/// <summary>All that a check runs beside the backtest itself.</summary>
/// <param name="AtCosts">Every strategy's statistics at each of <see cref="BasisPoints"/>.</param>
/// <param name="Delayed">Every strategy's statistics with the backtest's own costs, one close later.</param>
/// <param name="OtherPhases">With the refits one close later, two closes later and so on.</param>
/// <param name="Placebos">One for each shuffle.</param>
internal sealed record CheckRuns(
    Performance[][] AtCosts,
    Performance[] Delayed,
    CheckRun[] OtherPhases,
    CheckRun[] Placebos
)
{
    public static IReadOnlyList<double> BasisPoints { get; } = [0, 5, 10];
}

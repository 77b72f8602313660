using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// Works out βᵀπ for every strategy and day, by fitting the windows again. Keeping every ticker's β in every window
/// instead would cost a backtest more time and memory than all its other results together.
/// </summary>
internal sealed class Exposures(BacktestResult result, Schedule schedule, IReadOnlyList<Ledger> ledgers)
{
    private readonly object _gate = new();
    private double[]?[][]? _byStrategyAndDay;

    /// <summary>Null for a day without a fit.</summary>
    public double[]? Of(int strategy, int day) => Compute(CancellationToken.None)[strategy][day];

    /// <summary>Does the work, once. After a cancellation the next call starts again.</summary>
    public double[]?[][] Compute(CancellationToken cancellation)
    {
        lock (_gate)
        {
            if (_byStrategyAndDay is null)
            {
                using var activity = Tracing.Start("exposures");
                double[]?[][] exposures = [.. ledgers.Select(ledger => new double[]?[ledger.Entries.Count])];
                var workers = new Workers(result.Options.Threads, schedule.Windows.Length, null, cancellation);
                workers.For(schedule.Windows.Length, window => FillWindow(window, exposures));
                _byStrategyAndDay = exposures;
            }

            return _byStrategyAndDay;
        }
    }

    private static FactorLoadings? Loadings(SpreadFit fit) =>
        fit.Loadings?.Invoke()
        ?? (fit.Chosen is { } chosen ? new(chosen.Tickers, chosen.Model.Parts.Beta.Transpose()) : null);

    private void FillWindow(int number, double[]?[][] exposures)
    {
        var window = schedule.Windows[number];
        if (!window.WasFitted || Loadings(result.FitAgain(window)) is not var (tickers, beta))
        {
            return;
        }

        var index = new TickerIndex(tickers);
        int[] places = [.. result.Returns.Tickers.Select(index.Find)];
        var firstDay = schedule.Calendar.StartOf(number) - result.Options.WarmUp;
        for (var s = 0; s < ledgers.Count; s++)
        {
            var entries = ledgers[s].Entries;
            for (var day = Math.Max(firstDay, 0); day < entries.Count && day - firstDay < window.Pair.Test; day++)
            {
                var exposure = new double[beta.Rows];
                foreach (var posting in entries[day].Postings.Span)
                {
                    // A ticker that the window did not regress adds nothing.
                    var place = places[posting.Column];
                    for (var k = 0; place >= 0 && k < exposure.Length; k++)
                    {
                        exposure[k] += beta[k, place] * posting.Weight;
                    }
                }

                exposures[s][day] = exposure;
            }
        }
    }
}

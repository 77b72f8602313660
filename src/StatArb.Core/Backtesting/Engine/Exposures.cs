using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// Works out βᵀπ for every strategy and day. A window keeps β of its model's stocks alone, and is fitted again if
/// others were held: keeping every ticker's would cost a backtest more time and memory than all its other results
/// together.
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

    private static double[] ExposureOf(LedgerEntry entry, Dense beta, int[] places)
    {
        var exposure = new double[beta.Rows];
        foreach (var posting in entry.Postings.Span)
        {
            // A ticker that the window did not regress adds nothing.
            var place = places[posting.Column];
            for (var k = 0; place >= 0 && k < exposure.Length; k++)
            {
                exposure[k] += beta[k, place] * posting.Weight;
            }
        }

        return exposure;
    }

    private void FillWindow(int number, double[]?[][] exposures)
    {
        if (LoadingsOf(number) is not { } loadings)
        {
            return;
        }

        var places = PlacesIn(loadings);
        for (var s = 0; s < ledgers.Count; s++)
        {
            foreach (var day in DaysOf(number, ledgers[s]))
            {
                exposures[s][day] = ExposureOf(ledgers[s].Entries[day], loadings.ByFactor, places);
            }
        }
    }

    private FactorLoadings? LoadingsOf(int number)
    {
        var window = schedule.Windows[number];
        if (window.ModelLoadings is { } kept && CoverAllThatIsHeld(kept, number))
        {
            return kept;
        }

        return window.WasFitted ? result.FitAgain(window).FactorLoadings : null;
    }

    private bool CoverAllThatIsHeld(FactorLoadings loadings, int number)
    {
        var places = PlacesIn(loadings);
        foreach (var entry in ledgers.SelectMany(ledger => DaysOf(number, ledger).Select(day => ledger.Entries[day])))
        {
            foreach (var posting in entry.Postings.Span)
            {
                if (posting.Weight != 0 && places[posting.Column] < 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The place of each of the table's columns among the loadings' tickers, or −1.</summary>
    private int[] PlacesIn(FactorLoadings loadings) =>
        [.. result.Returns.Tickers.Select(new TickerIndex(loadings.Tickers).Find)];

    /// <summary>The ledger's entries that a window trades, by their number.</summary>
    private IEnumerable<int> DaysOf(int number, Ledger ledger)
    {
        var first = schedule.Calendar.StartOf(number) - result.Options.WarmUp;
        var end = Math.Min((long)first + schedule.Windows[number].Pair.Test, ledger.Entries.Count);
        for (var day = Math.Max(first, 0); day < end; day++)
        {
            yield return day;
        }
    }
}

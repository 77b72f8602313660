using StatArb.Core.Data;
using StatArb.Core.Estimation;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// Works out βᵀπ for every strategy and day, by fitting the windows again. Keeping every ticker's β in every window
/// instead would cost a backtest more time and memory than all its other results together.
/// </summary>
internal static class Exposures
{
    /// <summary>By strategy, then by day; null for a day without a fit.</summary>
    public static double[]?[][] Of(BacktestResult result, Schedule schedule, IReadOnlyList<Ledger> ledgers)
    {
        double[]?[][] exposures = [.. ledgers.Select(ledger => new double[]?[ledger.Entries.Count])];
        new Workers(result.Options.Threads, schedule.Windows.Length, null, CancellationToken.None).For(
            schedule.Windows.Length,
            w =>
            {
                var window = schedule.Windows[w];
                if ((window.WasFitted ? Loadings(result.FitAgain(window)) : null) is not var (tickers, beta))
                {
                    return;
                }

                var (index, first) = (new TickerIndex(tickers), schedule.Pair.StartOf(w) - result.Options.WarmUp);
                foreach (var (s, ledger) in ledgers.Index())
                {
                    for (
                        var day = Math.Max(first, 0);
                        day < ledger.Entries.Count && day - first < schedule.Pair.Test;
                        day++
                    )
                    {
                        var exposure = exposures[s][day] = new double[beta.Rows];
                        foreach (var position in ledger.Entries[day].Positions)
                        {
                            // A ticker that the window did not regress adds nothing.
                            for (
                                int k = 0, column = index.Find(position.Ticker);
                                column >= 0 && k < exposure.Length;
                                k++
                            )
                            {
                                exposure[k] += beta[k, column] * position.Weight;
                            }
                        }
                    }
                }
            }
        );
        return exposures;
    }

    private static FactorLoadings? Loadings(SpreadFit fit) =>
        fit.Loadings?.Invoke()
        ?? (fit.Chosen is { } chosen ? new(chosen.Tickers, chosen.Model.Parts.Beta.Transpose()) : null);
}

using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;
using StatArb.Core.Estimation;
using StatArb.Reporting.Pages;
using static System.FormattableString;

namespace StatArb.Reporting.Sections;

/// <summary>What the training windows found. For an ensemble, these are its first member's.</summary>
internal static class ModelSection
{
    private const int MostFits = 48,
        MostWindows = 8,
        MostSpreads = 20,
        MostSpreadPoints = 400;

    public static void Write(Page page, BacktestResult result) => page.Section("The model", () =>
        {
            BacktestWindow[] windows = [.. result.Windows.Where(window => window.Pair == result.Windows[0].Pair)];
            BacktestWindow[] modelled = [.. windows.Where(window => window.Tickers.Count > 0)];
            var fits = new List<SpreadFit>();
            foreach (var window in Thinning.Evenly(modelled, MostFits))
            {
                page.Cancellation.ThrowIfCancellationRequested();
                fits.Add(result.Refit(window));
            }

            fits.RemoveAll(fit => !fit.HasModel);
            if (fits.Count == 0)
            {
                page.Note(
                    windows.LastOrDefault(window => window.Failure is not null) is { } failed
                        ? $"No window of {failed.Pair} had a model. The last ended on {failed.Date:O}. {failed.Failure}"
                        : "No strategy asked for a fitted model, so there are no spreads or factors to show."
                );
                return;
            }

            if (result.Options.Ensemble is not null)
            {
                page.Note($"These figures are for the ensemble's first member, {windows[0].Pair}.");
            }

            Spreads(page, result, fits, windows[0].Pair);
            page.Columns(() =>
            {
                FirstFactor(page, result, fits);
                Passing(page, windows);
            });
        });

    private static void Spreads(Page page, BacktestResult result, List<SpreadFit> all, WindowPair pair)
    {
        // The menu opens on the latest window that has a full stretch out of sample.
        var (dates, ahead) = (result.Returns.Dates, Math.Max(pair.Test, pair.Train / 3));
        var followed = all.FindAll(fit => ahead < dates.Count && fit.Date < dates[^ahead]);
        SpreadFit[] fits = [.. Thinning.Evenly(followed.Count > 0 ? followed : all, MostWindows).Reverse()];
        var caption =
            "Each chosen stock's spread, in standard deviations from its mean, with its mean-reversion time 1/δ. "
            + $"The shaded part is out of sample, and this fit traded at most {Curves.Periods(pair.Test, result.Options)} of it. "
            + "The stocks were picked for how the unshaded part looks, so judge them by the rest.";
        page.Card("Selected spreads", caption, () =>
            page.Choice("Window ending", fits.Select(fit => $"{fit.Date:O}"), w =>
            {
                var (fit, training) = (fits[w], fits[w].TrainingSpreads);
                var known = dates.Count(date => date <= fit.Date);
                var end = known + Math.Min(dates.Count - known, ahead);
                var path = training.Stack(fit.SpreadsOver(result.Returns.Between(fit.Date, dates[end - 1])));
                var rows = Thinning.Evenly([.. Enumerable.Range(0, path.RowCount)], MostSpreadPoints);
                var axis = page.Axis(rows.Select(row => dates[end - path.RowCount + row]));
                string[] shade = [$"{fit.Date:O}", $"{dates[end - 1]:O}"];
                page.Tiles(
                    fit.Tickers.Take(MostSpreads)
                        .Select(
                            (ticker, i) =>
                            {
                                var (mean, deviation) = (fit.Model.Theta[i], training.Column(i).StandardDeviation());
                                var series = new Series(
                                    ticker,
                                    Palette.Model,
                                    axis,
                                    [.. rows.Select(row => (path[row, i] - mean) / deviation)]
                                );
                                var time = Invariant(
                                    $"{result.Options.PeriodsPerYear / fit.Model.Delta[i]:0.0} {Curves.Period(result.Options)}s"
                                );
                                return (
                                    ticker,
                                    time,
                                    new Chart(ChartKind.Spread, Chart.Ratio, [series]) { Shade = shade }
                                );
                            }
                        )
                );
                if (fit.Tickers.Count > MostSpreads)
                {
                    page.Note($"These are the first {MostSpreads} of the window's {fit.Tickers.Count} stocks.");
                }
            })
        );
    }

    /// <summary>
    /// Holds each fit's first factor from the close after it until the next fit's, so that it never looks ahead.
    /// </summary>
    private static void FirstFactor(Page page, BacktestResult result, List<SpreadFit> fits)
    {
        var (table, benchmark) = (
            result.Returns.Between(fits[0].Date.AddDays(1), DateOnly.MaxValue),
            result.Options.Benchmark
        );
        var name = result.Options.Estimator is SpreadModelEstimator { Factors: Eigenportfolios }
            ? "First eigenportfolio"
            : "First factor";
        var returns = fits.SelectMany(
            (fit, i) =>
                fit
                    .Factors.Returns(
                        table.Between(fit.Date.AddDays(1), i + 1 < fits.Count ? fits[i + 1].Date : DateOnly.MaxValue)
                    )
                    .Column(0)
        );
        var points = Curves.MostPoints(result);
        var axis = page.Axis(Thinning.Evenly([fits[0].Date, .. table.Dates], points));
        Series Growth(string label, string color, IEnumerable<double> changes)
        {
            var wealth = 1.0;
            double[] path = [1, .. changes.Select(change => wealth *= change > -1 ? 1 + change : double.NaN)];
            return new(label, color, axis, Thinning.Evenly(path, points));
        }

        List<Series> series = [Growth(name, Palette.Model, returns)];
        if (benchmark is not null)
        {
            series.Add(Growth(benchmark, Palette.Benchmark, table.Dates.Select(date => table[date, benchmark] ?? 0)));
        }

        var caution = benchmark is null
            ? "No benchmark was named to check it against."
            : "A steady lead over the benchmark is no skill: suspect a table of survivors, or a tilt to small stocks.";
        page.Card(
            benchmark is null ? name : $"{name} against the benchmark",
            $"The model's proxy for the market, on a log scale, held out of sample with the weights of {fits.Count} of the fits. {caution}",
            () => page.Chart(new(ChartKind.Wealth, Chart.Multiple, series))
        );
    }

    private static void Passing(Page page, BacktestWindow[] windows)
    {
        windows = Thinning.Evenly(windows, 2000);
        var axis = page.Axis(windows.Select(window => window.Date));
        Series[] series =
        [
            new("Passed", Palette.Model, axis, [.. windows.Select(window => (double)window.PassedCount)]),
            new("Chosen", Palette.Benchmark, axis, [.. windows.Select(window => (double)window.Tickers.Count)]),
        ];
        page.Card(
            "Stocks passing in each window",
            "The stocks whose spreads passed the stationarity test, and those chosen from them. "
                + "Some pass by chance, so this is a screen and no proof of co-integration.",
            () => page.Chart(new(ChartKind.Lines, Chart.Count, series))
        );
    }
}

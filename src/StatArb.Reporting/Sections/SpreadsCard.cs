using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;
using StatArb.Core.Estimation;
using StatArb.Reporting.Pages;
using static System.FormattableString;

namespace StatArb.Reporting.Sections;

/// <summary>The chosen stocks' spreads in a few windows, in sample and for a while afterwards.</summary>
internal static class SpreadsCard
{
    private const int MostWindows = 8;
    private const int MostSpreads = 20;
    private const int MostPoints = 400;

    public static void Write(Page page, BacktestResult result, List<SpreadFit> fits, WindowPair pair)
    {
        // The menu opens on the latest window that has a full stretch out of sample.
        var dates = result.Returns.Dates;
        var rowsAhead = Math.Max(pair.Test, pair.Train / 3);
        var followed = fits.FindAll(fit => rowsAhead < dates.Count && fit.Date < dates[^rowsAhead]);
        var shown = Thinning.Evenly(followed.Count > 0 ? followed : fits, MostWindows);
        Array.Reverse(shown);

        var labels = shown.Select(fit => $"{fit.Date:O}");
        var traded = Curves.Periods(pair.Test, result.Options);
        page.Card(
            "Selected spreads",
            "Each chosen stock's spread, in standard deviations from its mean, with its fitted reversion time 1/δ. "
                + $"The shaded part is out of sample, and this fit traded at most {traded} of it. "
                + "The stocks were picked for how the unshaded part looks, so judge them by the rest: "
                + "the best of many random walks fit short times too.",
            () => page.Choice("Window ending", labels, w => Window(page, result, shown[w], rowsAhead))
        );
    }

    private static void Window(Page page, BacktestResult result, SpreadFit fit, int rowsAhead)
    {
        var dates = result.Returns.Dates;
        var knownRows = dates.Count(date => date <= fit.Date);
        var endRow = knownRows + Math.Min(dates.Count - knownRows, rowsAhead);
        var lastDate = dates[endRow - 1];

        var training = fit.TrainingSpreads;
        var spreads = training.Stack(fit.SpreadsOver(result.Returns.Between(fit.Date, lastDate)));
        var firstRow = endRow - spreads.RowCount;
        var rows = Thinning.Evenly([.. Enumerable.Range(0, spreads.RowCount)], MostPoints);
        var axis = page.Axis(rows.Select(row => dates[firstRow + row]));

        (string Name, string Remark, Chart Chart) Tile(string ticker, int stock)
        {
            var mean = fit.Model.Theta[stock];
            var deviation = training.Column(stock).StandardDeviation();
            var scores = Array.ConvertAll(rows, row => (spreads[row, stock] - mean) / deviation);
            var chart = new Chart(ChartKind.Spread, Chart.Ratio, [new(ticker, Palette.Model, axis, scores)])
            {
                Shade = [$"{fit.Date:O}", $"{lastDate:O}"],
            };
            var reversionTime = result.Options.PeriodsPerYear / fit.Model.Delta[stock];
            return (ticker, Invariant($"{reversionTime:0.0} {Curves.Period(result.Options)}s"), chart);
        }

        page.Tiles(fit.Tickers.Take(MostSpreads).Select(Tile));
        if (fit.Tickers.Count > MostSpreads)
        {
            page.Note($"These are the first {MostSpreads} of the window's {fit.Tickers.Count} stocks.");
        }
    }
}

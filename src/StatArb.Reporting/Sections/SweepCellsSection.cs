using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Reporting.Pages;
using static System.FormattableString;

namespace StatArb.Reporting.Sections;

/// <summary>A sweep cell by cell, and period by period.</summary>
internal static class SweepCellsSection
{
    private const int MostSlices = 60,
        MostRows = 10_000;
    private const char UnbreakableHyphen = '\u2011';

    public static void Write(Page page, SweepResult result)
    {
        page.Section("Do the settings matter?", () =>
        {
            page.Card(
                "Training length × trading length",
                "One colour scale serves all the maps of a statistic; a dash marks ruin, or a ratio without risk. "
                    + "A cell that beats its neighbours was probably lucky.",
                () =>
                    page.Choice("Statistic", Measure.All.Select(measure => measure.Name), m =>
                        HeatMaps(page, result, Measure.All[m])
                    )
            );
            page.Card(
                "The best cell",
                $"{ResultText.DeflatedKey} It does not count settings that were tried outside this sweep.",
                () => page.Table(ResultText.Spread(result))
            );
        });
        page.Section("Sub-periods", () =>
        {
            var medians = ResultText.Periods(result);
            string[] headings =
            [
                medians[0][0],
                .. result.Periods.Select(period => Label(period).Replace('-', UnbreakableHyphen)),
            ];
            SweepPeriod[] periods = [new(DateOnly.MinValue, DateOnly.MaxValue), .. result.Periods];
            page.Card(
                "Sharpe ratio by period",
                "The median across the cells not yet ruined. "
                    + "A short period's ratio is noisy: its standard error is about 1 over the square root of its years.",
                () => page.Table([headings, .. medians[2..]])
            );
            page.Card(
                "Every cell",
                "Over the whole span a cell with shorter training starts sooner, so the rows cover slightly different dates.",
                () =>
                    page.Choice("Strategy", result.Summaries.Select(summary => summary.Strategy), s =>
                        page.Choice("Period", result.Periods.Select(Label).Prepend("Whole span"), p =>
                            Cells(page, result, s, periods[p])
                        )
                    )
            );
        });
    }

    private static string Label(SweepPeriod period) => $"{period.First:O} to {period.Last:O}";

    private static void HeatMaps(Page page, SweepResult result, Measure measure)
    {
        double[] all =
        [
            .. result
                .Cells.SelectMany(cell => cell.Curves)
                .Select(curve => measure.Of(curve.Performance))
                .OfType<double>(),
        ];
        var slices = result.Cells.GroupBy(cell => cell.ToString().Split(", ", 2)[1]).ToArray();
        page.Choice("Settings", slices.Take(MostSlices).Select(slice => slice.Key), i => page.Tiles(
                result.Summaries.Select(
                    (summary, s) =>
                    {
                        var rows =
                            from cell in slices[i]
                            orderby cell.Options.Train, cell.Options.Test
                            group cell by cell.Options.Train into row
                            let values = row.Select(cell => measure.Of(cell.Curves[s].Performance) ?? double.NaN)
                            select new Series(
                                $"{row.Key}",
                                null,
                                page.Axis(row.Select(cell => $"{cell.Options.Test}")),
                                [.. values]
                            );
                        var period = Curves.Period(result.Cells[0].Options);
                        return (
                            summary.Strategy,
                            "",
                            new Chart(measure.Map, measure.Format, [.. rows])
                            {
                                XTitle = $"Trading window, {period}s",
                                YTitle = $"Training window, {period}s",
                                Range = all.Length == 0 ? [0, 1] : [all.Min(), all.Max()],
                            }
                        );
                    }
                )
            ));
        if (slices.Length > MostSlices)
        {
            page.Note($"The menu has the first {MostSlices} of {slices.Length} settings. sweep.csv has them all.");
        }
    }

    private static void Cells(Page page, SweepResult result, int strategy, SweepPeriod period)
    {
        var most = Math.Max(1, MostRows / (result.Summaries.Count * (result.Periods.Count + 1)));
        string[] Row(string label, WealthCurve curve) =>
            curve.PerformanceBetween(period.First, period.Last) is { IsRuined: false } part
                ? [label, .. Measure.All.Select(measure => measure.Text(measure.Of(part)))]
                : [label, curve.RuinDate <= period.Last ? "ruined" : "-", .. Measure.All.Skip(1).Select(_ => "-")];

        // A row is named by the settings that differ between cells.
        bool Varies<T>(Func<SweepCell, T> setting) => result.Cells.DistinctBy(setting).Skip(1).Any();
        var (gamma, factors, stocks) = (
            Varies(cell => cell.Options.Gamma),
            Varies(cell => cell.Factors),
            Varies(cell => cell.MaxStocks)
        );
        string Name(SweepCell cell) =>
            $"{cell.Options.Train}/{cell.Options.Test}"
            + (gamma ? Invariant($", γ {cell.Options.Gamma}") : "")
            + (factors ? $", {cell.Factors} factors" : "")
            + (stocks ? $", {cell.MaxStocks} stocks" : "");
        page.Table([
            ["Cell", .. Measure.All.Select(measure => measure.Name)],
            .. result.Benchmark is { } benchmark ? [Row(benchmark.Name, benchmark)] : Array.Empty<string[]>(),
            .. result.Cells.Take(most).Select(cell => Row(Name(cell), cell.Curves[strategy])),
        ]);
        if (result.Cells.Count > most)
        {
            page.Note($"These are the first {most} of {result.Cells.Count} cells. sweep.csv has them all.");
        }
    }
}

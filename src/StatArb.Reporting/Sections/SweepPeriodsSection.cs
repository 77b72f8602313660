using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>A sweep period by period.</summary>
internal static class SweepPeriodsSection
{
    private const int MostRows = 10_000;
    private const char UnbreakableHyphen = '\u2011';

    public static void Write(Page page, SweepResult result) => page.Section("Sub-periods", () =>
        {
            Medians(page, result);
            EveryCell(page, result);
        });

    private static void Medians(Page page, SweepResult result)
    {
        // The text table heads each period with two rows of dates, and this one with a single label.
        var medians = SweepText.Periods(result);
        var labels = result.Periods.Select(period => Label(period).Replace('-', UnbreakableHyphen));
        string[] headings = [medians[0][0], .. labels];
        page.Card(
            "Sharpe ratio by period",
            "The median across the cells, with those ruined by then ranked last. "
                + "A short period's ratio is noisy: its standard error is about 1 over the square root of its years.",
            () => page.Table([headings, .. medians[2..]])
        );
    }

    private static void EveryCell(Page page, SweepResult result)
    {
        SweepPeriod[] periods = [new(DateOnly.MinValue, DateOnly.MaxValue), .. result.Periods];
        string[] labels = ["Whole span", .. result.Periods.Select(Label)];
        void Tables(int strategy) => page.Choice("Period", labels, p => Table(page, result, strategy, periods[p]));

        page.Card(
            "Every cell",
            "Over the whole span a cell with shorter training starts sooner, "
                + "so the rows cover slightly different dates.",
            () => page.Choice("Strategy", result.Summaries.Select(summary => summary.Strategy), Tables)
        );
    }

    private static void Table(Page page, SweepResult result, int strategy, SweepPeriod period)
    {
        var rows = new List<string[]>();
        rows.Add(["Cell", .. Measure.All.Select(measure => measure.Name)]);
        if (result.Benchmark is { } benchmark)
        {
            rows.Add(Row(benchmark.Name, benchmark, period));
        }

        var tableCount = result.Summaries.Count * (result.Periods.Count + 1);
        var mostCells = Math.Max(1, MostRows / tableCount);
        var varying = CellSetting.Varying(result.Cells);
        foreach (var cell in result.Cells.Take(mostCells))
        {
            string[] name = [cell.Windows, .. CellSetting.Describe(cell, varying)];
            rows.Add(Row(string.Join(", ", name), cell.Curves[strategy], period));
        }

        page.Table(rows);
        if (result.Cells.Count > mostCells)
        {
            page.Note($"These are the first {mostCells} of {result.Cells.Count} cells. sweep.csv has them all.");
        }
    }

    private static string[] Row(string label, WealthCurve curve, SweepPeriod period)
    {
        if (curve.PerformanceBetween(period.First, period.Last) is { IsRuined: false } part)
        {
            return [label, .. Measure.All.Select(measure => measure.Text(measure.Of(part)))];
        }

        var reason = curve.RuinDate <= period.Last ? "ruined" : "-";
        return [label, reason, .. Enumerable.Repeat("-", Measure.All.Count - 1)];
    }

    private static string Label(SweepPeriod period) => $"{period.First:O} to {period.Last:O}";
}

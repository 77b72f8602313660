using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>A sweep's first screen.</summary>
internal static class SweepOverviewSection
{
    private const int MostCurves = 60;
    private const int MostPoints = 500;

    public static void Write(Page page, SweepResult result)
    {
        page.Lead(SweepText.Heading(result), Key(result.Cells[0]), result.Warnings);
        page.Columns(() =>
        {
            StatisticsCard(page, result);
            WealthCard(page, result);
        });
    }

    private static string Key(SweepCell cell)
    {
        var options = cell.Options;
        var windows = options.Ensemble is { } pairs
            ? $"the mean of {pairs.Count} window pairs"
            : $"fit on {Curves.Periods(options.Train, options)}, then trade the next {options.Test}";
        return $"A cell is one combination of settings, such as “{cell}”: {windows}.";
    }

    private static void StatisticsCard(Page page, SweepResult result)
    {
        string[] colors = [.. result.Summaries.Select((_, s) => Palette.Of(s)), Palette.Benchmark];
        page.Card(
            "Statistics",
            "The median across the cells, with ruined ones ranked last. "
                + "It is a fairer guide than the best cell, which could be picked only afterwards.",
            () => page.Table(Medians(result), colors)
        );
    }

    private static void WealthCard(Page page, SweepResult result)
    {
        var strategies = result.Summaries.Select(summary => summary.Strategy);
        var anyRuined = result.Summaries.Any(summary => summary.RuinedCount > 0);
        page.Card(
            "Wealth",
            "What 1 grew to in each cell, on a log scale. The cells share their prices, "
                + "so their spread shows the luck of the settings and not that of the market."
                + (anyRuined ? Curves.CrossKey : ""),
            () => page.Choice("Strategy", strategies, s => Wealth(page, result, s))
        );
    }

    private static string[][] Medians(SweepResult result)
    {
        List<WealthCurve[]> columns =
        [
            .. result.Summaries.Select((_, s) => result.Cells.Select(cell => cell.Curves[s]).ToArray()),
        ];
        if (result.Benchmark is { } benchmark)
        {
            columns.Add([benchmark]);
        }

        return
        [
            ["", .. columns.Select(curves => curves[0].Name)],
            .. Measure.All.Select(measure => (string[])[measure.Name, .. columns.Select(measure.Median)]),
            ["Worst Sharpe ratio", .. columns.Select(curves => $"{SharpeRanking.Of(curves).Worst}")],
            ["Best Sharpe ratio", .. columns.Select(curves => $"{SharpeRanking.Of(curves).Best}")],
            ["Ruined cells", .. columns.Select(curves => $"{curves.Count(curve => curve.RuinDate is not null)}")],
        ];
    }

    private static void Wealth(Page page, SweepResult result, int strategy)
    {
        var earliest = result.Cells.MinBy(cell => cell.Options.Train)!;
        var dates = Thinning.Evenly(earliest.Curves[0].Dates, MostPoints);
        SweepCell[] ranked = [.. result.Cells.OrderBy(cell => cell.Curves[strategy].Wealth[^1])];
        var median = ranked[(ranked.Length - 1) / 2];
        var color = Palette.Of(strategy);

        var series = new List<Series>();
        foreach (var cell in Thinning.Evenly(ranked, MostCurves).Where(cell => cell != median))
        {
            series.AddRange(Curves.Wealth(page, cell.Curves[strategy], dates, $"{cell}", color, SeriesStyle.Faint));
        }

        series.AddRange(Curves.Wealth(page, median.Curves[strategy], dates, $"Median final wealth: {median}", color));
        if (result.Benchmark is { } benchmark)
        {
            series.AddRange(Curves.Wealth(page, benchmark, dates, benchmark.Name, Palette.Benchmark));
        }

        page.Chart(new(ChartKind.Wealth, Chart.Multiple, series));
        if (ranked.Length > MostCurves)
        {
            page.Note(
                $"These are {MostCurves} of the {ranked.Length} cells, evenly spaced from the poorest to the richest."
            );
        }
    }
}

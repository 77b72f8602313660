using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>How much a sweep's results owe to the settings.</summary>
internal static class SweepCellsSection
{
    private const int MostSlices = 60;

    public static void Write(Page page, SweepResult result) => page.Section("Do the settings matter?", () =>
        {
            var statistics = Measure.All.Select(measure => measure.Name);
            if (result.Cells[0].Options.Ensemble is null)
            {
                page.Card(
                    "Training length × trading length",
                    "One colour scale serves all the maps of a statistic; a dash marks ruin, or a ratio without risk. "
                        + "A cell that beats its neighbours was probably lucky.",
                    () => page.Choice("Statistic", statistics, m => HeatMaps(page, result, Measure.All[m]))
                );
            }
            else
            {
                page.Card("Every cell", "Each is the whole ensemble, with other settings.", () =>
                    page.Choice("Statistic", statistics, m => Bars(page, result, Measure.All[m]))
                );
            }

            page.Card("The best cell", SweepText.DeflatedKey, () => page.Table(SweepText.Spread(result)));
        });

    private static void Bars(Page page, SweepResult result, Measure measure)
    {
        var varying = CellSetting.Varying(result.Cells);
        var axis = page.Axis(result.Cells.Select(cell => string.Join(", ", CellSetting.Describe(cell, varying))));
        Series Of(SweepSummary summary, int s) =>
            new(
                summary.Strategy,
                Palette.Of(s),
                axis,
                [.. result.Cells.Select(cell => measure.Of(cell.Curves[s].Performance) ?? double.NaN)]
            );

        page.Chart(new(ChartKind.Bars, measure.Format, [.. result.Summaries.Select(Of)]));
    }

    /// <summary>A map for each strategy and each slice: the cells that differ only in their windows.</summary>
    private static void HeatMaps(Page page, SweepResult result, Measure measure)
    {
        var range = Range(result, measure);
        var slices = result.Cells.GroupBy(cell => cell, CellSetting.SameButForWindows).ToArray();
        void Draw(int slice)
        {
            Chart Map(int strategy) => HeatMap(page, [.. slices[slice]], strategy, measure) with { Range = range };
            page.Tiles(result.Summaries.Select((summary, s) => (summary.Strategy, "", Map(s))));
        }

        var labels = slices.Select(slice => string.Join(", ", CellSetting.Describe(slice.Key, CellSetting.All)));
        page.Choice("Settings", labels.Take(MostSlices), Draw);
        if (slices.Length > MostSlices)
        {
            page.Note($"The menu has the first {MostSlices} of {slices.Length} settings. sweep.csv has them all.");
        }
    }

    /// <summary>The lowest and the highest value in the whole sweep.</summary>
    private static double[] Range(SweepResult result, Measure measure)
    {
        var values = measure.Across(result.Cells.SelectMany(cell => cell.Curves));
        return values.Length == 0 ? [0, 1] : [values.Min(), values.Max()];
    }

    private static Chart HeatMap(Page page, SweepCell[] cells, int strategy, Measure measure)
    {
        var rows = new List<Series>();
        foreach (var sameTraining in cells.GroupBy(cell => cell.Options.Train).OrderBy(group => group.Key))
        {
            var row = sameTraining.OrderBy(cell => cell.Options.Test).ToArray();
            var axis = page.Axis(row.Select(cell => $"{cell.Options.Test}"));
            var values = Array.ConvertAll(row, cell => measure.Of(cell.Curves[strategy].Performance) ?? double.NaN);
            rows.Add(new($"{sameTraining.Key}", null, axis, values));
        }

        var period = Curves.Period(cells[0].Options);
        return new(measure.Map, measure.Format, rows)
        {
            XTitle = $"Trading window, {period}s",
            YTitle = $"Training window, {period}s",
        };
    }
}

using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>When the money was made and lost.</summary>
internal static class ReturnsSection
{
    public static void Write(Page page, BacktestResult result) => page.Section("Returns", () =>
        {
            ByYear(page, result);
            page.Columns(() =>
            {
                Drawdown(page, result);
                VolatilityCard.Write(page, result);
            });
        });

    private static void ByYear(Page page, BacktestResult result)
    {
        var fullYear = 0.95 * result.Options.PeriodsPerYear;
        var years = result
            .Dates.Skip(1)
            .GroupBy(date => date.Year)
            .Select(dates => new Year(dates.Key, IsPart: dates.Count() < fullYear))
            .ToArray();
        Action[] views = [() => YearChart(page, result, years), () => YearTable(page, result, years)];
        page.Card(
            "Return by year",
            "The gain in each calendar year; a star marks part of one. "
                + "A profit that came from a few years says little about the next.",
            () => page.Choice("Show", ["Chart", "Table"], view => views[view]())
        );
    }

    private static void YearChart(Page page, BacktestResult result, Year[] years)
    {
        var axis = page.Axis(years.Select(year => year.Label));
        var bars = Curves.ByCurve(result, axis, curve => years.Select(year => year.Profit(curve) ?? double.NaN));
        page.Chart(new(ChartKind.Bars, Chart.Percent, bars));
    }

    private static void YearTable(Page page, BacktestResult result, Year[] years)
    {
        var curves = Curves.Of(result);
        var rows = new List<string[]>();
        rows.Add(["Year", .. curves.Select(one => one.Curve.Name)]);
        foreach (var year in years)
        {
            rows.Add([year.Label, .. curves.Select(one => TextTable.Percent(year.Profit(one.Curve)))]);
        }

        page.Table(rows, [.. curves.Select(one => one.Color)]);
    }

    private static void Drawdown(Page page, BacktestResult result)
    {
        var run = Thinning.RunLength(result.Dates.Count, Curves.MostPoints(result));
        var axis = page.Axis(result.Dates.Chunk(run).Select(dates => dates[^1]));
        var lines = Curves.ByCurve(result, axis, curve => FallsFromPeak(curve).Chunk(run).Select(Enumerable.Min));
        page.Card(
            "Drawdown",
            "The fall from the highest wealth so far. The deepest in a backtest is no limit on the next.",
            () => page.Chart(new(ChartKind.Lines, Chart.Percent, lines))
        );
    }

    private static IEnumerable<double> FallsFromPeak(WealthCurve curve)
    {
        var peak = 0.0;
        foreach (var wealth in curve.Wealth)
        {
            peak = Math.Max(peak, wealth);
            yield return (wealth / peak) - 1;
        }
    }

    /// <summary>A calendar year, of which the backtest may cover only a part.</summary>
    private sealed record Year(int Number, bool IsPart)
    {
        public string Label => IsPart ? $"{Number}*" : $"{Number}";

        public double? Profit(WealthCurve curve) =>
            curve.PerformanceBetween(new(Number, 1, 1), new(Number, 12, 31))?.Profit;
    }
}

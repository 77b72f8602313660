using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Reporting.Pages;
using static System.FormattableString;

namespace StatArb.Reporting.Sections;

/// <summary>What trading cost, how risk was forecast and limited, and how much capital the strategy can take.</summary>
internal static class DeskSection
{
    private const int RowsInVolatility = 63;
    private const int MostSectors = 16;

    public static void Write(Page page, BacktestResult result)
    {
        if (!DeskText.Applies(result.Options) && result.Options.Sectors is null)
        {
            return;
        }

        var lines = new DailyLines(page, result);
        page.SectionOfColumns("The desk", () =>
        {
            CostsByKind(page, result);
            Capacity(page, result);
            Volatility(page, result);
            Trust(page, result, lines);
            Limits(page, result);
            NetExposure(page, result, lines);
            Sectors(page, result, lines);
        });
    }

    private static void CostsByKind(Page page, BacktestResult result)
    {
        IEnumerable<double> Kinds(int strategy)
        {
            var costs = result.Strategies[strategy].AnnualCosts;
            return [costs.Proportional, costs.Impact, costs.Borrow, costs.Other];
        }

        var axis = page.Axis(["Proportional", "Market impact", "Borrow fees", "Other"]);
        var noImpact = result.Options.TradedValue is null ? " There were no traded values, so impact is left out." : "";
        page.Card("Costs by kind", $"The mean cost of a year, as a share of wealth.{noImpact}", () =>
            page.Chart(new(ChartKind.Bars, Chart.Percent, Curves.ByStrategy(result, axis, Kinds)))
        );
    }

    private static void Capacity(Page page, BacktestResult result)
    {
        var points = result.Capacity(null, page.Cancellation).ToLookup(point => point.Strategy);
        if (points.Count == 0)
        {
            return;
        }

        IEnumerable<double> Ratios(int strategy) =>
            points[result.Strategies[strategy].Name].Select(point => point.Performance.Sharpe ?? double.NaN);

        var axis = page.Axis(points.First().Select(point => Money(point.Capital)));
        page.Card(
            "Capacity",
            "The Sharpe ratio after all costs, with the same targets traded on other amounts of capital. "
                + "Impact follows a square-root rule whose strength is assumed, not measured. Ruin has no bar.",
            () =>
                page.Chart(
                    new(ChartKind.Bars, Chart.Ratio, Curves.ByStrategy(result, axis, Ratios)) { XTitle = "Capital" }
                )
        );
    }

    private static string Money(double amount) =>
        amount switch
        {
            >= 1e9 => Invariant($"{amount / 1e9:0.##} billion"),
            >= 1e6 => Invariant($"{amount / 1e6:0.##} million"),
            _ => Invariant($"{amount / 1e3:0.#####} thousand"),
        };

    private static void Volatility(Page page, BacktestResult result)
    {
        if (!result.Options.NeedsRisk)
        {
            return;
        }

        void Draw(int strategy)
        {
            var runs = result.Strategies[strategy].Days.Chunk(RowsInVolatility).ToList();
            var axis = page.Axis(runs.Select(run => run[^1].Date));
            double Realized(BacktestDay[] run) =>
                Math.Sqrt(
                    result.Options.PeriodsPerYear
                        * run.Average(day => Math.Pow(day.Return + day.Cost - day.Interest, 2))
                );

            Series[] series =
            [
                new("forecast", Palette.Benchmark, axis, [.. runs.Select(Forecast)]),
                new("realized", Palette.Of(strategy), axis, [.. runs.Select(Realized)]),
            ];
            page.Chart(new(ChartKind.Lines, Chart.Percent, series));
        }

        page.Card(
            "Forecast and realized volatility",
            $"Annual, before costs, over runs of {Curves.Periods(RowsInVolatility, result.Options)}. "
                + "The optimizer seeks "
                + "out what the risk model thinks is safe, so expect the forecast to be too low.",
            () => page.Choice("Strategy", result.Strategies.Select(strategy => strategy.Name), Draw)
        );
    }

    private static double Forecast(BacktestDay[] run) =>
        Math.Sqrt(run.Average(day => day.ForecastVolatility * day.ForecastVolatility) ?? double.NaN);

    private static void Trust(Page page, BacktestResult result, DailyLines lines)
    {
        if (result.Options.HasSizedParts)
        {
            page.Card(
                "Trust",
                "What the broad strategy's directions have earned so far, over their forecast variance. It sets the "
                    + $"strategy's size, and falls towards 0 where there is no edge.{lines.EachPointIs("mean")}",
                () =>
                    lines.Draw(
                        s => result.Strategies[s].Days.Select(day => day.Trust ?? double.NaN),
                        Enumerable.Average,
                        Chart.Multiple
                    )
            );
        }
    }

    private static void Limits(Page page, BacktestResult result)
    {
        string[] limits = [.. result.Strategies.SelectMany(strategy => strategy.BindingShares.Keys).Distinct()];
        string[] Row(string limit) =>
            [
                limit,
                .. result.Strategies.Select(strategy =>
                    TextTable.Percent(strategy.BindingShares.GetValueOrDefault(limit))
                ),
            ];

        page.Card("Limits that bind", "The share of the closes at which each limit shaped the trade.", () =>
        {
            if (limits.Length == 0)
            {
                page.Note("No limit was ever reached.");
                return;
            }

            page.Table([
                ["Limit", .. result.Strategies.Select(strategy => strategy.Name)],
                .. limits.Select(Row),
            ]);
        });
    }

    private static void NetExposure(Page page, BacktestResult result, DailyLines lines) =>
        page.Card(
            "Net exposure",
            $"Longs less shorts, as a multiple of wealth.{lines.EachPointIs("most extreme")}",
            () => lines.Draw(s => result.Strategies[s].Days.Select(day => Rounded(day.NetExposure)), MostExtreme)
        );

    private static void Sectors(Page page, BacktestResult result, DailyLines lines)
    {
        if (result.Options.Sectors is null)
        {
            return;
        }

        var exposures = result
            .Strategies.Select(strategy => strategy.Days.Select(day => day.SectorExposure).ToList())
            .ToList();
        var sizes = exposures
            .SelectMany(days => days)
            .SelectMany(day => day)
            .AggregateBy(pair => pair.Key, 0.0, (sum, pair) => sum + Math.Abs(pair.Value));
        string[] sectors = [.. sizes.OrderByDescending(pair => pair.Value).Take(MostSectors).Select(pair => pair.Key)];
        void Draw(int sector) =>
            lines.Draw(s => exposures[s].Select(day => Rounded(day.GetValueOrDefault(sectors[sector]))), MostExtreme);

        page.Card(
            "Sector exposure",
            $"A sector's longs less its shorts, for up to {MostSectors} sectors, "
                + $"largest first.{lines.EachPointIs("most extreme")}",
            () => page.Choice("Sector", sectors, Draw)
        );
    }

    /// <summary>Leaves a neutral book at exactly 0, where its axis would otherwise magnify the last bit.</summary>
    private static double Rounded(double exposure) => Math.Round(exposure, 8);

    private static double MostExtreme(double[] values) => values.MaxBy(Math.Abs);
}

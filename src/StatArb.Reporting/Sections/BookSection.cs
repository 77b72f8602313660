using StatArb.Core.Backtesting;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>What was held and traded, and which tickers paid.</summary>
internal static class BookSection
{
    private const int MostPoints = 260,
        MostFactors = 10,
        Contributors = 7;

    public static void Write(Page page, BacktestResult result) => page.Section("The book", () => page.Columns(() =>
            {
                var (options, run) = (result.Options, Thinning.RunLength(result.Dates.Count - 1, MostPoints));
                var axis = page.Axis(result.Dates.Skip(1).Chunk(run).Select(dates => dates[^1]));
                string Each(string point) =>
                    run == 1 ? "" : $" Each point is the {point} of {Curves.Periods(run, options)}.";
                void Lines(Func<int, IEnumerable<double>> daily, Func<double[], double> point) =>
                    page.Chart(
                        new(
                            ChartKind.Lines,
                            Chart.Ratio,
                            Curves.ByStrategy(result, axis, s => daily(s).Chunk(run).Select(point))
                        )
                    );

                page.Card(
                    "Leverage",
                    $"Longs plus shorts, as a multiple of wealth.{Each("highest")} The backtest makes no margin call; a broker would.",
                    () => Lines(s => result.Strategies[s].Days.Select(day => day.Leverage), Enumerable.Max)
                );
                page.Card(
                    "Turnover",
                    $"Purchases plus sales in a {Curves.Period(options)}, as a multiple of wealth.{Each("mean")} "
                        + "The backtest assumes that all of it is filled at the close.",
                    () => Lines(s => result.Strategies[s].Days.Select(day => day.Turnover), Enumerable.Average)
                );

                var exposures = result
                    .Strategies.Select(strategy => strategy.Days.Select(day => day.FactorExposure).ToArray())
                    .ToArray();
                var factors = Math.Min(MostFactors, exposures.Max(days => days.Max(day => day.Count)));
                var caption =
                    $"The book's beta to a factor, by the latest fit{(options.Ensemble is null ? "" : " of the first member")}."
                    + $"{Each("most extreme")} A fitted beta of 0 need not be 0 out of sample, and factors differ in scale.";
                page.Card("Factor exposure", caption, () =>
                {
                    if (factors == 0)
                    {
                        page.Note("No window fitted any factors.");
                        return;
                    }

                    // Rounding leaves a neutral book at exactly 0, where its axis would otherwise magnify the last bit.
                    page.Choice("Factor", Enumerable.Range(1, factors).Select(k => $"{k}"), k =>
                        Lines(
                            s => exposures[s].Select(day => k < day.Count ? Math.Round(day[k], 9) : double.NaN),
                            values => values.MaxBy(Math.Abs)
                        )
                    );
                });

                page.Card(
                    "Largest contributors",
                    "The best and the worst tickers before costs, in multiples of the initial wealth. "
                        + "Years in which wealth was high count for more.",
                    () =>
                        page.Choice("Strategy", result.Strategies.Select(strategy => strategy.Name), s =>
                            Ranking(page, result.Strategies[s])
                        )
                );
            }));

    private static void Ranking(Page page, StrategyResult strategy)
    {
        var ranked = strategy
            .ProfitByTicker.OrderByDescending(pair => pair.Value)
            .ThenBy(pair => pair.Key, StringComparer.Ordinal)
            .ToArray();
        if (ranked.Length == 0)
        {
            page.Note("No ticker earned or lost anything.");
            return;
        }

        ranked = [.. ranked.Take(Contributors).Union(ranked.TakeLast(Contributors))];
        var series = new Series(
            strategy.Name,
            null,
            page.Axis(ranked.Select(pair => pair.Key)),
            [.. ranked.Select(pair => pair.Value)]
        );
        page.Chart(new(ChartKind.Ranking, Chart.Multiple, [series]));
    }
}

using StatArb.Core.Backtesting;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>What was held and traded, and which tickers paid.</summary>
internal static class BookSection
{
    private const int MostFactors = 10;
    private const int Contributors = 7;

    public static void Write(Page page, BacktestResult result) => page.SectionOfColumns("The book", () =>
        {
            var lines = new DailyLines(page, result);
            Leverage(page, result, lines);
            Turnover(page, result, lines);
            FactorExposure(page, result, lines);
            LargestContributors(page, result);
        });

    private static void Leverage(Page page, BacktestResult result, DailyLines lines) =>
        page.Card(
            "Leverage",
            $"Longs plus shorts, as a multiple of wealth.{lines.EachPointIs("highest")} "
                + "The backtest makes no margin call; a broker would.",
            () => lines.Draw(s => result.Strategies[s].Days.Select(day => day.Leverage), Enumerable.Max)
        );

    private static void Turnover(Page page, BacktestResult result, DailyLines lines) =>
        page.Card(
            "Turnover",
            $"Purchases plus sales in a {Curves.Period(result.Options)}, as a multiple of wealth."
                + $"{lines.EachPointIs("mean")} The backtest assumes that all of it is filled at the close.",
            () => lines.Draw(s => result.Strategies[s].Days.Select(day => day.Turnover), Enumerable.Average)
        );

    private static void FactorExposure(Page page, BacktestResult result, DailyLines lines)
    {
        result.ComputeExposures(page.Cancellation);
        var exposures = result
            .Strategies.Select(strategy => strategy.Days.Select(day => day.FactorExposure).ToArray())
            .ToArray();
        var factorCount = Math.Min(MostFactors, exposures.Max(days => days.Max(day => day.Count)));

        // Rounding leaves a neutral book at exactly 0, where its axis would otherwise magnify the last bit.
        IEnumerable<double> Betas(int strategy, int factor) =>
            exposures[strategy].Select(day => factor < day.Count ? Math.Round(day[factor], 9) : double.NaN);
        void Draw(int factor) => lines.Draw(strategy => Betas(strategy, factor), betas => betas.MaxBy(Math.Abs));

        var whose = result.Options.Cells.Count == 1 ? "" : " of the first member";
        var caption =
            $"The book's beta to a factor, by the latest fit{whose}.{lines.EachPointIs("most extreme")} "
            + "A fitted beta of 0 need not be 0 out of sample, and factors differ in scale.";
        page.Card("Factor exposure", caption, () =>
        {
            if (factorCount == 0)
            {
                page.Note("No window fitted any factors.");
                return;
            }

            page.Choice("Factor", Enumerable.Range(1, factorCount).Select(number => $"{number}"), Draw);
        });
    }

    private static void LargestContributors(Page page, BacktestResult result)
    {
        var names = result.Strategies.Select(strategy => strategy.Name);
        page.Card(
            "Largest contributors",
            "The best and the worst tickers before costs, in multiples of the initial wealth. "
                + "Years in which wealth was high count for more.",
            () => page.Choice("Strategy", names, s => Ranking(page, result.Strategies[s]))
        );
    }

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

        var shown = ranked.Take(Contributors).Union(ranked.TakeLast(Contributors)).ToArray();
        var axis = page.Axis(shown.Select(pair => pair.Key));
        var series = new Series(strategy.Name, null, axis, [.. shown.Select(pair => pair.Value)]);
        page.Chart(new(ChartKind.Ranking, Chart.Multiple, [series]));
    }
}

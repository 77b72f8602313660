using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Checks;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>A check's verdict and its evidence.</summary>
internal static class CheckSection
{
    private const int MostDots = 500;
    private const string Ink = "#1c2430";

    public static void Write(Page page, CheckResult result) => page.Section("Is it real?", () =>
        {
            page.Card(
                "Verdict",
                "A strategy passes if its interval lies above 0, its placebo p-value is at most 0.05, "
                    + "and it beats cash at every phase of the refit schedule.",
                () => page.List(result.Verdict)
            );
            page.Columns(() =>
            {
                Luck(page, result);
                Dots(page, result);
            });
            Sources(page, result);
        });

    private static void Luck(Page page, CheckResult result) =>
        page.Card(
            "Could it be luck?",
            "The interval is from a block bootstrap. A phase moves the days of refitting, and nothing else. "
                + "A shuffle is the whole backtest on the same days in a random order, in which nothing reverts. "
                + "It pays the same costs, so to beat the shuffles is not yet to make money.",
            () => page.Table(CheckText.Luck(result), Colors(result))
        );

    private static void Dots(Page page, CheckResult result)
    {
        var strategies = result.Strategies;
        Series Runs(string name, string color, Func<StrategyCheck, IEnumerable<Performance>> runs)
        {
            var names = strategies.SelectMany(strategy => runs(strategy).Take(MostDots).Select(_ => strategy.Name));
            var shown = strategies.SelectMany(strategy => runs(strategy).Take(MostDots));
            return new(name, color, page.Axis(names), [.. shown.Select(run => run.Sharpe ?? double.NaN)]);
        }

        var own = Runs("The backtest, with its 95% interval", Ink, strategy => [strategy.Performance]) with
        {
            Error = [.. strategies.Select(one => (one.Interval?.High - one.Performance.Sharpe) ?? double.NaN)],
            ErrorBelow = [.. strategies.Select(one => (one.Performance.Sharpe - one.Interval?.Low) ?? double.NaN)],
        };
        var phases = Runs("Phases", Palette.Model, strategy => strategy.Phases);
        var shuffles = Runs("Shuffles", Palette.Benchmark, strategy => strategy.Placebos);
        var omitted = result.Options.Shuffles > MostDots ? $" These are the first {MostDots} shuffles." : "";
        page.Card(
            "Beside chance",
            "Each dot is one backtest, and ruin has none. "
                + $"A real edge stands clear of the shuffles at every phase.{omitted}",
            () => page.Chart(new(ChartKind.Dots, Chart.Ratio, [own, phases, shuffles]) { XTitle = "Sharpe ratio" })
        );
    }

    private static void Sources(Page page, CheckResult result)
    {
        string[] best =
        [
            "Best 5 stocks",
            .. result.Strategies.Select(strategy => string.Join(' ', strategy.BestStocks)),
        ];
        page.Card(
            "Where the profit came from",
            "The span in four equal parts, and the shares of the summed returns. "
                + "A share above 100% means that the rest lost money.",
            () => page.Table([.. CheckText.Sources(result), best], Colors(result))
        );
    }

    private static string[] Colors(CheckResult result) => [.. result.Strategies.Select((_, s) => Palette.Of(s))];
}

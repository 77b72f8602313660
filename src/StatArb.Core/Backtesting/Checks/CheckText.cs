using StatArb.Core.Backtesting.Output;
using static System.FormattableString;
using static StatArb.Core.Backtesting.Output.TextTable;

namespace StatArb.Core.Backtesting.Checks;

/// <summary>A check as text. The HTML report shows the same tables.</summary>
internal static class CheckText
{
    public static string Of(CheckResult result)
    {
        string[][] rows = [.. Luck(result), .. Frictions(result)[1..], .. Sources(result)[1..]];
        var verdict = ResultText.Lines(result.Verdict);
        return ResultText.Page([Heading(result), ResultText.ByStrategy(rows), verdict], result.Backtest.Warnings);
    }

    private static string Heading(CheckResult result) =>
        ResultText.Heading(result.Backtest)
        + Invariant($" Phases: {result.Strategies[0].Phases.Count}, shuffles: {result.Options.Shuffles}, ")
        + Invariant($"seed: {result.Options.Seed}.");

    /// <summary>The three tests. Like the other tables, it starts with a row of names.</summary>
    public static string[][] Luck(CheckResult result) =>
        [
            Row(result, "", strategy => strategy.Name),
            Row(result, "Sharpe ratio", strategy => Sharpe(strategy.Performance)),
            Row(result, "  95% interval from", strategy => Number(strategy.Interval?.Low)),
            Row(result, "  to", strategy => Number(strategy.Interval?.High)),
            Row(result, "  worst phase", strategy => $"{Rank(strategy.Phases).Worst}"),
            Row(result, "  median phase", strategy => $"{Rank(strategy.Phases).Median}"),
            Row(result, "  best phase", strategy => $"{Rank(strategy.Phases).Best}"),
            Row(result, "  median shuffle", strategy => $"{Rank(strategy.Placebos).Median}"),
            Row(result, "  best shuffle", strategy => $"{Rank(strategy.Placebos).Best}"),
            Row(result, "Placebo p-value", strategy => Number(strategy.PlaceboP, "0.00###")),
        ];

    /// <summary>When the profit was made, and on what.</summary>
    public static string[][] Sources(CheckResult result)
    {
        string[] Part(SweepPeriod part, int i) =>
            Row(result, $"Sharpe from {part.First:O}", strategy => Number(strategy.PartSharpes[i]));

        return
        [
            Row(result, "", strategy => strategy.Name),
            .. result.Parts.Select(Part),
            Row(result, "Best 5 stocks' share", strategy => Number(strategy.BestStocksShare, "0%")),
            Row(result, "Best 10 days' share", strategy => Number(strategy.BestDaysShare, "0%")),
        ];
    }

    private static string[][] Frictions(CheckResult result)
    {
        string[] AtCost(double cost, int i) =>
            Row(result, Invariant($"Sharpe at {cost} bp"), strategy => Sharpe(strategy.AtCosts[i].Performance));

        return
        [
            Row(result, "", strategy => strategy.Name),
            .. CheckRuns.BasisPoints.Select(AtCost),
            Row(result, "Sharpe a close later", strategy => Sharpe(strategy.Delayed)),
            Row(result, "Break-even cost", strategy => ResultText.BreakEven(result.Backtest[strategy.Name])),
        ];
    }

    private static string[] Row(CheckResult result, string label, Func<StrategyCheck, string> cell) =>
        [label, .. result.Strategies.Select(cell)];

    private static string Sharpe(Performance performance) => RankedSharpe.Of(performance).ToString();

    private static SharpeRanking Rank(IEnumerable<Performance> runs) => new(runs.Select(RankedSharpe.Of));
}

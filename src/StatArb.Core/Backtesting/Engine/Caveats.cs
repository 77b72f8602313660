using StatArb.Core.Data;
using static System.FormattableString;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>The warnings that go with a result.</summary>
internal static class Caveats
{
    // Portfolio margin allows a gross leverage of about 6.7. These are well beyond it.
    public const double HighMeanLeverage = 10,
        HighPeakLeverage = 25;

    public static IEnumerable<string> OfTable(ReturnTable returns, BacktestOptions options)
    {
        // A folder can have an unadjusted note for each file, so each kind has its own allowance.
        foreach (
            var kind in (DataFindingKind[])
                [DataFindingKind.Simulated, DataFindingKind.LookAhead, DataFindingKind.Unadjusted]
        )
        {
            foreach (
                var message in returns
                    .Notes.Where(note => note.Kind == kind)
                    .Select(note => note.Message)
                    .Distinct()
                    .Take(5)
            )
            {
                yield return message;
            }
        }

        var rows = returns.Dates.Count;
        var rowsPerYear =
            rows < 2
                ? options.PeriodsPerYear
                : 365.25 * (rows - 1) / (returns.Dates[^1].DayNumber - returns.Dates[0].DayNumber);
        if (rows >= 20 && rowsPerYear / options.PeriodsPerYear is < 0.75 or > 1.33)
        {
            yield return Invariant(
                $"The table has about {rowsPerYear:0} rows a year, but the periods per year are set to {options.PeriodsPerYear}, so annual figures are off."
            );
        }
    }

    public static IEnumerable<string> OfData(ReturnTable returns, BacktestOptions options) =>
        [.. OfTable(returns, options), .. OfBenchmark(returns, options), .. OfCosts(returns, options.Costs)];

    public static IEnumerable<string> OfStrategies(IReadOnlyList<StrategyResult> strategies)
    {
        foreach (var strategy in strategies)
        {
            if (strategy.Curve.RuinDate is { } date)
            {
                yield return $"{strategy.Name} was ruined on {date:O}. Its statistics cover only the days until then.";
            }

            if (strategy.MeanLeverage > HighMeanLeverage || strategy.PeakLeverage > HighPeakLeverage)
            {
                yield return Invariant(
                    $"{strategy.Name} has a gross leverage of {strategy.MeanLeverage:0.#} on average and {strategy.PeakLeverage:0.#} at most, beyond what a broker lends. Lower gamma or cap the leverage."
                );
            }

            if (strategy.InvestedShare < 0.5)
            {
                var reason = strategy.Events.LastOrDefault(happening => happening.Kind == BacktestEventKind.Cash);
                yield return Invariant(
                        $"{strategy.Name} held only cash on {1 - strategy.InvestedShare:0%} of the days. {reason}"
                    )
                    .TrimEnd();
            }
        }

        foreach (var warning in OfEvents(strategies.SelectMany(strategy => strategy.Events)))
        {
            yield return warning;
        }
    }

    public static IEnumerable<string> OfCells(IReadOnlyList<SweepCell> cells, IEnumerable<SweepSummary> summaries)
    {
        foreach (var summary in summaries.Where(summary => summary.RuinedCount > 0))
        {
            yield return $"{summary.Strategy} was ruined in {summary.RuinedCount} of the {cells.Count} cells, which its Sharpe ratios leave out.";
        }

        if (cells.Count(cell => cell.MeanLeverage > HighMeanLeverage) is var levered and > 0)
        {
            yield return Invariant(
                $"In {levered} of the {cells.Count} cells a strategy's gross leverage averages over {HighMeanLeverage}, beyond what a broker lends."
            );
        }
    }

    public static IEnumerable<string> OfEvents(IEnumerable<BacktestEvent> events)
    {
        var byKind = events.ToLookup(happening => happening.Kind);
        string List(BacktestEventKind kind)
        {
            var all = byKind[kind]
                .Select(one => $"{one.Date:O} {one.Ticker}")
                .Distinct()
                .Order(StringComparer.Ordinal)
                .ToList();
            return all.Count > 5 ? $"{string.Join(", ", all[..5])} and {all.Count - 5} more" : string.Join(", ", all);
        }

        if (byKind.Contains(BacktestEventKind.SuspectJump))
        {
            yield return $"Stocks were held through jumps that look like unadjusted splits or wrong prices: {List(BacktestEventKind.SuspectJump)}.";
        }

        if (byKind.Contains(BacktestEventKind.ForcedClose))
        {
            yield return $"Stocks whose prices stopped were closed at their last value, which ignores any loss on delisting or reopening: {List(BacktestEventKind.ForcedClose)}.";
        }
    }

    private static IEnumerable<string> OfCosts(ReturnTable returns, ICostModel costs)
    {
        if (
            Costs.Tickers(costs).Where(ticker => returns.Index.Find(ticker) < 0).Order(StringComparer.Ordinal).ToList()
            is [var first, ..] unknown
        )
        {
            yield return $"The costs name {unknown.Count} tickers that are not in the table, such as '{first}'. Names must match in case too.";
        }
    }

    private static IEnumerable<string> OfBenchmark(ReturnTable returns, BacktestOptions options)
    {
        if (
            options.Benchmark is { } ticker
            && returns.Index.Find(ticker) is var column and >= 0
            && (
                !returns.Coverage.IsListed(column, options.WarmUp)
                || returns.Coverage.LongestGap(column, returns.Dates.Count) > Coverage.MaxGap
            )
        )
        {
            yield return $"The benchmark {ticker} lacks prices for part of the span. There its curve is cash, and the first factor gives the market's drift.";
        }
    }
}

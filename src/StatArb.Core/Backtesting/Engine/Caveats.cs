using StatArb.Core.Data;
using StatArb.Core.Data.Quality;
using static System.FormattableString;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>The warnings that go with a result.</summary>
internal static class Caveats
{
    // Portfolio margin allows a gross leverage of about 6.7. These are well beyond it.
    public const double HighMeanLeverage = 10;
    public const double HighPeakLeverage = 25;

    private const int MostListed = 5;
    private const int FewStocks = 10;

    private static readonly DataFindingKind[] NotesToRepeat =
    [
        DataFindingKind.Simulated,
        DataFindingKind.LookAhead,
        DataFindingKind.Unadjusted,
        DataFindingKind.UncertainDates,
    ];

    /// <summary>What to do about ruin or extreme leverage.</summary>
    public static string Remedy(BacktestOptions options) =>
        options.TradesTargets
            ? "Try --desk (BacktestOptions.Desk), or cap the book with --max-position and --max-leverage."
            : "Even with --desk or the optimizer, set --max-leverage and a tighter --max-position.";

    /// <summary>The first few of some items, and how many more there are.</summary>
    public static string List(IEnumerable<string> items)
    {
        List<string> all = [.. items.Distinct().Order(StringComparer.Ordinal)];
        var first = string.Join(", ", all.Take(MostListed));
        return all.Count > MostListed ? $"{first} and {all.Count - MostListed} more" : first;
    }

    public static IEnumerable<string> OfTable(ReturnTable returns, BacktestOptions options)
    {
        // A folder can have an unadjusted note for each file, so each kind has its own allowance.
        foreach (var kind in NotesToRepeat)
        {
            var messages = returns.Notes.Where(note => note.Kind == kind).Select(note => note.Message);
            foreach (var message in messages.Distinct().Take(MostListed))
            {
                yield return message;
            }
        }

        var rows = returns.Dates.Count;
        if (rows < 20)
        {
            yield break;
        }

        var rowsPerYear = 365.25 * (rows - 1) / (returns.Dates[^1].DayNumber - returns.Dates[0].DayNumber);
        if (rowsPerYear / options.PeriodsPerYear is < 0.75 or > 1.33)
        {
            yield return Invariant($"The table has about {rowsPerYear:0} rows a year, ")
                + Invariant(
                    $"but the periods per year are set to {options.PeriodsPerYear}, so annual figures are off."
                );
        }
    }

    public static IEnumerable<string> OfData(ReturnTable returns, BacktestOptions options) =>
        [
            .. OfTable(returns, options),
            .. OfLeadsAndLags(returns),
            .. OfBenchmark(returns, options),
            .. InputCaveats.Of(returns, options),
        ];

    /// <summary>A few tickers may be enough to fit the factor model, and still not what it is for.</summary>
    public static IEnumerable<string> OfFewStocks(BacktestResult result)
    {
        var stocks = result.Returns.Tickers.Count(ticker => ticker != result.Options.Benchmark);
        var buildsFactorsFromStocks = result.Options.Estimator.Inputs.Count == 0;
        if (stocks <= FewStocks && buildsFactorsFromStocks && result.Windows.Any(window => window.WasFitted))
        {
            yield return $"The factor model is meant for many stocks. With {stocks}, each is a large part of its own "
                + "factors, and the unconstrained portfolios may hold it without a hedge. "
                + "To trade a few tickers against each other, use --basket A,B or --pairs N (BasketStrategy).";
        }
    }

    public static IEnumerable<string> OfStrategies(IReadOnlyList<StrategyResult> strategies, BacktestOptions options) =>
        [
            .. strategies.SelectMany(strategy => OfStrategy(strategy, options)),
            .. OfEvents(strategies.SelectMany(strategy => strategy.Events)),
        ];

    public static IEnumerable<string> OfCells(IReadOnlyList<SweepCell> cells, IEnumerable<SweepSummary> summaries)
    {
        var remedy = Remedy(cells[0].Options);
        foreach (var summary in summaries.Where(summary => summary.RuinedCount > 0))
        {
            yield return $"{summary.Strategy} was ruined in {summary.RuinedCount} of the {cells.Count} cells, "
                + $"which rank last. {remedy}";
        }

        var levered = cells.Count(cell => cell.MeanLeverage > HighMeanLeverage);
        if (levered > 0)
        {
            yield return $"In {levered} of the {cells.Count} cells a strategy's gross leverage averages over "
                + Invariant($"{HighMeanLeverage}, beyond what a broker lends. {remedy}");
        }
    }

    public static IEnumerable<string> OfEvents(IEnumerable<BacktestEvent> events)
    {
        var byKind = events.ToLookup(happening => happening.Kind);
        string Places(BacktestEventKind kind) => List(byKind[kind].Select(one => $"{one.Date:O} {one.Ticker}"));
        string Closes(BacktestEventKind kind) =>
            $"at {byKind[kind].DistinctBy(one => one.Date).Count()} of the closes. The first: {byKind[kind].First()}";

        if (byKind.Contains(BacktestEventKind.SuspectJump))
        {
            yield return "Stocks were held through jumps that may be real, or wrong prices or unadjusted splits: "
                + $"{Places(BacktestEventKind.SuspectJump)}.";
        }

        if (byKind.Contains(BacktestEventKind.ForcedClose))
        {
            yield return "Stocks whose prices stopped were closed at their last value, which ignores any loss on "
                + $"delisting or reopening: {Places(BacktestEventKind.ForcedClose)}.";
        }

        if (byKind.Contains(BacktestEventKind.LimitBreach))
        {
            yield return $"The limits could not all hold {Closes(BacktestEventKind.LimitBreach)}";
        }

        if (byKind.Contains(BacktestEventKind.TargetDropped))
        {
            yield return $"Much of the target was not traded {Closes(BacktestEventKind.TargetDropped)}";
        }

        if (byKind.Contains(BacktestEventKind.OptimizerFallback))
        {
            yield return $"The optimizer fell back on a safe answer {Closes(BacktestEventKind.OptimizerFallback)}";
        }
    }

    private static IEnumerable<string> OfStrategy(StrategyResult strategy, BacktestOptions options)
    {
        var name = strategy.Name;
        if (strategy.Curve.RuinDate is { } date)
        {
            yield return $"{name} was ruined on {date:O}. Its statistics cover only the days until then. "
                + $"{Remedy(options)}";
        }

        if (strategy.MeanLeverage > HighMeanLeverage || strategy.PeakLeverage > HighPeakLeverage)
        {
            yield return Invariant($"{name} has a gross leverage of {strategy.MeanLeverage:0.#} on average and ")
                + Invariant($"{strategy.PeakLeverage:0.#} at most, beyond what a broker lends. {Remedy(options)}");
        }

        if (strategy.ForecastVolatility is > 0 and { } forecast && strategy.Performance.Volatility > 1.5 * forecast)
        {
            var ratio = strategy.Performance.Volatility / forecast;
            yield return Invariant($"{name} was {ratio:0.0} times as volatile as the risk model forecast. ")
                + "Size it by what was realized.";
        }

        if (strategy.InvestedShare < 0.5)
        {
            var reason = strategy.Events.LastOrDefault(happening => happening.Kind == BacktestEventKind.Cash);
            var idle = 1 - strategy.InvestedShare;
            yield return Invariant($"{name} held only cash on {idle:0%} of the days. {reason}").TrimEnd();
        }
    }

    private static IEnumerable<string> OfLeadsAndLags(ReturnTable returns)
    {
        var findings = LeadLag.Find(returns).ToList();
        if (findings.Count > 0)
        {
            var others = List(findings.Skip(1).Select(finding => finding.Ticker!));
            yield return findings.Count == 1 ? findings[0].Message : $"{findings[0]} Also a day off: {others}.";
        }
    }

    private static IEnumerable<string> OfBenchmark(ReturnTable returns, BacktestOptions options)
    {
        if (options.Benchmark is not { } ticker)
        {
            yield break;
        }

        var column = returns.Index.Find(ticker);
        var listsLate = !returns.Coverage.IsListed(column, options.WarmUp);
        if (listsLate || returns.Coverage.LongestGap(column, returns.Dates.Count) > Coverage.MaxGap)
        {
            yield return $"The benchmark {ticker} lacks prices for part of the span. There its curve is cash, "
                + "and the first factor gives the market's drift.";
        }
    }
}

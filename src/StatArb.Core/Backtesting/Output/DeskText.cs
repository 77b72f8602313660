using static StatArb.Core.Backtesting.Output.TextTable;

namespace StatArb.Core.Backtesting.Output;

/// <summary>The rows of a backtest's summary that tell of costs by kind, the risk forecast and the limits.</summary>
internal static class DeskText
{
    /// <summary>Whether the run has more to tell than the paper's portfolios under caps do.</summary>
    public static bool Applies(BacktestOptions options) =>
        !options.TradesTargets || options.NeedsRisk || options.TradedValue is not null;

    /// <summary>A row of names, then a row for each figure. Empty where it does not apply.</summary>
    public static string[][] Figures(BacktestResult result)
    {
        if (!Applies(result.Options))
        {
            return [];
        }

        var rows = new List<string[]>();
        void Add(string label, IEnumerable<double?> values)
        {
            List<double?> all = [.. values];
            if (all.Exists(value => value is not (null or 0)))
            {
                rows.Add([label, .. all.Select(Percent)]);
            }
        }

        var costs = result.Strategies.Select(strategy => strategy.AnnualCosts).ToList();
        rows.Add(["", .. result.Strategies.Select(strategy => strategy.Name)]);
        Add("Proportional costs a year", costs.Select(cost => (double?)cost.Proportional));
        Add("Market impact a year", costs.Select(cost => (double?)cost.Impact));
        Add("Borrow fees a year", costs.Select(cost => (double?)cost.Borrow));
        Add("Other costs a year", costs.Select(cost => (double?)Math.Round(cost.Other, 12)));
        Add("Forecast volatility", result.Strategies.Select(strategy => strategy.ForecastVolatility));
        Add("Largest net exposure", result.Strategies.Select(LargestNet));
        foreach (var limit in LimitKinds(result))
        {
            Add($"Days at the {limit} limit", result.Strategies.Select(strategy => ShareAt(strategy, limit)));
        }

        return rows.Count > 1 ? [.. rows] : [];
    }

    private static double? LargestNet(StrategyResult strategy) =>
        Math.Round(strategy.Days.Max(day => Math.Abs(day.NetExposure)), 9);

    /// <summary>Sectors count as one, as a table with a row for each would bury the rest.</summary>
    private static string KindOf(string limit) =>
        limit.StartsWith("sector ", StringComparison.Ordinal) ? "sector" : limit;

    private static IEnumerable<string> LimitKinds(BacktestResult result) =>
        result.Strategies.SelectMany(strategy => strategy.BindingShares.Keys).Select(KindOf).Distinct();

    private static double? ShareAt(StrategyResult strategy, string kind) =>
        strategy.Days.Average(day => day.BindingLimits.Any(limit => KindOf(limit) == kind) ? 1.0 : 0);
}

using StatArb.Core.Backtesting;

namespace StatArb.Benchmarks;

/// <summary>The broad strategy through the optimizer, in a warm process on one thread.</summary>
internal static class DeskComparisons
{
    private const double Slack = 1e-9;

    [Comparison("broad", Order = 4, IsDefault = true)]
    public static void AgainstNumPy(Bench bench)
    {
        var returns = bench.CompletePrices.Returns();
        var free = Inputs.Broad(bench.Options);
        var limited = Inputs.WithEveryLimit(free, bench.CompletePrices);
        var job = new { Prices = bench.CompleteFilePath, bench.Benchmark };
        Timing Ours(BacktestOptions options) =>
            Clock.Time(() => BacktestComparisons.FinalWealth(Backtest.Run(returns, options)));

        Ours(free);
        var times = Clock.InTurns(
            2,
            () => Ours(free),
            () => Ours(limited),
            () => bench.Peers.Time("peers.py", "broad", job)
        );

        Table.Start("The broad strategy through the optimizer, one thread");
        Table.Compare("5 bp and a position limit", times[0], "NumPy", times[2]);
        var fault = FindFault(Backtest.Run(returns, limited).Strategies[0], limited);
        Table.Row(
            "the same",
            Clock.Show(times[0].Seconds),
            "ours with impact, a borrow fee and every limit",
            Clock.Show(times[1].Seconds),
            fault is null ? Table.Ratio(times[1].Seconds / times[0].Seconds) : Table.Wrong(fault)
        );
    }

    /// <summary>Why a run is no fair test of the limits: one is broken without an event, or they seldom bind.</summary>
    private static string? FindFault(StrategyResult result, BacktestOptions options)
    {
        if (result.Events.Any(happened => happened.Kind == BacktestEventKind.OptimizerFallback))
        {
            return "the optimizer gave up on some day";
        }

        var reported = result
            .Events.Where(happened => happened.Kind == BacktestEventKind.LimitBreach)
            .Select(happened => happened.Date)
            .ToHashSet();
        if (result.Days.FirstOrDefault(day => !reported.Contains(day.TradeDate) && !Keeps(day, options)) is { } broken)
        {
            return $"a limit is broken on {broken.TradeDate:O}";
        }

        var bindingDays = result.Days.Count(day => day.BindingLimits.Count > 0);
        return bindingDays < result.Days.Count / 2 ? $"limits bind on only {bindingDays} days" : null;
    }

    private static bool Keeps(BacktestDay day, BacktestOptions limits) =>
        day.Leverage <= limits.MaxLeverage + Slack
        && day.Turnover <= limits.MaxTurnover + Slack
        && Math.Abs(day.NetExposure) <= limits.MaxNet + Slack
        && day.SectorExposure.Values.All(exposure => Math.Abs(exposure) <= limits.MaxSector + Slack)
        && day.Positions.All(position => Math.Abs(position.Weight) <= limits.MaxPosition + Slack)
        && day.Positions.All(position => position.Weight >= -Slack || !limits.NoShort.Contains(position.Ticker));
}

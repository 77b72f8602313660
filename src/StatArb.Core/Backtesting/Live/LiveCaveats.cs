using StatArb.Core.Data;
using static System.FormattableString;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// The warnings that go with live weights. Orders follow these, so they speak up sooner than a backtest's.
/// </summary>
internal static class LiveCaveats
{
    public static IEnumerable<string> OfHistory(ReturnTable returns, BacktestOptions options)
    {
        // A long weekend and one missed bar pass.
        if (
            returns.Dates is [.., var before, var latest]
            && latest.DayNumber - before.DayNumber is var days
            && days > 3 + (2 * 365 / options.PeriodsPerYear)
        )
        {
            yield return $"The latest close comes {days} days after the one before it, and counts as one period. Were closes skipped?";
        }
    }

    public static IEnumerable<string> OfWeights(string strategy, IReadOnlyDictionary<string, double> weights)
    {
        if (weights.Values.Sum(Math.Abs) is var gross and > Caveats.HighMeanLeverage)
        {
            yield return Invariant(
                $"{strategy} wants a gross leverage of {gross:0.#}, beyond what a broker lends. Lower gamma or cap the leverage."
            );
        }

        if (weights.Count > 0 && weights.MaxBy(pair => Math.Abs(pair.Value)) is { Value: > 1 or < -1 } largest)
        {
            yield return Invariant(
                $"{strategy} wants {largest.Value:+0.0#;-0.0#} times the whole wealth in {largest.Key}. Check its prices, or cap the positions."
            );
        }
    }

    /// <summary>A jump stays in a spread, and then in a fit, for as long as the history keeps it.</summary>
    public static IEnumerable<string> OfPrices(ReturnTable returns, int column)
    {
        var ticker = returns.Tickers[column];
        for (var row = 0; row < returns.Dates.Count; row++)
        {
            if (DataQuality.ExplainJump(returns.Cells[row, column]) is { } cause)
            {
                yield return Invariant(
                    $"{ticker} moved {returns.Cells[row, column]:+0%;-0%} on {returns.Dates[row]:O}, which looks like {cause}."
                );
            }
        }

        if (returns[returns.Dates.Count - 1, column] is null)
        {
            yield return $"{ticker} has no price at this close, so a backtest would not trade it.";
        }
    }

    public static IEnumerable<string> OfRestoring(
        TargetWeights now,
        Dictionary<string, Dictionary<string, double>> saved
    )
    {
        foreach (var strategy in now.Strategies)
        {
            var before = saved.GetValueOrDefault(strategy) ?? [];
            var change = before
                .Keys.Union(now[strategy].Keys)
                .Sum(ticker => Math.Abs(now[strategy].GetValueOrDefault(ticker) - before.GetValueOrDefault(ticker)));
            if (change > 1e-6)
            {
                yield return Invariant(
                    $"The weights of {strategy} differ from those saved by {change:G2} in all: a custom component, the membership or the library has changed."
                );
            }
        }
    }
}

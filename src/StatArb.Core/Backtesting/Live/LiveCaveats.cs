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
        if (returns.Dates.Count < 2)
        {
            yield break;
        }

        // A long weekend and one missed bar pass.
        var days = returns.Dates[^1].DayNumber - returns.Dates[^2].DayNumber;
        if (days > 3 + (2 * 365 / options.PeriodsPerYear))
        {
            yield return $"The latest close comes {days} days after the one before it, and counts as one period. "
                + "Were closes skipped?";
        }
    }

    public static IEnumerable<string> OfBook(string strategy, Book book) =>
        [
            .. book.CashWindows.Select(window => $"A window of {strategy} holds cash. {window.Reason}"),
            .. book.Events.Select(happening => $"{strategy}: {happening.Message}"),
        ];

    public static IEnumerable<string> OfWeights(string strategy, IReadOnlyDictionary<string, double> weights)
    {
        var gross = weights.Values.Sum(Math.Abs);
        if (gross > Caveats.HighMeanLeverage)
        {
            yield return Invariant($"{strategy} wants a gross leverage of {gross:0.#}, beyond what a broker lends. ")
                + "Lower gamma or cap the leverage, or try --desk or --max-position.";
        }

        if (weights.Values.Any(weight => Math.Abs(weight) > 1))
        {
            var (ticker, weight) = weights.MaxBy(pair => Math.Abs(pair.Value));
            yield return Invariant($"{strategy} wants {weight:+0.0#;-0.0#} times the whole wealth in {ticker}. ")
                + "Check its prices, or cap the positions.";
        }
    }

    /// <summary>A jump stays in a spread, and then in a fit, for as long as the history keeps it.</summary>
    public static IEnumerable<string> OfPrices(ReturnTable returns, int column)
    {
        var ticker = returns.Tickers[column];
        for (var row = 0; row < returns.Dates.Count; row++)
        {
            var change = returns.Cells[row, column];
            if (DataQuality.ExplainJump(change, returns, column) is { } cause)
            {
                yield return Invariant(
                    $"{ticker} moved {change:+0%;-0%} on {returns.Dates[row]:O}, which looks like {cause}."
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
            var after = now[strategy];
            var tickers = before.Keys.Union(after.Keys);
            var change = tickers.Sum(ticker =>
                Math.Abs(after.GetValueOrDefault(ticker) - before.GetValueOrDefault(ticker))
            );
            if (change > 1e-6)
            {
                yield return Invariant($"The weights of {strategy} differ from those saved by {change:G2} in all: ")
                    + "a custom component, a table in the options or the library has changed.";
            }
        }
    }
}

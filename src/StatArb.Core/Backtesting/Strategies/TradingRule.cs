using StatArb.Core.Data;
using StatArb.Core.Numerics;
using StatArb.Core.Solvers;

namespace StatArb.Core.Backtesting;

/// <summary>What a strategy trades from one training window to the next.</summary>
public sealed class TradingRule
{
    /// <summary>A rule that sets its weights at each close.</summary>
    /// <param name="tickers">The distinct tickers that it may hold.</param>
    /// <param name="weights">
    /// Writes a fraction of wealth for each ticker into a span of zeros. It is called once for each close, in order and
    /// on one thread, so it may keep state.
    /// </param>
    /// <exception cref="ArgumentException">A ticker is empty or repeats.</exception>
    public TradingRule(IEnumerable<string> tickers, Action<TradingDay, Span<double>> weights) =>
        (Tickers, Weights) = (new TickerIndex(tickers).Names, Guard.NotNull(weights));

    internal IReadOnlyList<string> Tickers { get; }

    internal Action<TradingDay, Span<double>> Weights { get; }

    internal string? CashReason { get; private init; }

    /// <summary>Holds nothing. The backtest records the reason as an event.</summary>
    public static TradingRule Cash(string reason) => new([], (_, _) => { }) { CashReason = Guard.NotNull(reason) };

    /// <summary>Rebalances to the same weights, by ticker, at every close.</summary>
    public static TradingRule Fixed(IReadOnlyDictionary<string, double> weights)
    {
        var pairs = Guard.NotNull(weights).ToArray();
        var values = Array.ConvertAll(pairs, pair => pair.Value);
        return new(pairs.Select(pair => pair.Key), (_, target) => values.CopyTo(target));
    }

    /// <summary>Trades the stocks of the window's fit by a policy, whose time starts when training ends.</summary>
    /// <exception cref="ArgumentException">The policy is for another number of stocks.</exception>
    public static TradingRule Follow(TrainingWindow window, IPolicy policy)
    {
        var (tickers, periodsPerYear) = (Guard.NotNull(window).Fit.Tickers, window.Market.PeriodsPerYear);
        Guard.Range(
            Guard.NotNull(policy).StockCount == tickers.Count,
            policy.StockCount,
            "the number of stocks in the window's fit"
        );
        return new(tickers, (day, weights) => policy.Weights(day.Elapsed / periodsPerYear, day.Spreads, weights));
    }
}

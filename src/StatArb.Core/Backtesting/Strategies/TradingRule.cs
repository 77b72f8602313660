using StatArb.Core.Data;
using StatArb.Core.Numerics;
using StatArb.Core.Solvers;

namespace StatArb.Core.Backtesting;

/// <summary>What a strategy trades from one training window to the next.</summary>
public sealed partial class TradingRule
{
    private readonly WeightWriter _weights;

    /// <summary>A rule that sets its weights at each close.</summary>
    /// <param name="tickers">The distinct tickers that it may hold.</param>
    /// <param name="weights">
    /// Writes a fraction of wealth for each ticker into a span of zeros. It is called once for each close, in order and
    /// on one thread, so it may keep state.
    /// </param>
    /// <exception cref="ArgumentException">A ticker is empty or repeats.</exception>
    public TradingRule(IEnumerable<string> tickers, WeightWriter weights)
    {
        Tickers = new TickerIndex(tickers).Names;
        _weights = Guard.NotNull(weights);
    }

    /// <summary>The tickers that it may hold.</summary>
    public IReadOnlyList<string> Tickers { get; }

    /// <summary>Why a rule made by <see cref="Cash"/> holds nothing; null for any other.</summary>
    public string? CashReason { get; private init; }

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
        var tickers = Guard.NotNull(window).Fit.Tickers;
        var periodsPerYear = window.Market.PeriodsPerYear;
        Guard.Range(
            Guard.NotNull(policy).StockCount == tickers.Count,
            policy.StockCount,
            "the number of stocks in the window's fit"
        );
        return new(tickers, (day, weights) => policy.Weights(day.Elapsed / periodsPerYear, day.Spreads, weights));
    }

    /// <summary>
    /// Writes the rule's weights at a close, for a rule that wraps this one. Call it exactly once for each close, in
    /// order, as the rule may keep state.
    /// </summary>
    /// <param name="day">The close.</param>
    /// <param name="weights">An element for each of <see cref="Tickers"/>.</param>
    /// <exception cref="ArgumentException">The span has another length.</exception>
    public void WriteWeights(TradingDay day, Span<double> weights)
    {
        Guard.Length(weights.Length, Tickers.Count, nameof(weights));
        weights.Clear();
        _weights(day.For(this), weights);
    }
}

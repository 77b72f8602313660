using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Numerics;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Backtesting;

// Holdings in, orders out.
public sealed partial class LiveTrader
{
    /// <summary>
    /// Clears tickers whose latest close is suspect but real, as after news. It lasts until the next close.
    /// </summary>
    /// <exception cref="ArgumentException">A ticker is unknown.</exception>
    public TargetWeights Accept(params IEnumerable<string> tickers) =>
        MoveTo(_state with { Accepted = [.. _state.Accepted.Union(Guard.NotNull(tickers))] });

    /// <summary>
    /// The orders that take an account to a strategy's weights at the latest close, as <see cref="Orders.For"/> gives
    /// them. The trader does not change.
    /// </summary>
    /// <param name="holdings">The shares and the cash.</param>
    /// <param name="sizes">The lot and the smallest order; null for whole shares.</param>
    /// <param name="strategy">The strategy's name, where there are several.</param>
    /// <param name="prices">The latest prices, which only a trader that is fed returns needs, and takes.</param>
    /// <exception cref="ArgumentException">
    /// The strategy is not clear, the trader is not trained, a price is lacking, or the account is worth nothing.
    /// </exception>
    public OrderList OrdersFor(
        Holdings holdings,
        OrderOptions? sizes = null,
        string? strategy = null,
        IReadOnlyDictionary<string, double>? prices = null
    )
    {
        var place = OrderWriter.ChooseStrategy(_engine.Options, strategy);
        if (_state.HasPrices != (prices is null))
        {
            var reason = _state.HasPrices ? "has its own prices" : "is fed returns, so orders need the latest prices";
            throw new ArgumentException($"This trader {reason}.", nameof(prices));
        }

        using var decision = new LiveDecision(_engine, _state, _live with { WithholdSuspects = true });
        return decision.Orders(place, Guard.NotNull(holdings), sizes ?? new(), prices);
    }
}

using System.Text.Json.Serialization;
using StatArb.Core.Estimation;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Backtesting;

/// <summary>
/// Prices one close's trades and the holding of the result until the next. A backtest calls it from several threads at
/// once.
/// </summary>
[JsonConverter(typeof(DescriptionJsonConverter))]
public interface ICostModel
{
    /// <summary>The cost as a fraction of the wealth at this close.</summary>
    double Charge(Rebalance rebalance);

    /// <summary>
    /// The tickers that have figures of their own, so that a run can warn of those that its table lacks.
    /// </summary>
    IEnumerable<string> Tickers => [];

    /// <summary>
    /// States the model as rates by ticker, which is all that the optimizer sees of it. The ledger always books
    /// <see cref="Charge"/>. The default states nothing: the optimizer then trades as if this cost were 0, the ledger
    /// charges it all the same, and the result has a warning.
    /// </summary>
    /// <param name="tradeDate">The date of the close.</param>
    /// <param name="years">Δt: the years until the next close, which the borrow rate is for.</param>
    /// <param name="tickers">The tickers in play.</param>
    /// <param name="rates">The rates of each, to add to. None may be negative.</param>
    /// <returns>Whether the rates account for all that <see cref="Charge"/> charges.</returns>
    bool AddRates(DateOnly tradeDate, double years, ReadOnlySpan<string> tickers, Span<CostRates> rates) => false;
}

/// <summary>One ticker at one close. The numbers are fractions of wealth, negative when short or selling.</summary>
/// <param name="Ticker">The ticker.</param>
/// <param name="Target">The weight wanted, after any delay, averaging and caps, but before the optimizer.</param>
/// <param name="Weight">
/// The weight held until the next close. Without the optimizer it is the target, unless the ticker had no price to
/// trade at. </param>
/// <param name="Trade">The weight less what was held before, which had drifted with prices.</param>
public readonly record struct Position(string Ticker, double Target, double Weight, double Trade);

/// <summary>What a cost model is told about one close.</summary>
/// <param name="date">The date of the close.</param>
/// <param name="positions">Every ticker that is wanted, held or traded.</param>
/// <param name="wealth">The wealth at the close, as a multiple of the initial wealth.</param>
/// <param name="years">Δt: the years until the next close.</param>
public readonly ref struct Rebalance(DateOnly date, ReadOnlySpan<Position> positions, double wealth, double years)
{
    /// <summary>The date of the close.</summary>
    public DateOnly Date { get; } = date;

    /// <summary>Every ticker that is wanted, held or traded.</summary>
    public ReadOnlySpan<Position> Positions { get; } = positions;

    /// <summary>The wealth at the close, as a multiple of the initial wealth.</summary>
    public double Wealth { get; } = wealth;

    /// <summary>Δt: the years until the next close.</summary>
    public double Years { get; } = years;
}

using StatArb.Core.Numerics;

namespace StatArb.Core.Portfolios;

/// <summary>What an account holds: shares by ticker, and cash.</summary>
public sealed class Holdings
{
    /// <summary>Copies the positions, and leaves out those of 0 shares.</summary>
    /// <param name="shares">The shares of each ticker; negative for a short position.</param>
    /// <param name="cash">In the currency of the prices, with the proceeds of short sales; negative for a loan.</param>
    /// <exception cref="ArgumentException">A ticker is blank, or a number is not finite.</exception>
    public Holdings(IReadOnlyDictionary<string, double> shares, double cash)
    {
        Cash = Guard.Finite(cash);
        var positions = new Dictionary<string, double>();
        foreach (var (ticker, count) in Guard.NotNull(shares))
        {
            if (string.IsNullOrWhiteSpace(ticker))
            {
                throw new ArgumentException("Every holding needs a ticker, but one is blank.", nameof(shares));
            }

            if (Guard.Finite(count, $"The shares of {ticker}") != 0)
            {
                positions.Add(ticker, count);
            }
        }

        Shares = positions.AsReadOnly();
    }

    /// <summary>An account that holds only cash.</summary>
    /// <exception cref="ArgumentException">The cash is not finite.</exception>
    public Holdings(double cash)
        : this(new Dictionary<string, double>(), cash) { }

    /// <summary>The shares of each ticker held; negative for a short position, and never 0.</summary>
    public IReadOnlyDictionary<string, double> Shares { get; }

    /// <summary>In the currency of the prices, with the proceeds of short sales; negative for a loan.</summary>
    public double Cash { get; }

    /// <summary>The cash plus the value of the positions.</summary>
    /// <param name="prices">A price for every ticker held.</param>
    /// <exception cref="ArgumentException">A ticker held has no price, or one that is not above 0.</exception>
    public double Wealth(IReadOnlyDictionary<string, double> prices)
    {
        ArgumentNullException.ThrowIfNull(prices);
        var wealth = Cash;

        // A fixed order keeps the last bits independent of the order in which the positions were listed.
        foreach (var ticker in Shares.Keys.Order(StringComparer.Ordinal))
        {
            if (!prices.TryGetValue(ticker, out var price))
            {
                throw new ArgumentException($"{ticker} is held, but has no price.", nameof(prices));
            }

            wealth += Shares[ticker] * Guard.Positive(price, $"The price of {ticker}");
        }

        return wealth;
    }

    /// <summary>The holdings once these orders are filled at their prices, free of costs.</summary>
    public Holdings After(IEnumerable<Order> orders)
    {
        var shares = new Dictionary<string, double>(Shares);
        var cash = Cash;
        foreach (var order in Guard.NotNull(orders))
        {
            shares[order.Ticker] = shares.GetValueOrDefault(order.Ticker) + order.Shares;
            cash -= order.Value;
        }

        return new(shares, cash);
    }

    /// <summary>The size, such as "12 positions and 1000.5 in cash".</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Shares.Count} positions and {Cash:0.##} in cash");
}

using StatArb.Core.Data;
using StatArb.Core.Numerics;
using StatArb.Core.Portfolios;
using static System.FormattableString;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>An account's holdings at each ticker's latest trusted price, by the columns of a table.</summary>
internal sealed class ValuedHoldings
{
    /// <summary>Takes the <paramref name="prices"/> by column, with NaN for a ticker that has none.</summary>
    public ValuedHoldings(Holdings holdings, TickerIndex index, double[] prices)
    {
        List<string> unpriced =
        [
            .. holdings.Shares.Keys.Where(ticker => index.Find(ticker) < 0 || double.IsNaN(prices[index.Find(ticker)])),
        ];
        if (unpriced.Count > 0)
        {
            throw Guard.Unsuitable(
                nameof(holdings),
                $"The prices have none for {Caveats.List(unpriced)}, which the account holds. "
                    + "Add the prices, or take the holding out and add its value to the cash."
            );
        }

        Holdings = holdings;
        Prices = prices;
        Wealth = holdings.Wealth(
            holdings.Shares.Keys.ToDictionary(ticker => ticker, ticker => prices[index.Find(ticker)])
        );
        if (!(Wealth > 0 && double.IsFinite(Wealth)))
        {
            throw Guard.Unsuitable(
                nameof(holdings.Cash),
                Invariant($"The cash and the holdings come to {Wealth:0.##}, and weights need a wealth above 0. ")
                    + "The cash must include the proceeds of short sales."
            );
        }

        Weights = new double[prices.Length];
        foreach (var (ticker, shares) in holdings.Shares)
        {
            var column = index.Find(ticker);
            Weights[column] = shares * prices[column] / Wealth;
        }
    }

    public Holdings Holdings { get; }

    public double[] Prices { get; }

    public double Wealth { get; }

    public double[] Weights { get; }

    /// <summary>The market as this account meets it: its wealth is the capital, unless the options name one.</summary>
    public Market MarketOf(ReturnTable table, BacktestOptions options) =>
        new(table, options with { Capital = options.Capital ?? Wealth });
}

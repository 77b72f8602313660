using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Backtesting;

/// <summary>
/// The daily job: from prices and holdings to orders. It keeps no state, so a rerun, a late run and a corrected price
/// simply give the right answer.
/// </summary>
public static class Orders
{
    /// <summary>
    /// The orders that a <see cref="Backtest"/> with these holdings would place at the table's last close. A stock
    /// whose last close is suspect counts as having no price. Of an ensemble only the current windows are fitted.
    /// </summary>
    /// <param name="prices">Adjusted closes, of which the last are the prices that shares trade at.</param>
    /// <param name="holdings">The shares and the cash.</param>
    /// <param name="options">
    /// As for a backtest, with one strategy. <see cref="BacktestOptions.Capital"/> defaults to the account's wealth.
    /// </param>
    /// <param name="sizes">The lot and the smallest order; null for whole shares.</param>
    /// <param name="checks">What the check of the last closes lets pass; null for nothing.</param>
    /// <param name="cancellationToken">Stops the work within one window's fit.</param>
    /// <exception cref="ArgumentException">
    /// There are several strategies, the table is too short or lacks a ticker held, or the account is worth nothing.
    /// </exception>
    public static OrderList For(
        PriceTable prices,
        Holdings holdings,
        BacktestOptions options,
        OrderOptions? sizes = null,
        CloseCheckOptions? checks = null,
        CancellationToken cancellationToken = default
    )
    {
        options = Preflight.Prepare(Guard.NotNull(prices), Guard.NotNull(options));
        var strategy = OrderWriter.ChooseStrategy(options, null);
        var close = prices.Dates.Count - 1;
        OrderWriter.RequireTrained(close, options);

        var report = CloseCheck.Run(prices, checks);
        var trusted = report.WithoutSuspects(prices);
        var table = trusted.Returns();
        var account = new ValuedHoldings(Guard.NotNull(holdings), table.Index, LiveHistory.LatestPrices(trusted));

        // A record needs every window of its schedule. All else needs only those that trade now.
        var signalClose = close - options.Delay;
        var members = new Closes(options.Choice is null ? signalClose : 0, signalClose + 1);
        var risk = new Closes(options.HasSizedParts ? 0 : close, close + 1);
        var signals = new BacktestPlan(options, members, risk).Fill(table, options, cancellationToken);
        var step = new TradingStep(signals, strategy, account.MarketOf(table, options)) { IsRealAccount = true };
        return new OrderWriter(step, strategy, account, sizes ?? new()).Write(report);
    }
}

using StatArb.Core.Backtesting.Output;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Portfolios;
using static StatArb.Core.Backtesting.Output.TextTable;

namespace StatArb.Core.Backtesting;

/// <summary>The size and risk of a book, as fractions of wealth.</summary>
/// <param name="Leverage">Σ|π|.</param>
/// <param name="NetExposure">Σπ.</param>
/// <param name="ForecastVolatility">Annual, of the positions in the risk model's stocks; null without a model.</param>
public sealed record BookFigures(double Leverage, double NetExposure, double? ForecastVolatility);

/// <summary>One close's orders for one account. Money is in the currency of the prices.</summary>
public sealed class OrderList
{
    private const string ForecastKey = "* Usually too low. A backtest shows by how much.";

    internal OrderList() { }

    /// <summary>The close at which they are sized.</summary>
    public DateOnly Date { get; internal init; }

    /// <summary>The strategy's name.</summary>
    public string Strategy { get; internal init; } = "";

    /// <summary>
    /// One for each ticker that is held or traded, by ticker. One of 0 shares leaves a position as it is.
    /// </summary>
    public IReadOnlyList<Order> Orders { get; internal init; } = [];

    /// <summary>The cash plus the value of the holdings.</summary>
    public double Wealth { get; internal init; }

    /// <summary>The value bought.</summary>
    public double Bought => Orders.Sum(order => Math.Max(order.Value, 0));

    /// <summary>The value sold, short sales too.</summary>
    public double Sold => Orders.Sum(order => Math.Max(-order.Value, 0));

    /// <summary>What the backtest would charge: the cost model, with one row's fees, plus market impact.</summary>
    public double ExpectedCost { get; internal init; }

    /// <summary>The book as it is held.</summary>
    public BookFigures Before { get; internal init; } = new(0, 0, null);

    /// <summary>The book once the orders are filled.</summary>
    public BookFigures After { get; internal init; } = new(0, 0, null);

    /// <summary>The limits that shaped the trade, such as "position" or "sector Energy".</summary>
    public IReadOnlyList<string> BindingLimits { get; internal init; } = [];

    /// <summary>
    /// The limits that the book exceeds afterwards, for want of volume, of a price or of a smaller lot.
    /// </summary>
    public IReadOnlyList<LimitBreach> Breaches { get; internal init; } = [];

    /// <summary>What the check of the last closes found.</summary>
    public IReadOnlyList<CloseWarning> CloseWarnings { get; internal init; } = [];

    /// <summary>
    /// All that needs a look before the orders are sent, in words: the <see cref="CloseWarnings"/>, the
    /// <see cref="Breaches"/> beyond rounding, holdings without a price and extreme weights. Usually there is none.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>What is worth knowing once, such as tickers that a side file lacks.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>Writes the columns ticker, price, held, order and weight.</summary>
    public void WriteCsv(TextWriter writer)
    {
        // Adding 0 turns a negative zero into a plain one.
        var rows = Orders.Select(order =>
            new object[] { order.Ticker, order.Price, order.Held, order.Shares + 0, order.Weight + 0 }
        );
        CsvFile.Write(Guard.NotNull(writer), ["ticker", "price", "held", "order", "weight"], rows);
    }

    /// <summary>The summary: value traded, cost, the book before and after, the limits, notes and warnings.</summary>
    public override string ToString()
    {
        static string Money(double amount) => Number(amount, "#,0.00");

        var orders = Counted(Orders.Count(order => order.Shares != 0), "order");
        string[] trades =
        [
            $"{orders} of {Strategy} at the close of {Date:O}, for an account worth {Money(Wealth)}.",
            $"Bought {Money(Bought)} and sold {Money(Sold)}, at an expected cost of {Money(ExpectedCost)}.",
            $"Limits that bind: {(BindingLimits.Count == 0 ? "none" : string.Join(", ", BindingLimits))}.",
        ];
        string[][] book =
        [
            ["", "before", "after"],
            ["Leverage", Number(Before.Leverage), Number(After.Leverage)],
            ["Net exposure", Number(Before.NetExposure), Number(After.NetExposure)],
            ["Forecast volatility*", Percent(Before.ForecastVolatility), Percent(After.ForecastVolatility)],
        ];
        var notes = ResultText.Lines(Notes.Select(note => $"Note: {note}"));
        return ResultText.Page([ResultText.Lines(trades), Render(book), ForecastKey, notes], Warnings);
    }
}

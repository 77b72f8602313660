using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// Takes the trading step at a table's last close with a real account's holdings, and rounds it to orders.
/// </summary>
internal sealed class OrderWriter(TradingStep step, int strategy, ValuedHoldings account, OrderOptions sizes)
{
    private Market Market => step.Market;

    /// <summary>The place of the strategy with a name, or of the only one.</summary>
    public static int ChooseStrategy(BacktestOptions options, string? name)
    {
        List<string> names = [.. options.Strategies.Select(one => one.Name)];
        var place = name is null && names.Count == 1 ? 0 : names.IndexOf(name!);
        return place >= 0
            ? place
            : throw Guard.Unsuitable(
                nameof(options.Strategies),
                $"One account trades one strategy or blend. Which of {string.Join(", ", names)}?"
            );
    }

    /// <summary>An untrained strategy holds cash, and orders for that would sell the whole book.</summary>
    public static void RequireTrained(int close, BacktestOptions options)
    {
        var missing = (long)options.WarmUp + options.Delay - close;
        if (missing > 0)
        {
            throw Guard.Unsuitable(
                options.LongestTraining,
                $"The rows are too few to train on: it needs {missing} more."
            );
        }
    }

    public OrderList Write(CloseReport closes)
    {
        step.Decide(Market.Table.Dates.Count, account.Weights);
        var rounded = OrderRounding.Round(Wanted(), account.Wealth, Market.Options.Limits, sizes);
        var orders = rounded.Orders.Where(order => order.Held != 0 || order.Shares != 0);
        Order[] listed = [.. orders.OrderBy(order => order.Ticker, StringComparer.Ordinal)];
        var after = new double[account.Weights.Length];
        foreach (var order in listed)
        {
            after[ColumnOf(order)] = order.Weight;
        }

        var risk = step.Book.Risk ?? LatestRisk();
        var name = Market.Options.Strategies[strategy].Name;
        var caveats = new OrderCaveats(step, name, account, listed);
        return new()
        {
            Date = step.Date,
            Strategy = name,
            Orders = listed.AsReadOnly(),
            Wealth = account.Wealth,
            ExpectedCost = account.Wealth * Cost(listed),
            Before = Figures(account.Weights, risk),
            After = Figures(after, risk),
            BindingLimits = [.. step.Book.BindingLimits],
            Breaches = rounded.Breaches,
            CloseWarnings = closes.Warnings,
            Warnings = [.. caveats.Warnings(closes, rounded.Breaches)],
            Notes = [.. caveats.Notes(rounded.Breaches).Distinct()],
        };
    }

    private int ColumnOf(Order order) => Market.Table.Index.Find(order.Ticker);

    private List<WantedPosition> Wanted()
    {
        var book = step.Book;
        var tradedValue = step.TradedValue();
        List<WantedPosition> wanted = [];
        for (var line = 0; line < book.Count; line++)
        {
            var ticker = book.Tickers[line];
            var shares = account.Holdings.Shares.GetValueOrDefault(ticker);
            if (shares == 0 && book.Weights[line] == 0)
            {
                continue;
            }

            var price = account.Prices[book.Columns[line]];
            if (double.IsNaN(price))
            {
                throw new ArgumentException($"{ticker} is wanted, but there is no price to size its order by.");
            }

            wanted.Add(
                new(ticker, price, shares, book.Weights[line])
                {
                    IsFrozen = book.Unpriced[line],
                    TradedValue = tradedValue.IsEmpty ? double.PositiveInfinity : tradedValue[line],
                }
            );
        }

        return wanted;
    }

    /// <summary>
    /// What the ledger would charge for these trades and one row of holding, as a fraction of wealth.
    /// </summary>
    private double Cost(Order[] orders)
    {
        var positions = new Position[orders.Length];
        var postings = new Posting[orders.Length];
        for (var i = 0; i < orders.Length; i++)
        {
            var order = orders[i];
            var column = ColumnOf(order);
            var target = step.Book.Targets[step.Book.LineOf(column)];
            var trade = order.Value / account.Wealth;
            positions[i] = new(order.Ticker, target, order.Weight, trade);
            postings[i] = new(column, target, order.Weight, trade);
        }

        var charge = Market.Options.Costs.Charge(new(step.Date, positions, 1, Market.Years));
        return charge + Market.ImpactOf(step.Close, postings);
    }

    /// <summary>A risk model for the summary alone, where the rebalancing rule has none.</summary>
    private WindowRisk? LatestRisk()
    {
        var train = Math.Min(Market.Options.RiskPair.Train, step.Close);
        return new TrainingWindow(Market.Table, step.Close, train, 1, Market.Options).RiskWithColumns;
    }

    private BookFigures Figures(double[] weights, WindowRisk? risk)
    {
        var variance = risk?.Model.Variance(Array.ConvertAll(risk.Columns, column => weights[column]));
        double? volatility = variance is null ? null : Math.Sqrt(variance.Value / Market.Years);
        return new(weights.Sum(Math.Abs), weights.Sum(), volatility);
    }
}

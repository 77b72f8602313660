// A daily job: restore the trader, feed it the day's closes, check them, turn holdings into orders, and save.
using StatArb.Core.Backtesting;
using StatArb.Core.Models;
using StatArb.Core.Portfolios;

var options = BacktestOptions.Desk with { Benchmark = SimulatedMarket.Benchmark, MaxLeverage = 3, MaxNet = 0.05 };
var sizes = new OrderOptions { Lot = 10, MinOrder = 500 };
var folder = Directory.CreateTempSubdirectory().FullName;
var statePath = Path.Combine(folder, "trader.json");

// The last days of a simulated market stand in for your feed, and a variable for your broker.
var market = new SimulatedMarket(
    new()
    {
        Stocks = 40,
        Days = 400,
        CointegratedShare = 0.8,
        MeanDelta = 60,
    }
).Prices;
var days = market.Dates.TakeLast(4).ToList();
var splitStock = market.Tickers[5];
var account = new Holdings(cash: 1_000_000);

// Once: walk the history, which builds the broad strategy's record.
new LiveTrader(market.Between(market.Dates[0], market.Dates[^5]), options).Save(statePath);

foreach (var day in days)
{
    if (day == days[^1])
    {
        SplitAtTheBroker();
    }

    var orders = RunJob(day);
    if (orders.CloseWarnings.Any(warning => warning.SplitRatio is not null))
    {
        // Someone confirms the split, tells the trader, and runs the job again.
        var trader = LiveTrader.Load(statePath, options);
        trader.ApplySplit(splitStock, day, ratio: 2);
        trader.Save(statePath);
        orders = RunJob(day);
    }

    if (orders.Warnings.Count == 0)
    {
        account = account.After(orders.Orders);
        Console.WriteLine($"Sent. The gross leverage is now {orders.After.Leverage:0.00}.\n");
    }
}

Directory.Delete(folder, recursive: true);

// It may be run any number of times on one day.
OrderList RunJob(DateOnly day)
{
    var trader = LiveTrader.Load(statePath, options);
    trader.AddCloses(day, Closes(day));
    trader.Save(statePath);

    var orders = trader.OrdersFor(account, sizes);
    using var file = File.CreateText(Path.Combine(folder, $"orders-{day:O}.csv"));
    orders.WriteCsv(file);
    Console.WriteLine($"{orders}\n");
    return orders;
}

// On the last day one stock splits 2-for-1, and the feed does not say so.
Dictionary<string, double> Closes(DateOnly day)
{
    var closes = market.On(day).ToDictionary();
    closes[splitStock] /= day == days[^1] ? 2 : 1;
    return closes;
}

void SplitAtTheBroker()
{
    var shares = account.Shares.ToDictionary();
    shares[splitStock] = 2 * shares.GetValueOrDefault(splitStock);
    account = new(shares, account.Cash);
}

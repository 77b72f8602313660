// A job that runs after each close: restore the trader, feed it the day's prices, read the weights, and save it again.
using StatArb.Core.Backtesting;
using StatArb.Core.Models;
using StatArb.Core.Solvers;

var options = new BacktestOptions
{
    Benchmark = SimulatedMarket.Benchmark,
    Strategies = [Strategy.Optimal(Constraint.MarketNeutral)],
    MaxLeverage = 4,
};
var state = Path.Combine(Directory.CreateTempSubdirectory().FullName, "trader.json");

// The last five days of a simulated market stand in for your feed.
var prices = new SimulatedMarket().Prices;
new LiveTrader(prices.Between(prices.Dates[0], prices.Dates[^6]), options).Save(state);

foreach (var date in prices.Dates.TakeLast(5))
{
    var trader = LiveTrader.Load(state, options);
    var targets = trader.AddCloses(date, prices.On(date));
    trader.Save(state);

    var weights = targets["neutral-optimal"];
    Console.WriteLine(
        $"{date:O}: {weights.Count} stocks, gross leverage {weights.Values.Sum(Math.Abs):0.00}. {string.Join(' ', targets.Warnings)}"
    );
}

Console.WriteLine(LiveTrader.Load(state, options).Weights);
File.Delete(state);

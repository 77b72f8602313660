// A single-file script: dotnet run script.cs [prices.csv BENCHMARK]
#:package StatArb.Core@1.1.0

using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;

var (prices, benchmark) = args is [var path, var ticker]
    ? (PriceFile.Read(path), ticker)
    : (new SimulatedMarket().Prices, SimulatedMarket.Benchmark);
Console.WriteLine(Backtest.Run(prices, new() { Benchmark = benchmark, Costs = Costs.BasisPoints(1) }));

// Today's fit, saved and read back.
var saved = Path.Combine(Directory.CreateDirectory("statarb-out").FullName, "fit.json");
new SpreadModelEstimator().Fit(prices.Returns().Last(220), new() { Benchmark = benchmark }).Save(saved);
foreach (var stock in SpreadFit.Load(saved).Stocks.Where(stock => stock.Verdict == Verdict.Selected))
{
    Console.WriteLine(stock);
}

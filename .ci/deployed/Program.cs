// Does what an application does with the library, and prints figures that must not depend on how it was published.
using System.Text.Json;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;
using StatArb.Extension.Tests.Hosting;
using StatArb.Reporting;

PriceFile.Write(new SimulatedMarket(new() { Stocks = 40, Days = 400 }).Prices, "prices.csv");
var prices = PriceFile.Read("prices.csv");
var settings = BacktestSettings.FromConfiguration([new("Benchmark", SimulatedMarket.Benchmark), new("CostBps", "5")]);
var options = settings.ToOptions();

var result = Backtest.Run(prices, options);
Console.WriteLine(result);
result.Export("out", settings);
Console.WriteLine(BacktestSettings.Load("out/summary.json"));
result.ExportAudit("out");
HtmlReport.Write(result, "out/backtest.html");
HtmlReport.Write(Sweep.Run(prices, options, new() { Train = [200, 220], Test = [15] }), "out/sweep.html");
foreach (var report in new[] { "out/backtest.html", "out/sweep.html" })
{
    Console.WriteLine($"{report} has {File.ReadAllText(report).AsSpan().Count("data-chart='")} charts");
}

new LiveTrader(prices, options).Save("trader.json");
Console.WriteLine(LiveTrader.Load("trader.json", options).Weights);
result.Refit(result.Windows[0]).Save("fit.json");
Console.WriteLine(SpreadFit.Load("fit.json"));

foreach (var (name, example) in ExampleResults.All())
{
    var json = JsonSerializer.SerializeToElement(example, example.GetType(), ExampleResultsJson.Default);
    Console.WriteLine($"JSON of {name}: {CountValues(json)} values");
}

static int CountValues(JsonElement json) =>
    json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().Sum(property => CountValues(property.Value)),
        JsonValueKind.Array => json.EnumerateArray().Sum(CountValues),
        _ => 1,
    };

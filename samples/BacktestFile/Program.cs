// Backtests a file of prices with costs, checks what a day's delay does, and writes the results and the report.
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Formats;
using StatArb.Reporting;

if (args is not [var path, var benchmark])
{
    Console.Error.WriteLine("Give a file of prices (CSV, Excel or Parquet) and its benchmark's ticker.");
    return 2;
}

var prices = PriceFile.Read(path, new() { Formats = [new ExcelFormat(), new ParquetFormat()] });
foreach (var finding in DataQuality.Inspect(prices).Take(10))
{
    Console.WriteLine(finding);
}

var costs = Costs.Sum([Costs.BasisPoints(5), Costs.BorrowFee(0.005)]);
var result = Backtest.Run(
    prices,
    new()
    {
        Benchmark = benchmark,
        Costs = costs,
        MaxLeverage = 4,
    }
);
Console.WriteLine(result);
Console.WriteLine($"A day late, {result.Replay(costs, delay: 1)["neutral-optimal"]}");

result.Export("statarb-out");
HtmlReport.Write(result, "statarb-out/report.html");
return 0;

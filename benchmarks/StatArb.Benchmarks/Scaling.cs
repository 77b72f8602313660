using System.Diagnostics;
using System.Text.Json;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Models;

namespace StatArb.Benchmarks;

/// <summary>
/// How time and memory grow with the stocks and with the days traded. Each size runs in a process of its own, on every
/// core, from reading the file on.
/// </summary>
internal static class Scaling
{
    public const string ChildCommand = "scale-one";

    // The rows before the longest training window of any run here is full.
    private const int WarmUp = 250;

    [Comparison("scale", Order = 90, IsDefault = true)]
    public static void Print(Bench bench)
    {
        Table.Start("Larger tables", "run", "stocks × days traded", "time", "ratio", "peak memory");
        PrintRows(bench, ["paper", "broad"], Inputs.Stocks, daysTraded: 2500);
        PrintRows(bench, ["desk"], Inputs.Stocks, daysTraded: 500);
    }

    /// <summary>
    /// Prints the warm seconds of a backtest, and the process's peak bytes after reading the file and running the
    /// first. The answer is right if its beginning is that of a run on one thread, on the first rows alone.
    /// </summary>
    public static void RunChild(string[] job)
    {
        var options = OptionsOf(job[0]) with { Benchmark = SimulatedMarket.Benchmark };
        var prices = PriceFile.Read(job[1]);
        var beginning = prices.Between(prices.Dates[0], prices.Dates[WarmUp + 70]);
        var expected = Backtest.Run(beginning, options with { Threads = 1 }).Strategies[0].Curve.Wealth;

        WealthCurve curve = null!;
        var first = Clock.Best(() => curve = Backtest.Run(prices, options).Strategies[0].Curve, budget: 0, atLeast: 1);
        var peak = Process.GetCurrentProcess().PeakWorkingSet64;
        var isRight = curve.Dates[^1] == prices.Dates[^1] && curve.Wealth.Take(expected.Count).SequenceEqual(expected);

        // In a long run, compiling is too small a share to be worth another.
        var seconds = first > 4 ? first : Clock.Best(() => Backtest.Run(prices, options), budget: 3, atLeast: 1);
        Console.WriteLine(JsonSerializer.Serialize(new Measurement(seconds, peak, isRight)));
    }

    private static BacktestOptions OptionsOf(string run) =>
        run switch
        {
            "broad" => Inputs.Broad(new()),
            "desk" => BacktestOptions.Desk,
            _ => new(),
        };

    private static void PrintRows(Bench bench, string[] runs, int stocks, int daysTraded)
    {
        Size[] sizes = [new(stocks, daysTraded), new(10 * stocks, daysTraded), new(stocks, 10 * daysTraded)];
        foreach (var size in sizes)
        {
            PriceFile.Write(Inputs.Market(size.Stocks, WarmUp + size.DaysTraded), size.PathIn(bench));
        }

        foreach (var run in runs)
        {
            Measurement? smallest = null;
            foreach (var size in sizes)
            {
                string[] command = [typeof(Scaling).Assembly.Location, ChildCommand, run, size.PathIn(bench)];
                var measured = JsonSerializer.Deserialize<Measurement>(Shell.Run("dotnet", command))!;
                smallest ??= measured;
                Table.Row(
                    run,
                    $"{size.Stocks:N0} × {size.DaysTraded:N0}",
                    Clock.Show(measured.Seconds),
                    measured.IsRight
                        ? Table.Ratio(measured.Seconds / smallest.Seconds)
                        : Table.Wrong("it stopped early, or began otherwise than a shorter run"),
                    $"{measured.PeakBytes / 1e6:0} MB"
                );
            }
        }
    }

    private sealed record Size(int Stocks, int DaysTraded)
    {
        public string PathIn(Bench bench) => Path.Combine(bench.Folder, $"{Stocks}x{DaysTraded}.csv");
    }

    private sealed record Measurement(double Seconds, long PeakBytes, bool IsRight);
}

using System.Diagnostics;
using System.Text.Json;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Models;

namespace StatArb.Benchmarks;

/// <summary>
/// How time and memory grow with the table. Each size runs in a process of its own, from reading the file on.
/// </summary>
internal static class Scaling
{
    public const string ChildCommand = "scale-one";

    [Comparison("scale", Order = 90)]
    public static void Print(Bench bench)
    {
        Table.Start("Larger tables", "run", "stocks × days", "time", "ratio", "peak memory");
        PrintRows(bench, "paper", Inputs.Stocks, Inputs.Days);
    }

    /// <summary>
    /// Prints the warm seconds of a backtest, and the process's peak bytes after reading the file and running the
    /// first.
    /// </summary>
    public static void RunChild(string[] job)
    {
        var prices = PriceFile.Read(job[1]);
        var options = new BacktestOptions { Benchmark = SimulatedMarket.Benchmark };
        BacktestResult Run() => Inputs.PaperBacktest(prices, options);

        var lastDay = Run().Strategies[0].Curve.Dates[^1];
        var peak = Process.GetCurrentProcess().PeakWorkingSet64;
        var seconds = Clock.Best(() => Run(), budget: 3, atLeast: 1);
        Console.WriteLine(JsonSerializer.Serialize(new Measurement(seconds, peak, lastDay == prices.Dates[^1])));
    }

    private static void PrintRows(Bench bench, string run, int stocks, int days)
    {
        var path = Path.Combine(bench.Folder, "scale.csv");
        (int Stocks, int Days)[] sizes = [(stocks, days), (10 * stocks, days), (stocks, 10 * days)];
        Measurement? smallest = null;
        foreach (var size in sizes)
        {
            PriceFile.Write(Inputs.Market(size.Stocks, size.Days), path);
            var printed = Shell.Run("dotnet", [typeof(Scaling).Assembly.Location, ChildCommand, run, path]);
            var measured = JsonSerializer.Deserialize<Measurement>(printed)!;
            smallest ??= measured;
            Table.Row(
                run,
                $"{size.Stocks:N0} × {size.Days:N0}",
                Clock.Show(measured.Seconds),
                measured.Finished ? Table.Ratio(measured.Seconds / smallest.Seconds) : Table.Wrong("it stopped early"),
                $"{measured.PeakBytes / 1e6:0} MB"
            );
        }
    }

    private sealed record Measurement(double Seconds, long PeakBytes, bool Finished);
}

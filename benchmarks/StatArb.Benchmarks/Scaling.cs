using System.Diagnostics;
using System.Globalization;
using StatArb.Core.Data;
using StatArb.Core.Models;

namespace StatArb.Benchmarks;

/// <summary>
/// How time and memory grow with the table. Each size runs in a process of its own, from reading the file on.
/// </summary>
internal static class Scaling
{
    public static void Print(string folder)
    {
        Console.WriteLine(
            $"\n{"stocks × days".PadRight(20)}{"backtest".PadLeft(10)}{"ratio".PadLeft(8)}{"peak memory".PadLeft(14)}{"5 tables + 150".PadLeft(17)}"
        );
        var (path, first) = (Path.Combine(folder, "scale.csv"), 0.0);
        foreach (
            var (stocks, days) in new[]
            {
                (Inputs.Stocks, Inputs.Days),
                (10 * Inputs.Stocks, Inputs.Days),
                (Inputs.Stocks, 10 * Inputs.Days),
            }
        )
        {
            PriceFile.Write(Inputs.Market(stocks, days), path);
            var answer = Array.ConvertAll(
                Clock.Execute("dotnet", [typeof(Scaling).Assembly.Location, "scale-one", path]).Split(' '),
                text => double.Parse(text, CultureInfo.InvariantCulture)
            );
            first = first == 0 ? answer[0] : first;
            Console.WriteLine(
                $"{$"{stocks} × {days}".PadRight(20)}{Clock.Show(answer[0]).PadLeft(10)}{$"{answer[0] / first:0.0}".PadLeft(7)}×{$"{answer[1] / 1e6:0}".PadLeft(11)} MB{$"{(40e-6 * stocks * days) + 150:0}".PadLeft(14)} MB"
            );
        }
    }

    /// <summary>
    /// Prints the warm seconds of a backtest, and the process's peak bytes after reading the file and running the
    /// first.
    /// </summary>
    public static void RunOne(string path)
    {
        var prices = PriceFile.Read(path);
        void Run() => Inputs.PaperBacktest(prices, new() { Benchmark = SimulatedMarket.Benchmark });
        Run();
        var peak = Process.GetCurrentProcess().PeakWorkingSet64;
        Console.WriteLine($"{Clock.Best(Run, budget: 4)} {peak}");
    }
}

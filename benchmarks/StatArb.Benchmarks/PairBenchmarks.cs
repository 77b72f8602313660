using BenchmarkDotNet.Attributes;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;

namespace StatArb.Benchmarks;

/// <summary>The screen of all 70,125 pairs of 375 stocks over 500 days, from prices to the ranked list.</summary>
[MemoryDiagnoser]
public class PairBenchmarks
{
    private const int Days = 500;

    private readonly PriceTable _prices = Stocks(Inputs.Stocks);

    [Params(1, 2)]
    public int Threads { get; set; }

    [Benchmark]
    public PairScreenResult Screen() => new PairScreen { Threads = Threads }.Run(_prices);

    /// <summary>Exactly this many simulated stocks, without their index.</summary>
    internal static PriceTable Stocks(int count)
    {
        var market = Inputs.Market(count, Days).Last(Days);
        return market.Select(market.Tickers.Where(ticker => ticker != SimulatedMarket.Benchmark));
    }
}

/// <summary>The pair screen beside a loop over statsmodels, and its memory on a large table.</summary>
internal static class PairComparisons
{
    private const int SampledPairs = 300;

    [Comparison("pairs", Order = 30, IsDefault = true)]
    public static void AgainstStatsmodels(Bench bench)
    {
        var complete = bench.CompletePrices;
        var prices = complete.Select(complete.Tickers.Where(ticker => ticker != bench.Benchmark));
        prices = prices.Last(Math.Min(500, prices.Dates.Count));
        var screen = new PairScreen { Threads = 1 };
        var pairs = screen.Run(prices).Pairs;
        var sample = Enumerable.Range(0, SampledPairs).Select(i => pairs[i * (pairs.Count / SampledPairs)]).ToList();
        var tickers = prices.Tickers.ToList();
        var job = new
        {
            Prices = prices.ToMatrix().ToColumnArrays(),
            Pairs = sample.Select(pair => new[] { tickers.IndexOf(pair.First), tickers.IndexOf(pair.Second) }),
        };

        double[] answer = [sample.Sum(pair => pair.Statistic), sample.Sum(pair => pair.PValue)];
        var times = Clock.InTurns(
            2,
            () => new(Clock.Best(() => screen.Run(prices)), answer),
            () => bench.Peers.Time("pairs.py", "sample", job)
        );
        Table.Start("The pair screen, one thread");
        Table.Compare(
            $"{pairs.Count:N0} pairs over {prices.Dates.Count} days",
            times[0],
            $"a loop over statsmodels' `coint`, scaled from {SampledPairs} pairs",
            times[1] with
            {
                Seconds = times[1].Seconds * pairs.Count / SampledPairs,
            },
            tolerance: 1e-8
        );
    }

    [Comparison("pairs-memory", Order = 31, IsDefault = true)]
    public static void Memory(Bench bench)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        var path = Path.Combine(bench.Folder, "pairs.csv");
        PriceFile.Write(PairBenchmarks.Stocks(5000), path);
        string[] command = ["dotnet", Shell.Tool, "pairs", path, "--top", "10"];
        var run = bench.Peers.Time("pairs.py", "peak_bytes", command);
        Table.Start("`statarb pairs`, as a whole process", "stocks × days", "time", "peak memory");
        Table.Row("5,000 × 500", Clock.Show(run.Seconds), $"{run.Answer[0] / 1e6:0} MB");
    }
}

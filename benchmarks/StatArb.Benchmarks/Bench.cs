using System.Diagnostics.CodeAnalysis;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Models;

namespace StatArb.Benchmarks;

/// <summary>What every comparison is given: the prices, a folder for its files, and the peers.</summary>
internal sealed class Bench : IDisposable
{
    private readonly string? _givenPrices;

    /// <param name="prices">A price file; null for a simulated market of the paper's size.</param>
    /// <param name="benchmark">The file's market index.</param>
    /// <param name="python">The Python that runs the peers.</param>
    public Bench(string? prices, string benchmark, string python)
    {
        _givenPrices = prices;
        Benchmark = prices is null ? SimulatedMarket.Benchmark : benchmark;
        Peers = new(python, Folder);
    }

    /// <summary>A temporary folder, deleted at the end.</summary>
    public string Folder { get; } = Directory.CreateTempSubdirectory("statarb-bench-").FullName;

    public string Benchmark { get; }

    public Peers Peers { get; }

    /// <summary>The StatArb.Cli.dll of release 1.0.0; null to build it from the repository's history.</summary>
    public string? Baseline { get; init; }

    /// <summary>The StatArb.Cli.dll of today's tool. Unless one is given, it is built when first asked for.</summary>
    [AllowNull]
    public string Tool
    {
        get => field ??= ToolBuilds.Current(Folder);
        init;
    }

    public string PriceFilePath => field ??= _givenPrices ?? Write(Inputs.Market(), "prices.csv");

    public PriceTable Prices => field ??= PriceFile.Read(PriceFilePath);

    public ReturnTable Returns => field ??= Prices.Returns();

    /// <summary>The tickers with a price on every day, which are all that the NumPy peers can use.</summary>
    public PriceTable CompletePrices => field ??= Prices.Select(Prices.Tickers.Where(IsComplete));

    public string CompleteFilePath => field ??= Write(CompletePrices, "complete.csv");

    /// <summary>The default options, on one thread.</summary>
    public BacktestOptions Options => new() { Benchmark = Benchmark, Threads = 1 };

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private bool IsComplete(string ticker) => Prices.Dates.All(date => Prices[date, ticker] is not null);

    private string Write(PriceTable prices, string name)
    {
        var path = Path.Combine(Folder, name);
        PriceFile.Write(prices, path);
        return path;
    }
}

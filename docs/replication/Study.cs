using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;

namespace StatArb.Replication;

/// <summary>The prices, the paper's treatment of them, and where the output goes.</summary>
internal sealed class Study(PriceTable prices, string figureFolder)
{
    public const string Benchmark = "SPY";

    public static BacktestOptions Options { get; } = new() { Benchmark = Benchmark };

    public PriceTable Prices => prices;

    /// <summary>The complete stocks, less the survivorship drift: what <c>--paper</c> trades.</summary>
    public ReturnTable Returns { get; } = Survivorship.AdjustWithLookAhead(prices, Benchmark);

    public static void Heading(string text) => Console.WriteLine($"\n## {text}\n");

    public static void Table(string[] header, IEnumerable<string[]> rows)
    {
        Console.WriteLine($"| {string.Join(" | ", header)} |");
        Console.WriteLine($"|{string.Concat(header.Select(_ => "---|"))}");
        foreach (var row in rows)
        {
            Console.WriteLine($"| {string.Join(" | ", row)} |");
        }

        Console.WriteLine();
    }

    public static string Sharpe(Performance performance) =>
        performance.IsRuined ? "ruined" : $"{performance.Sharpe:0.00}";

    public void Save(string name, Figure figure)
    {
        Directory.CreateDirectory(figureFolder);
        figure.ToSvg().Save(Path.Combine(figureFolder, $"{name}.svg"));
    }
}

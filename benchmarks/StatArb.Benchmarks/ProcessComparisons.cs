using System.Globalization;

namespace StatArb.Benchmarks;

/// <summary>The default command as a whole process: starting, reading, computing and writing, on every core.</summary>
internal static class ProcessComparisons
{
    private const int Rounds = 3;

    [Comparison("process", Order = 10, IsDefault = true)]
    public static void DefaultCommand(Bench bench)
    {
        var baseline = bench.Baseline ?? ToolBuilds.TryFirstRelease(bench.Folder);
        Table.Start(bench.Tool == Shell.Tool ? "Whole processes, with the portable tool" : "Whole processes");
        string[][] variants =
        [
            [],
            ["--no-report"],
        ];
        foreach (var flags in baseline is null ? [] : variants)
        {
            var releases = Clock.InTurns(
                Rounds,
                () => Backtest(bench, bench.Tool, bench.PriceFilePath, flags),
                () => Backtest(bench, baseline!, bench.PriceFilePath, flags)
            );
            Table.Compare(Name(flags), releases[0], "release 1.0.0", releases[1]);
        }

        var times = Clock.InTurns(
            Rounds,
            () => Backtest(bench, bench.Tool, bench.CompleteFilePath, variants[0]),
            () => Backtest(bench, bench.Tool, bench.CompleteFilePath, variants[1]),
            () => NumPy(bench)
        );
        for (var i = 0; i < variants.Length; i++)
        {
            Table.Compare($"{Name(variants[i])}, complete stocks", times[i], "NumPy, which has no report", times[2]);
        }
    }

    /// <summary>Times one run of a build of the tool. The answer is the strategies' final wealth.</summary>
    public static Timing Backtest(Bench bench, string tool, string prices, string[] flags) =>
        TimeWriting(bench, folder =>
            Shell.Run("dotnet", [tool, "backtest", prices, "--benchmark", bench.Benchmark, "--out", folder, .. flags])
        );

    private static string Name(string[] flags) => $"`{string.Join(' ', ["statarb backtest", .. flags])}`";

    private static Timing NumPy(Bench bench) =>
        TimeWriting(bench, folder =>
            bench.Peers.Run(
                "numpy_backtest.py",
                [bench.CompleteFilePath, "--benchmark", bench.Benchmark, "--out", folder]
            )
        );

    private static Timing TimeWriting(Bench bench, Action<string> run)
    {
        var folder = Path.Combine(bench.Folder, "out");
        var seconds = Clock.Best(() => run(folder), budget: 0, atLeast: 1);
        var lines = File.ReadAllLines(Path.Combine(folder, "wealth.csv"));
        Directory.Delete(folder, recursive: true);
        var wealth = lines[0]
            .Split(',')
            .Zip(lines[^1].Split(','), (name, cell) => (Name: name, Cell: cell))
            .Skip(1)
            .Where(column => column.Name != bench.Benchmark)
            .Select(column => double.Parse(column.Cell, CultureInfo.InvariantCulture));
        return new(seconds, [.. wealth]);
    }
}

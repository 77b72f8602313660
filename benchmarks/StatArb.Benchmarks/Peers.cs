using System.Text.Json;

namespace StatArb.Benchmarks;

/// <summary>Runs peers.py, with OpenBLAS free to choose its own kernels.</summary>
internal sealed class Peers(string python, string? reference) : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("statarb-bench-").FullName;

    /// <summary>
    /// The NumPy backtest: a script with the options of statarb backtest that prints its seconds of computing.
    /// </summary>
    public string Reference { get; } =
        Path.GetFullPath(reference ?? Path.Combine(AppContext.BaseDirectory, "numpy_backtest.py"));

    /// <summary>The peer's time on the better of one thread and all, and a number from its answer.</summary>
    public (double Seconds, double Check, int Threads) Best(string work, object input) =>
        new[] { 1, Environment.ProcessorCount }
            .Distinct()
            .Select(threads => Time(work, input, threads))
            .MinBy(result => result.Seconds);

    public (double Seconds, double Check, int Threads) Time(string work, object input, int threads)
    {
        var path = Path.Combine(Folder, "input.json");
        File.WriteAllText(path, JsonSerializer.Serialize(input, JsonSerializerOptions.Web));
        var answer = JsonSerializer.Deserialize<double[]>(
            Python(threads, Path.Combine(AppContext.BaseDirectory, "peers.py"), work, path)
        )!;
        return (answer[0], answer[1], threads);
    }

    public string Python(int threads, params string[] arguments) =>
        Clock.Execute(
            python,
            arguments,
            ("OPENBLAS_CORETYPE", null),
            ("OPENBLAS_L2_SIZE", null),
            ("OPENBLAS_NUM_THREADS", $"{threads}")
        );

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

using System.Text.Json;

namespace StatArb.Benchmarks;

/// <summary>Runs the Python scripts beside this program, with OpenBLAS free to choose its best kernels.</summary>
internal sealed class Peers(string python, string folder)
{
    /// <summary>Calls a function of a script that ends in timing.serve, with the input as JSON.</summary>
    public Timing Time(string script, string function, object input, int threads = 1)
    {
        var path = Path.Combine(folder, "input.json");
        File.WriteAllText(path, JsonSerializer.Serialize(input, JsonSerializerOptions.Web));
        return JsonSerializer.Deserialize<Timing>(Run(script, [function, path], threads), JsonSerializerOptions.Web)!;
    }

    /// <summary>Runs a script, and returns what it printed.</summary>
    public string Run(string script, string[] arguments, int threads = 1) =>
        Shell.Run(
            python,
            [Path.Combine(AppContext.BaseDirectory, script), .. arguments],
            ("OPENBLAS_CORETYPE", null),
            ("OPENBLAS_L2_SIZE", null),
            ("OPENBLAS_NUM_THREADS", $"{threads}"),
            ("OMP_NUM_THREADS", $"{threads}")
        );
}

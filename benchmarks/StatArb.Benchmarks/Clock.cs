using System.Diagnostics;

namespace StatArb.Benchmarks;

internal static class Clock
{
    /// <summary>
    /// The seconds of the fastest call in about this long, and of at least so many. peers.py times in the same way.
    /// </summary>
    public static double Best(Action work, double budget = 3, int atLeast = 3)
    {
        var (total, best) = (Stopwatch.StartNew(), double.PositiveInfinity);
        for (var calls = 0; calls < atLeast || total.Elapsed.TotalSeconds < budget; calls++)
        {
            var began = Stopwatch.GetTimestamp();
            work();
            best = Math.Min(best, (Stopwatch.GetTimestamp() - began) / (double)Stopwatch.Frequency);
        }

        return best;
    }

    public static string Show(double seconds) =>
        seconds >= 1 ? $"{seconds:0.00} s"
        : seconds >= 1e-3 ? $"{seconds * 1e3:G3} ms"
        : $"{seconds * 1e6:G3} µs";

    /// <summary>Runs a program to its end, and returns what it printed.</summary>
    public static string Execute(
        string program,
        IEnumerable<string> arguments,
        params (string Name, string? Value)[] environment
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment.Remove(name);
            if (value is not null)
            {
                start.Environment[name] = value;
            }
        }

        using var process = Process.Start(start)!;
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{program} failed: {error.Result}");
    }
}

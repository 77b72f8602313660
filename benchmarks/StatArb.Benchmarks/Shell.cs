using System.Diagnostics;

namespace StatArb.Benchmarks;

internal static class Shell
{
    /// <summary>The statarb command as built with these benchmarks.</summary>
    public static string Tool { get; } = Path.Combine(AppContext.BaseDirectory, "StatArb.Cli.dll");

    /// <summary>Runs a program to its end, and returns what it printed. A null value unsets a variable.</summary>
    /// <exception cref="InvalidOperationException">The program failed.</exception>
    public static string Run(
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

        // statarb orders exits with 3 where it did its work and has a remark.
        if (process.ExitCode is not (0 or 3))
        {
            throw new InvalidOperationException($"{program} failed: {error.Result}{output}");
        }

        return output;
    }
}

using System.CommandLine;
using StatArb.Core.Data;

namespace StatArb.Cli;

/// <summary>
/// The statarb command, and its exit codes: 0 for success, 2 for bad input or options, 130 when interrupted.
/// </summary>
internal static class Tool
{
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new Command("statarb", "Statistical arbitrage on many co-integrated stocks.")
        {
            new System.CommandLine.Help.HelpOption { Recursive = true, Action = new Examples() },
            new VersionOption(),
            BacktestCommand.Create(terminal),
            SweepCommand.Create(terminal),
            WeightsCommand.Create(terminal),
            CointegrationCommand.Create(terminal),
            PairsCommand.Create(terminal),
            PricesCommand.Create(terminal),
        };
        try
        {
            var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
            if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            {
                var unknown =
                    parsed.UnmatchedTokens.Count > 0
                        ? $"Unrecognised command or argument '{parsed.UnmatchedTokens[0]}'."
                        : null;
                throw new UsageException($"{unknown ?? parsed.Errors[0].Message} See statarb --help.");
            }

            var code = parsed.Invoke(
                new()
                {
                    Output = terminal.Output,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
            terminal.Output.Flush();
            return code;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("statarb: interrupted.");
            return 130;
        }
        catch (Exception error) when (Explain(error) is { } message)
        {
            terminal.Error.WriteLine($"statarb: {message}");
            return 2;
        }
    }

    /// <summary>What to tell the user; null for a fault of our own, which keeps its stack trace.</summary>
    private static string? Explain(Exception error) =>
        error switch
        {
            PriceFileException file => InputOptions.Explain(file),
            ArgumentException argument => BacktestFlags.Explain(argument),
            UsageException or IOException or UnauthorizedAccessException or InvalidDataException => error.Message,
            _ => null,
        };
}

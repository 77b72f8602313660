using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using StatArb.Core.Data;

namespace StatArb.Cli;

/// <summary>
/// The statarb command, and its exit codes: 0 for success, 2 for bad input or options, 3 for orders that need a look,
/// 130 when interrupted.
/// </summary>
internal static class Tool
{
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new Command("statarb", "Statistical arbitrage on many co-integrated stocks.")
        {
            new HelpOption { Recursive = true, Action = new Examples() },
            new VersionOption(),
            BacktestCommand.Create(terminal),
            CheckCommand.Create(terminal),
            SweepCommand.Create(terminal),
            WeightsCommand.Create(terminal),
            OrdersCommand.Create(terminal),
            CointegrationCommand.Create(terminal),
            PairsCommand.Create(terminal),
            PricesCommand.Create(terminal),
        };
        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            var code = Parse(root, args).Invoke(configuration);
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

    /// <exception cref="UsageException">The arguments are not a command.</exception>
    private static ParseResult Parse(Command root, string[] args)
    {
        // A path may start with @, which would otherwise name a file of more arguments.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is not ParseErrorAction)
        {
            return parsed;
        }

        var problem = parsed.UnmatchedTokens is [var unknown, ..]
            ? $"Unrecognised command or argument '{unknown}'."
            : parsed.Errors[0].Message;
        throw new UsageException($"{problem} See statarb --help.");
    }

    /// <summary>What to tell the user; null for a fault of our own, which keeps its stack trace.</summary>
    private static string? Explain(Exception error) =>
        error switch
        {
            PriceFileException file => InputOptions.Explain(file),
            ArgumentException argument => FlagNames.Explain(argument),
            UsageException or IOException or UnauthorizedAccessException or InvalidDataException => error.Message,
            _ => null,
        };
}

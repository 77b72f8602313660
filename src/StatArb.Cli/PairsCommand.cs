using System.CommandLine;
using StatArb.Core.Estimation;

namespace StatArb.Cli;

/// <summary>statarb pairs.</summary>
internal static class PairsCommand
{
    public static Command Create(Terminal terminal)
    {
        var lags = CointegrationCommand.LagsFlag();
        var top = new Flag("--top", "N", "Print only the best N. [default: all]");
        var threads = new Flag("--threads", "N", "The most threads to use. [default: all processors]");
        var command = new Command("pairs", "Test every pair by Engle-Granger, and print them as CSV, best first.")
        {
            lags,
            top,
            threads,
        };
        var input = new InputOptions();
        input.AddTo(command, required: true);
        command.SetAction(parsed =>
        {
            var count = top.One<int>(parsed);
            if (count < 1)
            {
                throw new UsageException($"--top must be at least 1, but is {count}.");
            }

            var screen = CointegrationCommand.Naming(command, () =>
                new PairScreen { Lags = lags.One<int>(parsed) ?? 1, Threads = threads.One<int>(parsed) }
            );
            var table = input.Read(parsed, terminal.Cancellation);
            var result = terminal.Track("Testing pairs", progress =>
                screen.Run(table, progress, terminal.Cancellation)
            );
            if (result.Pairs.Count == 0)
            {
                throw new UsageException(string.Join(' ', [$"No pair can be tested among {table}.", .. result.Notes]));
            }

            result.WriteCsv(terminal.Output, count, terminal.Cancellation);
            terminal.Output.Flush();
            terminal.Error.WriteLine(result);
        });
        return command;
    }
}

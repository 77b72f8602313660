using System.CommandLine;
using StatArb.Core.Backtesting;

namespace StatArb.Cli;

/// <summary>statarb check.</summary>
internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "check",
            "Ask whether a backtest's result is real: on other refit days, on shuffled days, and after costs."
        );
        var shuffles = new Flag("--shuffles", "N", "The backtests on shuffled days. A pass needs 19. [default: 99]");
        var seed = new Flag("--seed", "N", "Seeds the shuffles and the bootstrap. [default: 1]");
        command.Options.Add(shuffles);
        command.Options.Add(seed);
        var flags = new BacktestFlags(command);
        var output = new OutputFlags(command);
        command.SetAction(parsed =>
        {
            var defaults = new CheckOptions();
            var check = new CheckOptions
            {
                Shuffles = shuffles.One<int>(parsed) ?? defaults.Shuffles,
                Seed = seed.One<int>(parsed) ?? defaults.Seed,
            };
            var job = flags.Read(parsed, terminal.Cancellation);
            var folder = output.Folder(parsed);

            var result = terminal.Track("Checking", progress =>
                Check.Run(job.Table, job.Options, check, progress, terminal.Cancellation)
            );
            terminal.Show(result);
            result.Export(folder);
            if (output.ReportPath(parsed) is { } report)
            {
                Report.Write(result, report, terminal.Cancellation);
            }

            output.Announce(parsed, terminal, OutputFlags.CheckFile);
        });
        return command;
    }
}

using System.CommandLine;
using StatArb.Core.Backtesting;

namespace StatArb.Cli;

/// <summary>statarb sweep.</summary>
internal static class SweepCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "sweep",
            "Backtest every combination of the comma lists in --train, --test, --gamma, --factors, --max-stocks, "
                + "--cost-bps and --capital."
        );
        var flags = new BacktestFlags(command, sweeps: true);
        var output = new OutputFlags(command);
        var splits = new Flag(
            "--splits",
            "DATES",
            "The dates on which later sub-periods begin. [default: four equal parts]"
        );
        command.Options.Add(splits);
        command.SetAction(parsed =>
        {
            var job = flags.Read(parsed, terminal.Cancellation);
            var grid = flags.Grid(parsed, job) with { Splits = splits.List<DateOnly>(parsed) };
            var folder = output.Folder(parsed);
            var result = terminal.Track("Sweeping", progress =>
                Sweep.Run(job.Table, job.Options, grid, progress, terminal.Cancellation)
            );
            terminal.Show(result);
            result.Export(folder);
            if (output.ReportPath(parsed) is { } report)
            {
                Report.Write(result, report, terminal.Cancellation);
            }

            output.Announce(parsed, terminal, OutputFlags.SweepFile);
        });
        return command;
    }
}

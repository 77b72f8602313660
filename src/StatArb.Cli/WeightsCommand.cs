using System.CommandLine;
using StatArb.Core.Backtesting;

namespace StatArb.Cli;

/// <summary>statarb weights.</summary>
internal static class WeightsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("weights", "Print, as CSV, the weights to hold from the last close to the next.");
        var flags = new BacktestFlags(command);
        _ = new OutputFlags(command, hidden: true);
        command.SetAction(parsed =>
        {
            var job = flags.Read(parsed, terminal.Cancellation);
            var rows = job.Table.Dates.Count;
            var trader = rows == 0 ? null : new LiveTrader(job.Table, job.Options);
            if (trader is not { IsTrained: true, Weights: var weights })
            {
                throw new UsageException(
                    $"{rows} rows are too few to train on. Give more, or lower --train or --delay."
                );
            }

            weights.WriteCsv(terminal.Output);
            terminal.Error.WriteLine(
                $"Weights at the close of {weights.Date:O}, as fractions of wealth. "
                    + "With the optimizer they follow the backtest's holdings; statarb orders takes yours."
            );
            job.RemindOfAnchor(terminal);
            foreach (var warning in weights.Warnings)
            {
                terminal.Error.WriteLine($"Warning: {warning}");
            }
        });
        return command;
    }
}

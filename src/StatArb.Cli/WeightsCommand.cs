using System.CommandLine;
using StatArb.Core.Backtesting;

namespace StatArb.Cli;

/// <summary>statarb weights.</summary>
internal static class WeightsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "weights",
            "Print, as CSV, the target weights to hold from the last close to the next."
        );
        var flags = new BacktestFlags(command);
        _ = new OutputFlags(command, hidden: true);
        command.SetAction(parsed =>
        {
            var (options, table) = (flags.Options(parsed), flags.Table(parsed, terminal.Cancellation));
            if (
                table.Dates.Count == 0
                || new LiveTrader(table, options) is not { IsTrained: true, Weights: var weights }
            )
            {
                throw new UsageException(
                    $"{table.Dates.Count} rows are too few to train on. Give more, or lower --train or --delay."
                );
            }

            weights.WriteCsv(terminal.Output);
            terminal.Error.WriteLine(
                $"Target weights at the close of {weights.Date:O}, as fractions of wealth. Windows count from {table.Dates[0]:O}: keep that first row from day to day."
            );
            foreach (var warning in weights.Warnings)
            {
                terminal.Error.WriteLine($"Warning: {warning}");
            }
        });
        return command;
    }
}

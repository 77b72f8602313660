using System.CommandLine;
using StatArb.Core.Backtesting;

namespace StatArb.Cli;

/// <summary>statarb backtest.</summary>
internal static class BacktestCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "backtest",
            "Walk the strategies forward through your prices, or through a simulated market if you give none."
        );
        var (flags, output) = (new BacktestFlags(command), new OutputFlags(command));
        var audit = new Option<bool>("--audit")
        {
            Description =
                "Also write each day's positions, trades, costs and exposure, the profit by ticker, and the events.",
        };
        command.Options.Add(audit);
        command.SetAction(parsed =>
        {
            var (options, table, folder) = (
                flags.Options(parsed),
                flags.Table(parsed, terminal.Cancellation),
                output.Folder(parsed)
            );
            var result = terminal.Track("Fitting windows", progress =>
                Backtest.Run(table, options, progress, terminal.Cancellation)
            );
            terminal.Show(result);
            result.Export(folder);
            if (parsed.GetValue(audit))
            {
                result.ExportAudit(folder);
            }

            if (output.ReportPath(parsed) is { } report)
            {
                Report.Write(result, report, terminal.Cancellation);
            }

            output.Announce(
                parsed,
                terminal,
                [.. OutputFlags.BacktestFiles, .. parsed.GetValue(audit) ? OutputFlags.AuditFiles : []]
            );
        });
        return command;
    }
}

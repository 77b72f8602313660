using System.CommandLine;
using StatArb.Core.Data;

namespace StatArb.Cli;

/// <summary>statarb prices.</summary>
internal static class PricesCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("prices", "Print the table as it was read, as CSV. Findings go to standard error.");
        var input = new InputOptions();
        input.AddTo(command, required: true);
        command.SetAction(parsed =>
        {
            var table = input.Read(parsed, terminal.Cancellation);
            PriceFile.Write(table, terminal.Output);
            terminal.Output.Flush();
            foreach (var finding in DataQuality.Inspect(table))
            {
                terminal.Error.WriteLine(finding);
            }
        });
        return command;
    }
}

using System.CommandLine;
using StatArb.Core.Estimation;

namespace StatArb.Cli;

/// <summary>statarb cointegration.</summary>
internal static class CointegrationCommand
{
    public static Command Create(Terminal terminal)
    {
        var tickers = new Flag("--tickers", "LIST", "From 2 to 12 tickers. The first is regressed on the others.")
        {
            Required = true,
        };
        var lags = LagsFlag();
        var json = new Option<bool>("--json") { Description = "Print JSON in place of the table." };
        var command = new Command("cointegration", "Test some tickers' log prices by Engle-Granger and Johansen.")
        {
            tickers,
            lags,
            json,
        };
        var input = new InputOptions();
        input.AddTo(command, required: true);
        command.SetAction(parsed =>
        {
            var names = tickers.List<string>(parsed)!;
            var lagCount = lags.One<int>(parsed) ?? 1;
            var table = input.Read(parsed, terminal.Cancellation);
            var report = Naming(command, () => new CointegrationReport(table, names, lagCount));
            if (report.EngleGranger.Failure is { } failure && report.Johansen.Failure is not null)
            {
                throw new UsageException($"{string.Join(',', names)} cannot be tested. {failure}");
            }

            terminal.Show(parsed.GetValue(json) ? report.ToJson() : report);
        });
        return command;
    }

    public static Flag LagsFlag() => new("--lags", "N", "The lagged changes in each test. [default: 1]");

    /// <summary>Runs library code whose parameters have the names of the command's flags, and blames those.</summary>
    public static T Naming<T>(Command command, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ArgumentException error) when (FlagFor(error) is { } flag)
        {
            throw new UsageException(UsageException.Reword(error, error.ParamName, flag.Name));
        }

        Option? FlagFor(ArgumentException error) =>
            command.Options.FirstOrDefault(option =>
                option.Name.Equals($"--{error.ParamName}", StringComparison.OrdinalIgnoreCase)
            );
    }
}

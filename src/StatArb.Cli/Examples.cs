using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace StatArb.Cli;

/// <summary>The usual help, followed by examples of the command asked about.</summary>
internal sealed class Examples : SynchronousCommandLineAction
{
    private static readonly (string Line, string Purpose)[] All =
    [
        ("backtest", "the paper's four portfolios on a simulated market with a planted edge"),
        ("backtest prices.csv --benchmark SPY --cost-bps 5", "your prices, with costs"),
        ("backtest prices.csv --benchmark SPY --ensemble --delay 1", "the mean of 28 window pairs, traded a day late"),
        ("backtest prices.csv --benchmark SPY --desk --max-net 0", "a tradable, dollar-neutral book"),
        ("check prices.csv --benchmark SPY --cost-bps 5", "whether that result is real"),
        ("backtest prices.csv --basket KO,PEP --cost-bps 5", "two tickers against each other"),
        ("sweep prices.csv --train 200,250 --gamma -70,-100", "how much the result owes to its settings"),
        ("weights prices.csv --benchmark SPY --max-leverage 4 > weights.csv", "what to hold until the next close"),
        ("orders prices.csv --desk --holdings held.csv --cash 1e6", "today's orders for your account"),
        ("cointegration prices.csv --tickers KO,PEP", "whether two tickers move together"),
        ("pairs prices.csv --top 20", "the pairs that look most cointegrated"),
        ("prices downloads/ > prices.csv", "a folder of vendor files as one table"),
    ];

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var code = new HelpAction().Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        var command = parseResult.CommandResult;
        var prefix = command.Parent is null ? "" : command.Command.Name;
        output.WriteLine("Examples:");
        foreach (var (line, purpose) in All.Where(example => example.Line.StartsWith(prefix, StringComparison.Ordinal)))
        {
            output.WriteLine($"  statarb {line}");
            output.WriteLine($"      {purpose}");
        }

        return code;
    }
}

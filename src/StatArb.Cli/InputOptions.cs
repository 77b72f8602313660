using System.CommandLine;
using StatArb.Core.Data;

namespace StatArb.Cli;

/// <summary>The PRICES argument and the options that say how to read it. Every command has them.</summary>
internal sealed class InputOptions
{
    private readonly Argument<string[]> _paths = new("PRICES") { Description = "Files or folders of prices." };

    /// <summary>The reader's message, with the command line's name for the option that settles it.</summary>
    public static string Explain(PriceFileException error) => error.Message;

    public void AddTo(Command command, bool required)
    {
        _paths.Arity = required ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore;
        command.Arguments.Add(_paths);
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_paths) is [_, ..];

    public DatedTable Read(ParseResult parsed)
    {
        var paths = parsed.GetRequiredValue(_paths);
        return Array.Find(paths, path => path.StartsWith('-') && !Path.Exists(path)) is { } unknown
            ? throw new UsageException($"There is no option {unknown}. See statarb {parsed.CommandResult.Command.Name} --help.")
            : PriceFile.Read(paths[0]);
    }

    public ReturnTable ReadReturns(ParseResult parsed) => Read(parsed) is var table && table is PriceTable prices ? prices.Returns() : (ReturnTable)table;
}

using StatArb.Core.Backtesting;
using StatArb.Core.Data;

namespace StatArb.Cli;

/// <summary>What a command that trades is asked to run.</summary>
/// <param name="Settings">Those of any --config, with the options given on top.</param>
/// <param name="Options">What they build.</param>
/// <param name="Table">The rows to use.</param>
internal sealed record Job(BacktestSettings Settings, BacktestOptions Options, DatedTable Table)
{
    /// <summary>The market that stands in where no prices were given.</summary>
    public PlantedMarket? Planted { get; init; }

    /// <summary>A job that is run daily must keep its days of refitting.</summary>
    public void RemindOfAnchor(Terminal terminal)
    {
        if (Options.Anchor is null)
        {
            terminal.Error.WriteLine(
                $"Windows count from {Table.Dates[0]:O}: keep that first row from day to day, or set --anchor."
            );
        }
    }
}

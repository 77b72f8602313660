using System.CommandLine;
using StatArb.Core.Backtesting;

namespace StatArb.Cli;

/// <summary>The options that say what is written, and where.</summary>
internal sealed class OutputFlags
{
    public const string SweepFile = "sweep.csv";
    public const string CheckFile = "check.json";
    public static readonly string[] BacktestFiles = ["wealth.csv", "windows.jsonl", "summary.json"];
    private static readonly string[] AuditFiles = ["days.csv", "positions.csv", "profits.csv", "events.csv"];

    private const string ReportFile = "report.html";
    private const string BasketsFile = "baskets.csv";
    private const string LimitsFile = "limits.csv";
    private const string SectorsFile = "sectors.csv";
    private const string CapacityFile = "capacity.csv";

    private readonly Option<string> _out = new("--out")
    {
        HelpName = "DIR",
        Description = "The folder for the results.",
        DefaultValueFactory = _ => "statarb-out",
    };
    private readonly Option<bool> _noReport = new("--no-report") { Description = "Do not write report.html." };

    /// <summary>
    /// Adds the options to a command. One that writes no files still accepts them, so that one set of options serves
    /// all.
    /// </summary>
    public OutputFlags(Command command, bool hidden = false)
    {
        _out.Hidden = hidden;
        _noReport.Hidden = hidden;
        command.Options.Add(_out);
        command.Options.Add(_noReport);
    }

    /// <summary>The files of an audit with these options.</summary>
    public static IEnumerable<string> AuditFilesOf(BacktestOptions options)
    {
        var parts = options.Strategies.SelectMany(strategy => strategy.Parts);
        string?[] deskFiles =
        [
            LimitsFile,
            options.Sectors is null ? null : SectorsFile,
            options.TradedValue is null ? null : CapacityFile,
            parts.Any(part => part.Source is BasketStrategy) ? BasketsFile : null,
        ];
        return [.. AuditFiles, .. deskFiles.OfType<string>()];
    }

    /// <summary>The folder, created before the long work starts so that a bad path fails at once.</summary>
    public string Folder(ParseResult parsed)
    {
        var folder = parsed.GetRequiredValue(_out);
        try
        {
            Directory.CreateDirectory(folder);
            return folder;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var reason = File.Exists(folder) ? "is a file." : $"cannot be made: {error.Message}";
            throw new UsageException($"--out needs a folder, but '{folder}' {reason}");
        }
    }

    /// <summary>Says where the results are, and which files there this run did not write.</summary>
    public void Announce(ParseResult parsed, Terminal terminal, params string[] written)
    {
        var folder = Folder(parsed);
        terminal.Error.WriteLine($"Results are in {folder}");
        List<string> known = [.. BacktestFiles, .. AuditFiles, SweepFile, CheckFile];
        if (parsed.GetValue(_noReport))
        {
            known.Add(ReportFile);
        }

        known.AddRange([LimitsFile, SectorsFile, CapacityFile, BasketsFile]);
        var stale = known.Except(written).Where(name => File.Exists(Path.Combine(folder, name))).ToList();
        if (stale.Count > 0)
        {
            terminal.Error.WriteLine($"Left there from an earlier run: {string.Join(", ", stale)}");
        }
    }

    /// <summary>Where to write the report, or null where it is not wanted.</summary>
    public string? ReportPath(ParseResult parsed) =>
        parsed.GetValue(_noReport) ? null : Path.Combine(Folder(parsed), ReportFile);
}

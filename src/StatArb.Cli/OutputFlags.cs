using System.CommandLine;

namespace StatArb.Cli;

/// <summary>The options that say what is written, and where.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string> _out = new("--out") { HelpName = "DIR", Description = "The folder for the results.", DefaultValueFactory = _ => "statarb-out" };
    private readonly Option<bool> _noReport = new("--no-report") { Description = "Do not write report.html." };

    /// <summary>Adds the options to a command. One that writes no files still accepts them, so that one set of options serves all.</summary>
    public OutputFlags(Command command, bool hidden = false)
    {
        (_out.Hidden, _noReport.Hidden) = (hidden, hidden);
        command.Options.Add(_out);
        command.Options.Add(_noReport);
    }

    /// <summary>The folder, checked before the long work starts.</summary>
    public string Folder(ParseResult parsed) => parsed.GetRequiredValue(_out) is var folder && !string.IsNullOrWhiteSpace(folder) && !File.Exists(folder)
        ? folder
        : throw new UsageException($"--out needs a folder, but '{folder}' is {(File.Exists(folder) ? "a file" : "empty")}.");

    /// <summary>Where to write the report, or null where it is not wanted.</summary>
    public string? ReportPath(ParseResult parsed) => parsed.GetValue(_noReport) ? null : Path.Combine(Folder(parsed), "report.html");
}

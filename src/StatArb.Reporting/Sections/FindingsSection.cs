using System.Text.RegularExpressions;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>What happened out of the ordinary, and what is wrong with the data.</summary>
internal static partial class FindingsSection
{
    private const int MostOfAKind = 100;

    public static void Write(Page page, BacktestResult result) => page.SectionOfColumns("Events and data", () =>
        {
            Events(page, result);
            Data(page, result.Returns);
        });

    public static void Write(Page page, SweepResult result) => page.Section("Data", () => Data(page, result.Returns));

    /// <summary>An event that befell several strategies is listed once, with their names.</summary>
    private static void Events(Page page, BacktestResult result)
    {
        string Whose(string[] names) =>
            names.Length > 1 && names.Length == result.Strategies.Count ? "all strategies" : string.Join(", ", names);

        var events = result
            .Strategies.SelectMany(
                strategy => strategy.Events,
                (strategy, happening) => (strategy.Name, Event: happening)
            )
            .GroupBy(one => one.Event, one => one.Name)
            .OrderByDescending(names => names.Key.Kind)
            .ThenBy(names => names.Key.Date)
            .ToLookup(names => (Enum)names.Key.Kind, names => $"{names.Key} ({Whose([.. names])})");
        page.Card(
            "Events",
            "Ruin, suspect jumps in stocks held, missing prices and windows spent in cash. "
                + "The figures above include their effects.",
            () => List(page, events, "There were none.", "--audit or BacktestResult.ExportAudit writes")
        );
    }

    private static void Data(Page page, ReturnTable table)
    {
        var findings = DataQuality.Inspect(table).ToLookup(finding => (Enum)finding.Kind, finding => finding.Message);
        page.Card(
            "Data findings",
            "What the reader noted and the checks found. "
                + "Nothing was repaired, and no check can tell that failed companies are missing from the table.",
            () => List(page, findings, "The checks found nothing.", "DataQuality.Inspect lists")
        );
    }

    private static void List(Page page, ILookup<Enum, string> kinds, string none, string source)
    {
        if (kinds.Count == 0)
        {
            page.Note(none);
        }

        foreach (var kind in kinds)
        {
            var shown = kind.Take(MostOfAKind).ToList();
            var more = kind.Count() - shown.Count;
            if (more > 0)
            {
                shown.Add($"And {more} more: {source} them all.");
            }

            page.Folded(Words(kind.Key), kind.Count(), shown);
        }
    }

    /// <summary>"StaleRun" as "Stale run".</summary>
    private static string Words(Enum kind) =>
        InnerCapital().Replace(kind.ToString(), capital => " " + capital.Value.ToLowerInvariant());

    [GeneratedRegex(@"\B[A-Z]")]
    private static partial Regex InnerCapital();
}

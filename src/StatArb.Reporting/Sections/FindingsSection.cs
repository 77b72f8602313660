using System.Text.RegularExpressions;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>What happened out of the ordinary, and what is wrong with the data.</summary>
internal static partial class FindingsSection
{
    private const int MostOfAKind = 100;

    public static void Write(Page page, BacktestResult result) => page.Section("Events and data", () => page.Columns(
                () =>
                {
                    var events =
                        from strategy in result.Strategies
                        from happening in strategy.Events
                        group strategy.Name by happening into names
                        orderby names.Key.Kind descending, names.Key.Date
                        let whose = names.Count() > 1 && names.Count() == result.Strategies.Count
                            ? "all strategies"
                            : string.Join(", ", names)
                        select (Words(names.Key.Kind), $"{names.Key} ({whose})");
                    page.Card(
                        "Events",
                        "Ruin, suspect jumps in stocks held, missing prices and windows spent in cash. The figures above include their effects.",
                        () => List(page, events, "There were none.", "--audit or BacktestResult.ExportAudit writes")
                    );
                    Data(page, result.Returns);
                }
            ));

    public static void Write(Page page, SweepResult result) => page.Section("Data", () => Data(page, result.Returns));

    private static void Data(Page page, ReturnTable table) =>
        page.Card(
            "Data findings",
            "What the reader noted and the checks found. "
                + "Nothing was repaired, and no check can tell that failed companies are missing from the table.",
            () =>
                List(
                    page,
                    DataQuality.Inspect(table).Select(finding => (Words(finding.Kind), finding.Message)),
                    "The checks found nothing.",
                    "DataQuality.Inspect lists"
                )
        );

    private static void List(Page page, IEnumerable<(string Kind, string Text)> items, string none, string source)
    {
        var kinds = items.ToLookup(item => item.Kind, item => item.Text);
        if (kinds.Count == 0)
        {
            page.Note(none);
        }

        foreach (var kind in kinds)
        {
            var more = kind.Count() - MostOfAKind;
            page.Folded(
                kind.Key,
                kind.Count(),
                more > 0 ? kind.Take(MostOfAKind).Append($"And {more} more: {source} them all.") : kind
            );
        }
    }

    /// <summary>"StaleRun" as "Stale run".</summary>
    private static string Words(Enum kind) =>
        InnerCapital().Replace(kind.ToString(), capital => " " + capital.Value.ToLowerInvariant());

    [GeneratedRegex(@"\B[A-Z]")]
    private static partial Regex InnerCapital();
}

using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using StatArb.Core.Backtesting;

namespace StatArb.Reporting.Tests;

/// <summary>A report read back from its file, card by card.</summary>
internal sealed partial class Written
{
    private readonly JsonNode _data;

    private Written(Action<string> write)
    {
        using var folder = new TempFolder();
        write(folder["report.html"]);
        Html = File.ReadAllText(folder["report.html"]);
        Body = Between(Html, "<main>", "</main>");
        _data = JsonNode.Parse(Between(Html, "id=\"chart-data\">", "</script>"))!;
    }

    public string Html { get; }

    public string Body { get; }

    public static Written Of(BacktestResult result) => new(path => HtmlReport.Write(result, path));

    public static Written Of(CheckResult result) => new(path => HtmlReport.Write(result, path));

    public static Written Of(SweepResult result) => new(path => HtmlReport.Write(result, path));

    public string Card(string heading) => WebUtility.HtmlDecode(Markup(heading));

    /// <summary>The cells of the card's rows with this heading, one array for each table that has it.</summary>
    public string[][] Rows(string heading, string row) =>
        [
            .. Markup(heading)
                .Split($"<th scope='row'>{row}</th><td>")
                .Skip(1)
                .Select(rest => rest.Split("</td></tr>")[0].Split("</td><td>")),
        ];

    /// <summary>The series of each of the card's charts, hidden ones included.</summary>
    public Line[][] Charts(string heading) =>
        [
            .. ChartNumber()
                .Matches(Markup(heading))
                .Select(match =>
                    _data["charts"]![int.Parse(match.Groups[1].ValueSpan, provider: null)]!["series"]!
                        .AsArray()
                        .Select(series => new Line(
                            (string)series!["name"]!,
                            [.. _data["axes"]![(int)series["x"]!]!.AsArray().Select(label => (string)label!)],
                            [.. series["y"]!.AsArray().Select(value => (double?)value ?? double.NaN)]
                        ))
                        .ToArray()
                ),
        ];

    private static string Between(string text, string open, string close)
    {
        var start = text.IndexOf(open, StringComparison.Ordinal);
        Assert.That(start, Is.Not.Negative, $"The report has no {open}");
        return text[(start + open.Length)..text.IndexOf(close, start, StringComparison.Ordinal)];
    }

    [GeneratedRegex(@"data-chart='(\d+)'")]
    private static partial Regex ChartNumber();

    private string Markup(string heading) => Between(Body, $"<h3>{WebUtility.HtmlEncode(heading)}</h3>", "</article>");
}

internal sealed record Line(string Name, string[] X, double[] Y);

using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;

namespace StatArb.Reporting.Pages;

/// <summary>
/// A report being composed, from top to bottom. Every string that it is given is text, and is escaped here.
/// </summary>
internal sealed class Page(string title, CancellationToken cancellation)
{
    private readonly StringBuilder _body = new();
    private readonly List<string> _sections = [];
    private readonly ChartData _data = new([], []);

    public CancellationToken Cancellation => cancellation;

    /// <summary>The settings, a key to them, and the warnings, ahead of any figure.</summary>
    public void Lead(string sentence, string key, IReadOnlyList<string> warnings)
    {
        Add($"<p class='lead'>{sentence}</p><p class='caption'>{key}</p>");
        if (warnings.Count > 0)
        {
            Within($"<ul class='warnings' aria-label='Warnings'>", () => Items(warnings), $"</ul>");
        }
    }

    /// <summary>A part with a heading, and a link at the top of the page.</summary>
    public void Section(string heading, Action content)
    {
        _sections.Add(heading);
        Within($"<section id='section-{_sections.Count}'><h2>{heading}</h2>", content, $"</section>");
    }

    /// <summary>A section that holds nothing but cards in <see cref="Columns"/>.</summary>
    public void SectionOfColumns(string heading, Action cards) => Section(heading, () => Columns(cards));

    /// <summary>Cards in two columns, where the screen has room.</summary>
    public void Columns(Action content) => Within($"<div class='columns'>", content, $"</div>");

    /// <summary>A figure. Its caption says what it shows, and what not to conclude.</summary>
    public void Card(string heading, string caption, Action content) =>
        Within($"<article><h3>{heading}</h3><p class='caption'>{caption}</p>", content, $"</article>");

    /// <summary>Stands in for a figure that cannot be made, or says what one leaves out.</summary>
    public void Note(string text) => Add($"<p class='note'>{text}</p>");

    /// <summary>Sentences, each as a point of its own.</summary>
    public void List(IEnumerable<string> items) => Within($"<ul class='points'>", () => Items(items), $"</ul>");

    public void Chart(Chart chart)
    {
        if (
            chart.Kind is ChartKind.Bars or ChartKind.Dots
            && !chart.Series.Any(series => series.Y.Any(double.IsFinite))
        )
        {
            Note("There is nothing to draw: no strategy has this figure.");
            return;
        }

        Add($"<div class='legend'></div><div class='chart {chart.Kind}' data-chart='{_data.Charts.Count}'></div>");
        _data.Charts.Add(chart);
    }

    /// <summary>Small charts, each under a name and a remark, in as many columns as fit.</summary>
    public void Tiles(IEnumerable<(string Name, string Remark, Chart Chart)> tiles)
    {
        Add($"<div class='tiles'>");
        foreach (var (name, remark, chart) in tiles)
        {
            Within(
                $"<figure><figcaption><strong>{name}</strong> {remark}</figcaption>",
                () => Chart(chart),
                $"</figure>"
            );
        }

        Add($"</div>");
    }

    /// <summary>The first row and the first column are headings.</summary>
    /// <param name="rows">The cells.</param>
    /// <param name="colors">Underlines for the headings of the first columns of figures.</param>
    public void Table(IReadOnlyList<string[]> rows, IReadOnlyList<string>? colors = null)
    {
        Add($"<div class='scroll' tabindex='0'><table><thead><tr><th>{rows[0][0]}</th>");
        for (var column = 1; column < rows[0].Length; column++)
        {
            var color = colors?.ElementAtOrDefault(column - 1) ?? "transparent";
            Add($"<th scope='col' style='--key:{color}'>{rows[0][column]}</th>");
        }

        Add($"</tr></thead><tbody>");
        foreach (var row in rows.Skip(1))
        {
            cancellation.ThrowIfCancellationRequested();
            Add($"<tr><th scope='row'>{row[0]}</th>");
            foreach (var cell in row.Skip(1))
            {
                Add($"<td>{cell}</td>");
            }

            Add($"</tr>");
        }

        Add($"</tbody></table></div>");
    }

    /// <summary>A list that stays folded under its summary until it is asked for.</summary>
    public void Folded(string summary, int count, IEnumerable<string> items) =>
        Within(
            $"<details><summary>{summary} <span>{count:N0}</span></summary><ul>",
            () => Items(items),
            $"</ul></details>"
        );

    /// <summary>
    /// A menu, and a view for each of its options. One is shown at a time, and its charts are drawn when it first is.
    /// </summary>
    public void Choice(string label, IEnumerable<string> options, Action<int> view)
    {
        string[] names = [.. options];
        if (names.Length == 1)
        {
            Add($"<div class='choice'><label>{label} <strong>{names[0]}</strong></label>");
            Within($"<div class='view'>", () => view(0), $"</div></div>");
            return;
        }

        Add($"<div class='choice'><label>{label} <select autocomplete='off' name='{label}'>");
        foreach (var name in names)
        {
            Add($"<option>{name}</option>");
        }

        Add($"</select></label>");
        for (var i = 0; i < names.Length; i++)
        {
            Within($"<div class='view'{(i == 0 ? "" : " hidden")}>", () => view(i), $"</div>");
        }

        Add($"</div>");
    }

    /// <summary>Stores labels for <see cref="Series.X"/>.</summary>
    public int Axis(IEnumerable<string> labels)
    {
        string[] axis = [.. labels];
        var index = _data.Axes.FindIndex(known => known.AsSpan().SequenceEqual(axis));
        if (index >= 0)
        {
            return index;
        }

        _data.Axes.Add(axis);
        return _data.Axes.Count - 1;
    }

    /// <summary>Stores dates for <see cref="Series.X"/>.</summary>
    public int Axis(IEnumerable<DateOnly> dates) => Axis(dates.Select(date => $"{date:O}"));

    public void WriteTo(TextWriter writer)
    {
        var links = string.Concat(
            _sections.Select((heading, i) => Markup($"<a href='#section-{i + 1}'>{heading}</a>"))
        );
        var body = $"<header>{Markup($"<h1>{title}</h1>")}<nav>{links}</nav></header><main>{_body}</main>";
        Document.Write(writer, Markup($"{title}"), body, JsonSerializer.Serialize(_data, ChartJson.Default.ChartData));
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>
    /// The literal parts are markup. Whatever fills a hole is text, formatted alike in every culture.
    /// </summary>
    private static string Markup(FormattableString html) =>
        string.Format(
            CultureInfo.InvariantCulture,
            html.Format,
            Array.ConvertAll(html.GetArguments(), hole => hole is string text ? WebUtility.HtmlEncode(text) : hole)
        );

    private void Add(FormattableString html) => _body.Append(Markup(html));

    private void Items(IEnumerable<string> items)
    {
        foreach (var item in items)
        {
            Add($"<li>{item}</li>");
        }
    }

    private void Within(FormattableString open, Action content, FormattableString close)
    {
        cancellation.ThrowIfCancellationRequested();
        Add(open);
        content();
        Add(close);
    }
}

using System.Text.Json.Serialization;

namespace StatArb.Reporting.Pages;

/// <summary>
/// What a chart shows. How each kind looks is settled in report.js, which turns it into a plotly.js figure.
/// </summary>
/// <param name="Kind">The kind of drawing.</param>
/// <param name="Format">The values' format, in d3's notation.</param>
/// <param name="Series">The lines, the groups of bars or the rows of a heat map.</param>
internal sealed record Chart(ChartKind Kind, string Format, IReadOnlyList<Series> Series)
{
    public const string Percent = ",.1~%";
    public const string Ratio = ",.2f";
    public const string Count = ",.0f";
    public const string Multiple = ",.4~g";

    public string? XTitle { get; init; }

    public string? YTitle { get; init; }

    /// <summary>The lowest and the highest value, for charts that share a scale.</summary>
    public double[]? Range { get; init; }

    /// <summary>The first and the last date of a shaded span.</summary>
    public string[]? Shade { get; init; }
}

internal enum ChartKind
{
    /// <summary>Lines through dates.</summary>
    Lines,

    /// <summary>The same on a log scale.</summary>
    Wealth,

    /// <summary>A small chart of one line, without a legend.</summary>
    Spread,

    /// <summary>Spreads in one panel, and weights on the same dates in another below it.</summary>
    Basket,

    /// <summary>Upright bars, grouped by label.</summary>
    Bars,

    /// <summary>Level bars, coloured by sign.</summary>
    Ranking,

    /// <summary>A row for each label, with a lane of dots for each series. The first series has every label.</summary>
    Dots,

    /// <summary>A grid in which higher is better.</summary>
    Heat,

    /// <summary>A grid in which higher is riskier.</summary>
    RiskHeat,
}

/// <summary>Values against dates or labels.</summary>
/// <param name="Name">Plain text.</param>
/// <param name="Color">A CSS colour, or null where the chart's kind decides.</param>
/// <param name="X">From <see cref="Page.Axis(IEnumerable{string})"/>.</param>
/// <param name="Y">A value that is not finite is left undrawn.</param>
internal sealed record Series(string Name, string? Color, int X, double[] Y)
{
    /// <summary>Half the length of each error bar.</summary>
    public double[]? Error { get; init; }

    /// <summary>
    /// For dots, how far each error bar reaches down. <see cref="Error"/> is then how far it reaches up.
    /// </summary>
    public double[]? ErrorBelow { get; init; }

    public SeriesStyle Style { get; init; }

    /// <summary>Whether it goes in the lower panel of a <see cref="ChartKind.Basket"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsBelow { get; init; }
}

internal enum SeriesStyle
{
    Plain,

    /// <summary>One of many: thin, pale and not in the legend.</summary>
    Faint,

    /// <summary>A cross, not in the legend.</summary>
    Cross,
}

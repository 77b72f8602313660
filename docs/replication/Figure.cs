using System.Xml.Linq;
using StatArb.Core.Backtesting;

namespace StatArb.Replication;

/// <summary>A line over time. One without a name has no entry in the legend.</summary>
internal sealed record Line(string? Name, string Color, IReadOnlyList<DateOnly> Dates, IReadOnlyList<double> Values)
{
    public static Line Of(WealthCurve curve, string color) => new(curve.Name, color, curve.Dates, curve.Wealth);
}

/// <summary>A line chart as a still picture, which a Markdown page can show.</summary>
internal sealed class Figure(string title, bool isLogarithmic, IReadOnlyList<Line> lines)
{
    public const string Gray = "#555555";

    private const int Left = 56;
    private const int Right = 740;
    private const int Top = 56;
    private const int Bottom = 330;
    private const int PointsPerLine = 350;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly DateOnly _first = lines.Min(line => line.Dates[0]);
    private readonly DateOnly _last = lines.Max(line => line.Dates[^1]);
    private readonly double _lowest = lines.Min(line => line.Values.Where(x => !isLogarithmic || x > 0).Min());
    private readonly double _highest = lines.Max(line => line.Values.Max());

    public static IReadOnlyList<string> Colors { get; } = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"];

    public XElement ToSvg()
    {
        var svg = Element("svg", ("viewBox", "0 0 760 356"), ("font-family", "sans-serif"), ("font-size", 12));
        svg.Add(Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "white")));
        svg.Add(Text(title, Left, 20, "start", "black"));
        foreach (var level in Levels().Where(level => level >= _lowest && level <= _highest))
        {
            svg.Add(Element("path", ("d", $"M{Left} {Y(level)}H{Right}"), ("stroke", "#dddddd")));
            svg.Add(Text($"{level:#,0.##}", Left - 6, Y(level) + 4, "end", Gray));
        }

        for (var year = _first.Year + 1; year <= _last.Year; year += 2)
        {
            svg.Add(Text($"{year}", X(new(year, 1, 1)), Bottom + 18, "middle", Gray));
        }

        var legend = Left;
        foreach (var line in lines)
        {
            svg.Add(Element("polyline", ("points", Points(line)), ("fill", "none"), ("stroke", line.Color)));
            if (line.Name is { } name)
            {
                svg.Add(Text($"— {name}", legend, 40, "start", line.Color));
                legend += 30 + (6 * name.Length);
            }
        }

        return svg;
    }

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    private static XElement Text(string text, int x, int y, string anchor, string color)
    {
        var element = Element("text", ("x", x), ("y", y), ("text-anchor", anchor), ("fill", color));
        element.Value = text;
        return element;
    }

    private IEnumerable<double> Levels()
    {
        if (isLogarithmic)
        {
            double[] multiples = _highest / _lowest < 200 ? [1, 2, 5] : [1];
            return Enumerable.Range(-2, 12).SelectMany(power => multiples.Select(x => x * Math.Pow(10, power)));
        }

        var step = Math.Pow(10, Math.Round(Math.Log10(_highest - _lowest))) / 5;
        return Enumerable.Range(-20, 41).Select(steps => steps * step);
    }

    private string Points(Line line)
    {
        var count = line.Values.Count;
        var stride = Math.Max(count / PointsPerLine, 1);
        var drawn = Enumerable.Range(0, count).Where(t => t % stride == 0 || t == count - 1);
        return string.Join(' ', drawn.Select(t => $"{X(line.Dates[t])},{Y(line.Values[t])}"));
    }

    private int X(DateOnly date) =>
        Left + ((Right - Left) * (date.DayNumber - _first.DayNumber) / (_last.DayNumber - _first.DayNumber));

    private int Y(double value)
    {
        var height = (Scale(Math.Max(value, _lowest)) - Scale(_lowest)) / (Scale(_highest) - Scale(_lowest));
        return (int)Math.Round(Bottom - ((Bottom - Top) * height));
    }

    private double Scale(double value) => isLogarithmic ? Math.Log(value) : value;
}

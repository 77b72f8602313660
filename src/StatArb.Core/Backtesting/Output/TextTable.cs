using System.Globalization;

namespace StatArb.Core.Backtesting.Output;

/// <summary>Lays out figures as plain text, the same in every culture.</summary>
internal static class TextTable
{
    private const string ColumnGap = "  ";

    /// <summary>Such as "1 factor" or "6 factors".</summary>
    public static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>The format's third section keeps the sign off a negative number that rounds to zero.</summary>
    public static string Number(double? value, string format = "0.00") =>
        value?.ToString($"{format};-{format};{format}", CultureInfo.InvariantCulture) ?? "-";

    public static string Percent(double? value)
    {
        var format = value switch
        {
            >= 1e5 => "0.0e+0%",
            >= 10 => "#,0%",
            _ => "0.0%",
        };
        return Number(value, format);
    }

    /// <summary>
    /// The first column is aligned left and the others right. A rule follows the first <paramref name="headerRows"/>
    /// rows.
    /// </summary>
    public static string Render(IReadOnlyList<string[]> rows, int headerRows = 1)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        string Align(string cell, int column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]);

        List<string> lines = [.. rows.Select(row => string.Join(ColumnGap, row.Select(Align)).TrimEnd())];
        var rule = new string('-', widths.Sum() + (ColumnGap.Length * (widths.Length - 1)));
        lines.Insert(headerRows, rule);
        return string.Join(Environment.NewLine, lines);
    }
}

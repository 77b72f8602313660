using System.Buffers;

namespace StatArb.Core.Data;

/// <summary>Writes users' text into CSV so that it stays one cell, and stays text in a spreadsheet.</summary>
internal static class CsvText
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;|\t\"\r\n");

    /// <summary>
    /// The text as a cell: behind an apostrophe where it could start a formula, and quoted where it could split.
    /// </summary>
    public static string Cell(string text)
    {
        var safe = CouldStartFormula(text) ? "'" + text : text;
        return safe.AsSpan().ContainsAny(NeedQuotes) || safe.AsSpan().Trim().Length != safe.Length
            ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : safe;
    }

    /// <summary>Takes off the apostrophe that <see cref="Cell"/> puts on.</summary>
    public static ReadOnlySpan<char> Unguard(ReadOnlySpan<char> text) =>
        text is ['\'', ..] && CouldStartFormula(text) ? text[1..] : text;

    // Leading apostrophes are looked through, so that text which already has one gets another and Unguard is an exact
    // inverse.
    private static bool CouldStartFormula(ReadOnlySpan<char> text)
    {
        var rest = text.TrimStart('\'');
        return rest is ['\t' or '\r', ..] || rest.TrimStart() is ['=' or '+' or '-' or '@', ..];
    }
}

using System.Globalization;

namespace StatArb.Core.Data.Reading;

/// <summary>
/// One text file or sheet that is being read: how to read it, and where its notes and errors come from.
/// </summary>
/// <param name="name">The name that errors give.</param>
/// <param name="ticker">The ticker where the content names none.</param>
/// <param name="options">The user's choices.</param>
/// <param name="unit">The unit of its returns, or null where it holds prices.</param>
internal sealed class Source(string name, string ticker, PriceFileOptions options, ReturnUnit? unit)
{
    private readonly HashSet<string> _said = [];

    public string Name => name;

    public string Ticker => ticker;

    public PriceFileOptions Options => options;

    public ReturnUnit? Unit => unit;

    /// <summary>"price" or "return".</summary>
    public string Value => unit is null ? "price" : "return";

    /// <summary>The character between cells, or null where the source is not text.</summary>
    public char? Separator { get; set; }

    /// <summary>Whether the text is not UTF-8, and its code page had to be guessed.</summary>
    public bool HasGuessedEncoding { get; set; }

    public List<DataFinding> Notes { get; } = [];

    /// <summary>
    /// A cell's text in quotes, cut short and without control characters, so that it is safe in a message.
    /// </summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text[..Math.Min(text.Length, 40)].ToArray();
        for (var i = 0; i < shown.Length; i++)
        {
            shown[i] = char.IsControl(shown[i]) ? '?' : shown[i];
        }

        return $"'{new string(shown)}{(shown.Length < text.Length ? "…" : "")}'";
    }

    /// <summary>The first few names, quoted.</summary>
    public static string Quote(IEnumerable<string> names)
    {
        var all = names.ToList();
        return string.Join(", ", all.Take(8).Select(item => Quote(item)))
            + (all.Count > 8 ? $" and {all.Count - 8} more" : "");
    }

    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    public void Note(DataFindingKind kind, string message)
    {
        if (_said.Add(message))
        {
            Notes.Add(new(kind, null, null, message));
        }
    }

    /// <summary>An error at a line, from 1, and a column index, from 0.</summary>
    public PriceFileException Error(int? line, int? column, string reason, string? option = null) =>
        new(name, line, column + 1, reason, option);

    public PriceFileException PastLimit(int? line, long limit, string things) =>
        Error(
            line,
            null,
            string.Create(CultureInfo.InvariantCulture, $"this passes the limit of {limit:N0} {things}.")
        );
}

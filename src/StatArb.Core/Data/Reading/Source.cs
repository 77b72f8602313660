using System.Globalization;
using StatArb.Core.Data.Reading.Bytes;
using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading;

/// <summary>One text file or sheet: how to read it, and the place of its notes and errors.</summary>
/// <param name="name">The name that errors give.</param>
/// <param name="ticker">The ticker where the content names none.</param>
/// <param name="request">What to read it for, and how.</param>
internal sealed class Source(string name, string ticker, ReadRequest request)
{
    private readonly HashSet<string> _said = [];

    public string Name => name;

    public string Ticker => ticker;

    public ReadRequest Request => request;

    public PriceFileOptions Options => request.Options;

    public ReturnUnit? Unit => request.Unit;

    public string Noun => request.Noun;

    public bool CountsDaysFrom1904 { get; init; }

    /// <summary>The character between cells, or null where the source is not text.</summary>
    public char? Separator { get; set; }

    /// <summary>Whether the text is not UTF-8, and its code page had to be guessed.</summary>
    public bool HasGuessedEncoding { get; set; }

    public List<DataFinding> Notes { get; } = [];

    /// <summary>A cell's text for a message: quoted, cut short and without control characters.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text.Length > 40 ? $"{text[..40]}…" : text.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? '?' : c))}'";
    }

    /// <summary>The first few names, quoted.</summary>
    public static string Quote(IEnumerable<string> names)
    {
        var all = names.ToList();
        return string.Join(", ", all.Take(8).Select(item => Quote(item)))
            + (all.Count > 8 ? $" and {all.Count - 8} more" : "");
    }

    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Whether a cell is empty, or has a usual mark for a missing value or one of the user's.</summary>
    public bool IsMissing(ReadOnlySpan<char> text) =>
        WrittenNumber.IsMissing(text)
        || (Options.MissingValues.Count > 0 && Options.MissingValues.Contains(text.ToString()));

    /// <summary>The ticker in a cell, without the apostrophe that keeps a code's zeros in a spreadsheet.</summary>
    public string TickerIn(Row row, int column)
    {
        var text = row.Text(column);
        if (text.Length == 0)
        {
            throw Error(row.Line, column, "the ticker is missing.", Option.TickerColumn);
        }

        var isGuardedCode = text is ['\'', _, ..] && !text.AsSpan(1).ContainsAnyExceptInRange('0', '9');
        return CheckTicker(isGuardedCode ? text[1..] : text, row.Line, column);
    }

    /// <summary>The ticker that a name stands for, unless it is too long or garbled.</summary>
    public string CheckTicker(string written, int? line, int column)
    {
        var plain = CsvText.Unguard(written).ToString();
        CheckLimit(plain.Length, Limits.NameLength, "characters in a ticker", line);
        if (string.IsNullOrWhiteSpace(plain) || TextEncoding.IsGarbled(plain, this))
        {
            var reason =
                $"the name {Quote(plain)} is damaged, or in another encoding, "
                + "such as gbk, big5, shift_jis, euc-kr or windows-1251.";
            throw Error(line, column, reason, Option.Encoding);
        }

        return plain;
    }

    /// <summary>Whether a cell holds a formula, in place of its value.</summary>
    public static bool IsFormula(ReadOnlySpan<char> text) => text is ['=', not '=', ..];

    public PriceFileException NotADate(Row row, int column) =>
        row[column].IsEmpty
            ? Error(row.Line, column, "the date is missing.")
            : Unreadable(row, column, "a date in a known form", Option.DateFormat);

    public PriceFileException Unreadable(Row row, int column, string expected, string? option = null) =>
        IsFormula(row[column])
            ? Error(row.Line, column, "this formula has no saved value. Open the file in a spreadsheet, and save it.")
            : Error(row.Line, column, $"{Quote(row[column])} is not {expected}.", option);

    public PriceFileException Intraday(int? line, int? column, string security)
    {
        var reason = $"{Quote(security)} has bars shorter than a day, but a table has one {Noun} a day.";
        return request.Quantity == Quantity.Prices
            ? Error(line, column, $"{reason} Each day's last can be taken.", Option.LastOfDay)
            : Error(line, column, $"{reason} Combine each day's into one first.");
    }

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

    public void CheckLimit(long count, long limit, string things, int? line = null)
    {
        if (count > limit)
        {
            throw PastLimit(line, limit, things);
        }
    }

    public PriceFileException PastLimit(int? line, long limit, string things) =>
        Error(line, null, $"this passes the limit of {limit.ToString("N0", CultureInfo.InvariantCulture)} {things}.");
}

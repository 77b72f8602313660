using System.Globalization;

namespace StatArb.Core.Data.Reading.Cells;

/// <summary>A number as written, with its value under each decimal mark: NaN where one cannot spell it.</summary>
internal readonly record struct WrittenNumber(double UnderPoint, double UnderComma, bool IsPercent)
{
    private const string Currencies =
        " USD EUR GBP GBX JPY CHF CAD AUD NZD CNY RMB HKD SGD INR KRW TWD SEK NOK DKK PLN CZK HUF RUB TRY BRL MXN "
        + "ZAR ILS US$ C$ CA$ A$ AU$ NZ$ HK$ S$ NT$ R$ MX$ Rs Rs. kr kr. zł Kč Ft Fr. TL 円 元 ";

    private const string Missing =
        " na n/a n.a. n.a nan -nan nat null none nil missing nd n.d. n/d n/v k.a. <na> (null) \\n . .. ... - -- --- "
        + "– — ? #na #nv #n/d ";

    private static readonly WrittenNumber None = new(double.NaN, double.NaN, false);

    public bool Exists => !double.IsNaN(UnderPoint) || !double.IsNaN(UnderComma);

    /// <summary>The only decimal mark that can spell it so, if there is just one.</summary>
    public char? Mark =>
        (double.IsNaN(UnderPoint), double.IsNaN(UnderComma)) switch
        {
            (false, true) => '.',
            (true, false) => ',',
            _ => null,
        };

    /// <summary>Whether the two marks give different values, as for 1,234.</summary>
    public bool IsAmbiguous => UnderPoint < UnderComma || UnderPoint > UnderComma;

    /// <summary>The value where a lone point or comma is taken for the decimal mark.</summary>
    public double Likely => double.MinMagnitudeNumber(UnderPoint, UnderComma);

    /// <summary>Whether the text is empty or one of the usual marks for a missing value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text) =>
        text.IsEmpty
        || text.StartsWith("#N/A", StringComparison.OrdinalIgnoreCase)
        || IsListed(text, Missing)
        || IsSpreadsheetError(text);

    /// <summary>Whether the text is like #DIV/0!, #NAME?, #¡VALOR!, Err:502, or the ### of a narrow column.</summary>
    public static bool IsSpreadsheetError(ReadOnlySpan<char> text) =>
        (text is ['#', .., '!' or '?' or '#'] && !text.Contains(' ')) || text is ['E', 'r', 'r', ':', _, _, _];

    /// <summary>Whether the text is empty, or a currency's sign or code.</summary>
    public static bool IsCurrency(ReadOnlySpan<char> text) =>
        text.IsEmpty
        || (text is [var sign] && char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol)
        || IsListed(text, Currencies);

    /// <summary>The number in a cell, whether it is stored as one or spelled.</summary>
    public static WrittenNumber Of(Row row, int column) =>
        row.StoredNumber(column) is { } stored ? new(stored, stored, false) : Parse(row[column]);

    /// <summary>Reads a sign, a currency or percent sign, grouped digits, decimals and an exponent.</summary>
    public static WrittenNumber Parse(ReadOnlySpan<char> text)
    {
        var first = text.IndexOfAnyInRange('0', '9');
        var end = text.LastIndexOfAnyInRange('0', '9') + 1;
        if (first < 0 || text.Length > 400)
        {
            return None;
        }

        first -= first > 0 && text[first - 1] is '.' or ',' && (first == 1 || !char.IsLetter(text[first - 2])) ? 1 : 0;
        end += text[end..] is "." ? 1 : 0;
        var before = text[..first].Trim();
        var digits = text[first..end];
        var after = text[end..].Trim();
        var sign = TakeSign(ref before, ref after);
        var isPercent = after is [.., '%'];
        after = isPercent ? after[..^1] : after;
        return IsCurrency(before.Trim()) && IsCurrency(after.Trim())
            ? new(sign * Value(digits, '.'), sign * Value(digits, ','), isPercent)
            : None;
    }

    /// <summary>As <see cref="Parse"/>, and also with K, M or B for thousands, millions or billions.</summary>
    public static WrittenNumber ParseAmount(ReadOnlySpan<char> text)
    {
        var thousands = text.IsEmpty ? 0 : "KMB".IndexOf(text[^1], StringComparison.Ordinal) + 1;
        var number = Parse(thousands > 0 ? text[..^1] : text);
        var scale = Math.Pow(1000, thousands);
        return new(number.UnderPoint * scale, number.UnderComma * scale, number.IsPercent);
    }

    public double Under(char mark) => mark == '.' ? UnderPoint : UnderComma;

    public string ExplainAmbiguity(ReadOnlySpan<char> text) =>
        $"{Source.Quote(text)} is ambiguous: it could be {Source.Number(Likely)} or "
        + $"{Source.Number(Math.Round(Likely * 1000))}, and no number in the file settles the decimal mark.";

    private static int TakeSign(ref ReadOnlySpan<char> before, ref ReadOnlySpan<char> after)
    {
        if (before is ['(', ..] && after is [.., ')'])
        {
            before = before[1..];
            after = after[..^1];
            return -1;
        }

        // Ledgers write 100- for −100.
        if (before.IsEmpty && after is "-")
        {
            after = [];
            return -1;
        }

        var at = before.IndexOfAny('-', '−', '+');
        if (at < 0 || (at > 0 && at < before.Length - 1))
        {
            return 1;
        }

        var sign = before[at] == '+' ? 1 : -1;
        before = at == 0 ? before[1..] : before[..^1];
        return sign;
    }

    private static bool IsListed(ReadOnlySpan<char> word, string list) =>
        word.Length <= 8 && !word.Contains(' ') && list.Contains($" {word} ", StringComparison.OrdinalIgnoreCase);

    private static double Value(ReadOnlySpan<char> text, char mark)
    {
        var found = text.IndexOfAny(mark, 'e', 'E');
        var end = found >= 0 ? found : text.Length;
        var plain = new char[text.Length];
        var length = Ungroup(text[..end], mark == '.' ? ',' : '.', plain);
        if (length < 0 || (length < end && text.ContainsAny('e', 'E')) || (mark == ',' && text[end..].Contains('.')))
        {
            return double.NaN;
        }

        foreach (var c in text[end..])
        {
            plain[length++] = c == mark ? '.' : c;
        }

        const NumberStyles Styles = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        var isNumber = double.TryParse(plain.AsSpan(0, length), Styles, CultureInfo.InvariantCulture, out var value);
        return isNumber ? value : double.NaN;
    }

    /// <summary>
    /// Copies the digits of a whole number, and returns their count; or −1 where they are not grouped by one mark in
    /// threes, or as in India in twos before a last three.
    /// </summary>
    private static int Ungroup(ReadOnlySpan<char> text, char groupMark, Span<char> digits)
    {
        var length = 0;
        var run = 0;
        var used = '\0';
        foreach (var c in text)
        {
            var isMark = c == groupMark || c is ' ' or '\'' or '’' or '\u00A0' or '\u202F' or '\u2009';
            var endsFirstGroup = used == '\0' && isMark && run is >= 1 and <= 3 && text[0] != '0';
            var endsLaterGroup = used != '\0' && c == used && (run == 3 || (run == 2 && c == ','));
            if (char.IsAsciiDigit(c))
            {
                digits[length++] = c;
                run++;
            }
            else if (endsFirstGroup || endsLaterGroup)
            {
                used = c;
                run = 0;
            }
            else
            {
                return -1;
            }
        }

        return used == '\0' || run == 3 ? length : -1;
    }
}

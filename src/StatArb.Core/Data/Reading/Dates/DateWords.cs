using System.Globalization;
using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading.Dates;

/// <summary>Parses dates of several parts, such as 2020-01-02T16:00Z, 2/1/20 and January 2nd, 2020.</summary>
internal static class DateWords
{
    // English, German, French, Spanish, Italian, Portuguese and Dutch, folded. Three letters of a name stand for it.
    private const string MonthNames =
        "january januar janner janvier enero gennaio janeiro januari|"
        + "february februar fevrier febrero febbraio fevereiro februari|march marz mrz mars marzo marco maart mrt|"
        + "april avril abril aprile|may mai mayo maggio maio mei|june juni juin junio giugno junho|"
        + "july juli juillet julio luglio julho|august aout agosto augustus|"
        + "september septembre septiembre settembre setembro|october oktober octobre octubre ottobre outubro|"
        + "november novembre noviembre novembro|december dezember decembre diciembre dicembre dezembro";

    private const string Fillers =
        " mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday "
        + "st nd rd th of de 年 月 日 년 월 일 ";

    private static readonly string[][] Months = Array.ConvertAll(MonthNames.Split('|'), names => names.Split(' '));

    public static WrittenDate Parse(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAnyInRange('0', '9') || !char.IsLetterOrDigit(text[0]))
        {
            return default;
        }

        // A month's name is a part of no digits. A fourth part shows that the text is no date.
        Span<int> values = [0, 0, 0, 0];
        Span<int> digits = [0, 0, 0, 0];
        var count = 0;
        var rest = text;
        while (!rest.IsEmpty && count <= 3)
        {
            if (count == 3 && WrittenTime.After(rest) is { } time)
            {
                return Day(values, digits) with { Time = time };
            }

            var token = rest[..TokenLength(rest)];
            rest = rest[token.Length..];
            var isMinguoYear = token.Length == 3 && count == 0 && rest is ['/' or '年', ..];
            var isDecimalComma = token is "," && rest is [>= '0' and <= '9', ..] && digits[0] > 0;
            if (char.IsAsciiDigit(token[0]) && (token.Length is 1 or 2 or 4 || isMinguoYear))
            {
                values[count] = int.Parse(token, CultureInfo.InvariantCulture);
                digits[count++] = token.Length;
            }
            else if (char.IsLetter(token[0]) && MonthOf(Folding.Fold(token)) is { } month)
            {
                values[count++] = month;
            }
            else if (isDecimalComma || !IsFiller(token))
            {
                return default;
            }
        }

        var isMonth = digits is [4, 0, ..] or [0, 4, ..];
        var isMonthInDigits = digits is [4, 2, ..] or [2, 4, ..] && text.ContainsAny('-', '/');
        if (count == 2 && (isMonth || isMonthInDigits))
        {
            return WrittenDate.OfMonth(Math.Max(values[0], values[1]), Math.Min(values[0], values[1]));
        }

        return count == 3 ? Day(values, digits) : default;
    }

    /// <summary>The length of the number, word or sign with which a text starts.</summary>
    private static int TokenLength(ReadOnlySpan<char> text)
    {
        var letters = 0;
        while (letters < text.Length && char.IsLetter(text[letters]))
        {
            letters++;
        }

        return Math.Max(1, letters + WrittenDate.LeadingDigits(text));
    }

    private static bool IsFiller(ReadOnlySpan<char> token) =>
        token is "-" or "/" or "." or "," or "'"
        || token.IsWhiteSpace()
        || Fillers.Contains($" {Folding.Fold(token)} ", StringComparison.Ordinal);

    private static WrittenDate Day(ReadOnlySpan<int> parts, ReadOnlySpan<int> digits)
    {
        var packed = (parts[0] * 1_000_000L) + (parts[1] * 10_000) + parts[2];
        return digits[..3] switch
        {
            [4, < 4, 1 or 2] => WrittenDate.OfDay(parts[0], parts[1], parts[2]),
            [3, 2, 2] when parts[0] / 100 == 1 => WrittenDate.OfDay(
                parts[0] + 1911,
                parts[1],
                parts[2],
                DateForm.Minguo
            ),
            [0, 1 or 2, 2 or 4] => WrittenDate.OfDay(WrittenDate.FullYear(parts[2]), parts[0], parts[1]),
            [1 or 2, 0, 4] => WrittenDate.OfDay(parts[2], parts[1], parts[0]),
            [1 or 2, 0, 2] => new(DateForm.PartsAroundMonth, (int)packed),
            [1 or 2, 1 or 2, 2 or 4] => new(DateForm.Parts, (int)packed),
            _ => default,
        };
    }

    /// <summary>The month from 1, or null where the word names none or could name two.</summary>
    private static int? MonthOf(string word)
    {
        bool HasWord(string[] names) => Array.Exists(names, name => name.StartsWith(word, StringComparison.Ordinal));
        var first = word.Length >= 3 ? Array.FindIndex(Months, HasWord) : -1;
        return first >= 0 && first == Array.FindLastIndex(Months, HasWord) ? first + 1 : null;
    }
}

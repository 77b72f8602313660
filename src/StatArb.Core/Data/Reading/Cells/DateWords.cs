namespace StatArb.Core.Data.Reading.Cells;

/// <summary>
/// Parses dates made of several parts, such as 2020-01-02T16:00Z, 2/1/20, 02JAN2020 and Thursday, January 2nd, 2020.
/// </summary>
internal static class DateWords
{
    // English, German, French, Spanish, Italian, Portuguese and Dutch, folded. Three letters or more of a name stand
    // for it.
    private const string MonthNames =
        "january januar janner janvier enero gennaio janeiro januari|february februar fevrier febrero febbraio fevereiro februari|"
        + "march marz mrz mars marzo marco maart mrt|april avril abril aprile|may mai mayo maggio maio mei|"
        + "june juni juin junio giugno junho|"
        + "july juli juillet julio luglio julho|august aout agosto augustus|september septembre septiembre settembre setembro|"
        + "october oktober octobre octubre ottobre outubro|november novembre noviembre novembro|"
        + "december dezember decembre diciembre dicembre dezembro";

    private const string Fillers =
        " mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday "
        + "st nd rd th of de 年 月 日 년 월 일 ";

    private static readonly string[][] Months = Array.ConvertAll(MonthNames.Split('|'), names => names.Split(' '));

    public static WrittenDate Parse(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAnyInRange('0', '9'))
        {
            return default;
        }

        // A month's name is a part of no digits.
        Span<int> values = [0, 0, 0],
            digits = [0, 0, 0];
        var (count, at) = (0, 0);
        while (at < text.Length && !(count == 3 && IsTime(text[at..])))
        {
            var start = at++;
            if (char.IsAsciiDigit(text[start]))
            {
                var value = text[start] - '0';
                for (; at < text.Length && char.IsAsciiDigit(text[at]) && at - start < 5; at++)
                {
                    value = (value * 10) + (text[at] - '0');
                }

                if (
                    count == 3
                    || at - start == 5
                    || (at - start == 3 && (count > 0 || text[at..] is not ['/' or '年', ..]))
                )
                {
                    return default;
                }

                (values[count], digits[count++]) = (value, at - start);
            }
            else if (char.IsLetter(text[start]))
            {
                while (at < text.Length && char.IsLetter(text[at]))
                {
                    at++;
                }

                var word = Folding.Fold(text[start..at]);
                if (
                    !Fillers.Contains($" {word} ", StringComparison.Ordinal)
                    && (count == 3 || (values[count++] = MonthOf(word)) == 0)
                )
                {
                    return default;
                }
            }
            else if (
                start == 0
                || !(text[start] is '-' or '/' or '.' or ',' or '\'' || char.IsWhiteSpace(text[start]))
                || (text[start] == ',' && at < text.Length && char.IsAsciiDigit(text[at]) && digits[0] > 0)
            )
            {
                return default;
            }
        }

        return count == 3 ? Day(values[0], values[1], values[2], digits)
            : count == 2
            && (digits is [4, 0, _] or [0, 4, _] || (digits is [4, 2, _] or [2, 4, _] && text.ContainsAny('-', '/')))
                ? WrittenDate.OfMonth(Math.Max(values[0], values[1]), Math.Min(values[0], values[1]))
            : default;
    }

    /// <summary>Whether the text that follows a date is a time of day, a time zone or both.</summary>
    public static bool IsTime(ReadOnlySpan<char> text)
    {
        if (text is "Z" or " UTC" or " GMT" or ['+' or '-', _, _, ':', _, _])
        {
            return true;
        }

        var time = text is ['T' or ':' or '_', ..] ? text[1..] : text.TrimStart(", \u00A0");
        var hour = WrittenDate.LeadingDigits(time);
        if (
            time.Length == text.Length
            || !(hour == 6 || (hour is 1 or 2 && time[hour..] is [':', _, _, ..] or ['.', _, _, '.', _, _, ..]))
        )
        {
            return false;
        }

        foreach (var c in time)
        {
            if (!char.IsAsciiLetterOrDigit(c) && !":.+-/_()[] \u00A0\u202F".Contains(c, StringComparison.Ordinal))
            {
                return false;
            }
        }

        return true;
    }

    private static WrittenDate Day(int a, int b, int c, ReadOnlySpan<int> digits) =>
        digits switch
        {
            [4, < 4, 1 or 2] => WrittenDate.OfDay(a, b, c),
            [3, 2, 2] when a is >= 100 and < 200 && WrittenDate.OfDay(a + 1911, b, c) is { Exists: true } day =>
                day with
                {
                    Form = DateForm.Minguo,
                },
            [0, 1 or 2, 2 or 4] => WrittenDate.OfDay(WrittenDate.FullYear(c), a, b),
            [1 or 2, 0, 4] => WrittenDate.OfDay(c, b, a),
            [1 or 2, 0, 2] => new(DateForm.PartsAroundMonth, (a * 1_000_000) + (b * 10_000) + c),
            [1 or 2, 1 or 2, 2 or 4] => new(DateForm.Parts, (a * 1_000_000) + (b * 10_000) + c),
            _ => default,
        };

    /// <summary>The month from 1, or 0 where the word names none or could name two.</summary>
    private static int MonthOf(string word)
    {
        var found = 0;
        for (var month = 0; word.Length >= 3 && month < Months.Length; month++)
        {
            if (Array.Exists(Months[month], name => name.StartsWith(word, StringComparison.Ordinal)))
            {
                found = found == 0 ? month + 1 : -1;
            }
        }

        return Math.Max(found, 0);
    }
}

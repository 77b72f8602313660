using System.Globalization;
using System.Text.RegularExpressions;

namespace StatArb.Core.Data.Reading.Dates;

/// <summary>A time of day as it is written.</summary>
/// <param name="Second">The seconds since midnight.</param>
/// <param name="Offset">The seconds by which the clock is ahead of UTC; null where that is not said.</param>
internal readonly partial record struct WrittenTime(int Second, int? Offset)
{
    public const int Hour = 3600;
    public const int Day = 24 * Hour;

    /// <summary>The time, offset or both that follow a date, as in "T16:00Z" or " 4:00 PM"; otherwise null.</summary>
    public static WrittenTime? After(ReadOnlySpan<char> text)
    {
        var mayBeTime = text.ContainsAny(':', '.') || text.Length >= 7 || text is "Z" or " UTC" or " GMT";
        if (
            !mayBeTime
            || text.Length > 80
            || Pattern().Match(text.ToString()) is not { Success: true, Groups: var parts }
        )
        {
            return null;
        }

        int Part(string name) => parts[name].Success ? int.Parse(parts[name].Value, CultureInfo.InvariantCulture) : 0;
        var afternoon = parts["half"].Value is "P" or "p" ? 12 : 0;
        var hour = parts["half"].Success ? (Part("h") % 12) + afternoon : Part("h");
        var offset = ((Part("oh") * Hour) + (Part("om") * 60)) * (parts["sign"].Value == "-" ? -1 : 1);
        var hasOffset = parts["utc"].Success || parts["sign"].Success;
        return new((hour * Hour) + (Part("m") * 60) + Part("s"), hasOffset ? offset : null);
    }

    [GeneratedRegex(
        """
            ^( (?= (Z | \s(UTC|GMT) | [+-][0-9]{2}:[0-9]{2}) $ )
             | ([T:_] | [,\s]+)
               ( (?<h>[0-9]{2}) (?<m>[0-9]{2}) (?<s>[0-9]{2}) (?![0-9])
               | (?<h>[0-9]{1,2}) (:(?<m>[0-9]{2}) (:(?<s>[0-9]{2}))? | \.(?<m>[0-9]{2}) \.(?<s>[0-9]{2})) )
               (\.[0-9]+)? \s* ((?<half>[APap])\.?[Mm]\b)? )
            \s* (?<utc>Z\b|UTC|GMT)? (\s* (?<sign>[+-]) (?<oh>[0-9]{1,2}) :? (?<om>[0-9]{2})?)?
            [-A-Za-z0-9\s:.+/_()\[\]]* $
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Pattern();
}

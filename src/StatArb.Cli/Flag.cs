using System.CommandLine;
using System.Globalization;

namespace StatArb.Cli;

/// <summary>
/// An option whose value is a number, a date or a name, or a comma-separated list of them, read alike in every culture.
/// </summary>
internal sealed class Flag : Option<string>
{
    public Flag(string name, string valueName, string description)
        : base(name) => (HelpName, Description) = (valueName, description);

    /// <summary>The values, or null where the option was not given.</summary>
    public T[]? List<T>(ParseResult parsed)
        where T : IParsable<T> =>
        parsed.GetValue(this)?.Split(',', StringSplitOptions.TrimEntries).Select(Parse<T>).ToArray();

    /// <summary>The one value, or null where the option was not given.</summary>
    public T? One<T>(ParseResult parsed)
        where T : struct, IParsable<T> =>
        List<T>(parsed) switch
        {
            null => null,
            [var value] => value,
            _ => throw new UsageException(
                $"{Name} takes one value here, with a point for decimals, but got '{parsed.GetValue(this)}'. statarb sweep takes lists."
            ),
        };

    private T Parse<T>(string text)
        where T : IParsable<T>
    {
        var isDate = typeof(T) == typeof(DateOnly);
        return
            text.Length > 0
            && (!isDate || text is [_, _, _, _, '-', ..])
            && T.TryParse(text, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw new UsageException(
                $"{Name} needs {(isDate ? "a date such as 2020-01-31" : typeof(T) == typeof(int) ? "a whole number" : typeof(T) == typeof(double) ? "a number" : "a name")}, but got '{text}'."
            );
    }
}

using System.CommandLine;
using System.Globalization;

namespace StatArb.Cli;

/// <summary>
/// An option whose value is a number, a date or a name, or a comma-separated list of them, read alike in every culture.
/// </summary>
internal sealed class Flag : Option<string>
{
    public Flag(string name, string valueName, string description)
        : base(name)
    {
        HelpName = valueName;
        Description = description;
    }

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
                $"{Name} takes one value here, with a point for decimals, but got '{parsed.GetValue(this)}'. "
                    + "statarb sweep takes lists."
            ),
        };

    /// <summary>
    /// The position of the given word among those that the help lists, as in "wide|long". Null where none is given.
    /// </summary>
    public int? Choice(ParseResult parsed)
    {
        if (parsed.GetValue(this) is not { } word)
        {
            return null;
        }

        var position = Array.IndexOf(HelpName!.Split('|'), word.ToLowerInvariant());
        return position >= 0
            ? position
            : throw new UsageException($"{Name} needs one of {HelpName}, but got '{word}'.");
    }

    private static string Describe(Type type) =>
        type.Name switch
        {
            nameof(DateOnly) => "a date such as 2020-01-31",
            nameof(Int32) => "a whole number",
            nameof(Double) => "a number",
            _ => "a name",
        };

    private T Parse<T>(string text)
        where T : IParsable<T>
    {
        // A date that does not start with its year could be read in two ways.
        var isAmbiguous = typeof(T) == typeof(DateOnly) && text is not [_, _, _, _, '-', ..];
        if (text.Length == 0 || isAmbiguous || !T.TryParse(text, CultureInfo.InvariantCulture, out var value))
        {
            throw new UsageException($"{Name} needs {Describe(typeof(T))}, but got '{text}'.");
        }

        return value;
    }
}

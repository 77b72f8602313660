using System.Text.RegularExpressions;

namespace StatArb.Cli;

/// <summary>
/// Puts the library's errors, which name properties and parameters, in the words of the command line.
/// </summary>
internal static partial class FlagNames
{
    /// <summary>The names by which an error can arrive, besides those of the settings.</summary>
    private static readonly Dictionary<string, string> Others = new()
    {
        ["count"] = "--factors",
        ["share"] = "--explained-variance",
        ["tickers"] = "--factor-tickers",
        ["NamedTickers"] = "--basket",
        ["Share"] = "--blend",
        ["Sectors"] = "--sectors",
        ["TradedValue"] = "--traded-value",
        ["Splits"] = "--splits",
        ["Shuffles"] = "--shuffles",
        ["Cash"] = "--cash",
        ["cash"] = "--cash",
        ["holdings"] = "--holdings",
        ["Lot"] = "--lot",
        ["MinOrder"] = "--min-order",
        ["Accept"] = "--accept",
    };

    public static string Explain(ArgumentException error)
    {
        var settings = SettingFlags.All(sweeps: false).ToDictionary(flag => flag.Setting, flag => flag.Option.Name);
        string? FlagOf(string name) => settings.GetValueOrDefault(name) ?? Others.GetValueOrDefault(name);

        // A parameter may be a setting's name with a small first letter.
        var parameter = error.ParamName ?? "";
        var flag = FlagOf(parameter)
            ?? settings.FirstOrDefault(pair => pair.Key.Equals(parameter, StringComparison.OrdinalIgnoreCase)).Value;
        var message = UsageException.Reword(error, parameter, flag);
        return NameWithinSentence().Replace(message, name => FlagOf(name.Value) ?? name.Value);
    }

    [GeneratedRegex(@"(?<=[a-z,] )[A-Z][a-z][A-Za-z]+\b")]
    private static partial Regex NameWithinSentence();
}

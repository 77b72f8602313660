using System.CommandLine;
using StatArb.Core.Backtesting;

namespace StatArb.Cli;

/// <summary>An option that stands for one of the <see cref="BacktestSettings"/>.</summary>
/// <param name="Setting">The property's name, by which the library's errors know it.</param>
/// <param name="Option">The option.</param>
/// <param name="Apply">Sets the property, if the option was given.</param>
internal sealed record SettingFlag(string Setting, Option Option, Action<ParseResult, BacktestSettings> Apply)
{
    public static SettingFlag Switch(string setting, string name, string help, Action<BacktestSettings, bool> set)
    {
        var option = new Option<bool>(name) { Description = help };
        return When(setting, option, (parsed, settings) => set(settings, parsed.GetValue(option)));
    }

    /// <summary>A name or a path, taken whole, commas and all.</summary>
    public static SettingFlag Text(string setting, Flag flag, Action<BacktestSettings, string> set) =>
        When(setting, flag, (parsed, settings) => set(settings, parsed.GetRequiredValue(flag)));

    public static SettingFlag One<T>(string setting, Flag flag, Action<BacktestSettings, T> set)
        where T : struct, IParsable<T> =>
        When(setting, flag, (parsed, settings) => set(settings, flag.One<T>(parsed)!.Value));

    public static SettingFlag List<T>(string setting, Flag flag, Action<BacktestSettings, T[]> set)
        where T : IParsable<T> => When(setting, flag, (parsed, settings) => set(settings, flag.List<T>(parsed)!));

    /// <summary>One count, or under --choose a list of them. Either replaces the other.</summary>
    public static SettingFlag OneOrChosen(
        string setting,
        Flag flag,
        Action<BacktestSettings, int?> setOne,
        Action<BacktestSettings, int[]?> setList
    ) => When(setting, flag, (parsed, settings) =>
        {
            var isList = settings.Choose && flag.List<int>(parsed)!.Length > 1;
            setOne(settings, isList ? null : flag.One<int>(parsed));
            setList(settings, isList ? flag.List<int>(parsed) : null);
        });

    public static SettingFlag When(string setting, Option option, Action<ParseResult, BacktestSettings> apply) =>
        new(setting, option, (parsed, settings) =>
        {
            if (parsed.GetResult(option) is { Implicit: false })
            {
                apply(parsed, settings);
            }
        });
}

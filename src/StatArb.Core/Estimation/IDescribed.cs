using System.Collections.ObjectModel;

namespace StatArb.Core.Estimation;

/// <summary>
/// What a strategy, an estimator or one of an estimator's parts says of itself in results and saved files. Any of them
/// may implement it, as the library's own do.
/// </summary>
public interface IDescribed
{
    /// <summary>
    /// The settings that decide its answers, on one line. They go into summary.json, and a saved trader opens only with
    /// the same, so keep the spelling fixed and free of the culture. Where it is null, no change is noticed.
    /// </summary>
    string? Settings => null;

    /// <summary>An estimator's further settings, each saved and compared under its own name.</summary>
    /// <value>Each is a <see cref="double"/>, a text or null.</value>
    IReadOnlyDictionary<string, object?> NamedSettings => ReadOnlyDictionary<string, object?>.Empty;

    /// <summary>A strategy's or an estimator's few words in a result's heading, such as "the best 5 pairs".</summary>
    string? Summary => null;

    /// <summary>A sentence that a strategy or an estimator puts under a result's table.</summary>
    string? Remark => null;
}

/// <summary>Asks any part for its description.</summary>
internal static class Described
{
    public static IDescribed Nothing { get; } = new Silent();

    public static IDescribed Of(object part) => part as IDescribed ?? Nothing;

    /// <summary>Saved files call a part that states no settings "custom".</summary>
    public static string SettingsOf(object part) => Of(part).Settings ?? "custom";

    private sealed class Silent : IDescribed;
}

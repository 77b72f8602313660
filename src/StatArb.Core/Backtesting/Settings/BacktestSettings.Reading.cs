using System.Text.Json;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

// Settings to and from text.
public sealed partial record BacktestSettings
{
    /// <summary>
    /// Reads a JSON object of settings, or the summary.json of a run. Names may be in any case, and comments are
    /// allowed.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// The text is not JSON, a name is unknown or a value does not suit.
    /// </exception>
    public static BacktestSettings FromJson(string json) => SettingsJson.Read(Guard.NotNull(json), "The settings");

    /// <summary>The same from a file. Relative paths in it start from the file's folder.</summary>
    /// <exception cref="InvalidDataException">
    /// The text is not JSON, a name is unknown or a value does not suit.
    /// </exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static BacktestSettings Load(string path) =>
        SettingsJson.Read(File.ReadAllText(path), path).WithFullPaths(Path.GetDirectoryName(Path.GetFullPath(path))!);

    /// <summary>
    /// Reads a section of a host's configuration, as <c>section.AsEnumerable(makePathsRelative: true)</c> lists it.
    /// </summary>
    /// <exception cref="InvalidDataException">A name is unknown, or a value does not suit.</exception>
    public static BacktestSettings FromConfiguration(IEnumerable<KeyValuePair<string, string?>> values) =>
        FromJson(SettingsJson.Nest(Guard.NotNull(values)).ToJsonString());

    /// <summary>The settings that are set, as indented JSON that <see cref="FromJson"/> reads.</summary>
    public string ToJson() => JsonSerializer.Serialize(this, SettingsJson.Default.BacktestSettings);

    /// <summary>The same as <see cref="ToJson"/>.</summary>
    public override string ToString() => ToJson();

    /// <summary>Whether both have the same values, those in lists too.</summary>
    public bool Equals(BacktestSettings? other) => other is not null && ToJson() == other.ToJson();

    /// <inheritdoc/>
    public override int GetHashCode() => StringComparer.Ordinal.GetHashCode(ToJson());

    internal BacktestSettings WithFullPaths(string folder)
    {
        string? Full(string? path) => path is null ? null : Path.GetFullPath(path, folder);

        return this with
        {
            CostsFile = Full(CostsFile),
            MembershipFile = Full(MembershipFile),
            TradedValueFile = Full(TradedValueFile),
            SectorsFile = Full(SectorsFile),
            NoShortFile = Full(NoShortFile),
        };
    }
}

using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace StatArb.Core.Backtesting;

/// <summary>Reads <see cref="BacktestSettings"/> from JSON, with errors that name the setting.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    PropertyNameCaseInsensitive = true,
    NumberHandling = JsonNumberHandling.AllowReadingFromString,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    ReadCommentHandling = JsonCommentHandling.Skip,
    AllowTrailingCommas = true,
    WriteIndented = true
)]
[JsonSerializable(typeof(BacktestSettings))]
internal sealed partial class SettingsJson : JsonSerializerContext
{
    /// <summary>The property of summary.json that holds the settings.</summary>
    public const string SummaryProperty = "config";

    /// <summary>Reads settings, or those in a summary. Errors start with <paramref name="source"/>.</summary>
    public static BacktestSettings Read(string json, string source)
    {
        using var document = Parse(json, source);
        var settings = document.RootElement;
        if (settings.ValueKind == JsonValueKind.Object && settings.TryGetProperty(SummaryProperty, out var inner))
        {
            settings = inner;
        }

        if (settings.ValueKind != JsonValueKind.Object)
        {
            throw new InvalidDataException(
                $"{source}: expected a JSON object of settings, such as {{ \"desk\": true }}."
            );
        }

        CheckNames(settings, source);
        try
        {
            return settings.Deserialize(Default.BacktestSettings)!;
        }
        catch (JsonException error)
        {
            var name = (error.Path ?? "").TrimStart('$', '.').Split('.', '[')[0];
            var value = settings.TryGetProperty(name, out var given) ? given.GetRawText() : "its value";
            throw new InvalidDataException(
                $"{source}: '{name}' needs {Describe(TypeOf(name))}, but is {value}.",
                error
            );
        }
    }

    /// <summary>Turns keys such as "Strategies:0" into a tree, in which numbered keys make a list.</summary>
    public static JsonNode Nest(IEnumerable<KeyValuePair<string, string?>> values)
    {
        var given = values.Where(pair => !string.IsNullOrEmpty(pair.Value));
        var tree = new JsonObject();
        foreach (
            var setting in given
                .Select(pair => new Leaf(pair.Key.Split(':'), pair.Value!))
                .GroupBy(leaf => leaf.Path[0])
        )
        {
            var isSwitch = TypeOf(setting.Key) == typeof(bool) && bool.TryParse(setting.First().Value, out _);
            tree[setting.Key] = isSwitch ? bool.Parse(setting.First().Value) : Branch([.. setting], 1);
        }

        return tree;
    }

    private static JsonNode Branch(List<Leaf> leaves, int depth)
    {
        var children = leaves.Where(leaf => leaf.Path.Length > depth).GroupBy(leaf => leaf.Path[depth]).ToList();
        if (children.Count == 0)
        {
            return leaves[0].Value;
        }

        if (children.All(child => child.Key.All(char.IsAsciiDigit)))
        {
            var inOrder = children
                .OrderBy(child => child.Key.Length)
                .ThenBy(child => child.Key, StringComparer.Ordinal);
            return new JsonArray(inOrder.Select(child => Branch([.. child], depth + 1)).ToArray());
        }

        return new JsonObject(
            children.Select(child => KeyValuePair.Create(child.Key, (JsonNode?)Branch([.. child], depth + 1)))
        );
    }

    private static JsonDocument Parse(string json, string source)
    {
        try
        {
            return JsonDocument.Parse(
                json,
                new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
            );
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"{source}: line {error.LineNumber + 1} is not valid JSON.", error);
        }
    }

    private static void CheckNames(JsonElement settings, string source)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var name in settings.EnumerateObject().Select(setting => setting.Name))
        {
            if (TypeOf(name) is null)
            {
                throw new InvalidDataException($"{source}: there is no setting '{name}'.{Suggestion(name)}");
            }

            if (!seen.Add(name))
            {
                throw new InvalidDataException($"{source}: '{name}' is set twice.");
            }
        }
    }

    private static string Suggestion(string unknown)
    {
        var start = unknown[..Math.Min(3, unknown.Length)];
        var names = Default.BacktestSettings.Properties.Select(property => property.Name);
        List<string> alike = [.. names.Where(name => name.StartsWith(start, StringComparison.OrdinalIgnoreCase))];
        return alike.Count == 0 ? "" : $" Like it: {string.Join(", ", alike)}.";
    }

    private static Type? TypeOf(string name) =>
        Default
            .BacktestSettings.Properties.FirstOrDefault(property =>
                property.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
            )
            ?.PropertyType;

    private static string Describe(Type? type) =>
        (type is null ? null : Nullable.GetUnderlyingType(type) ?? type)?.Name switch
        {
            nameof(Boolean) => "true or false",
            nameof(Int32) => "a whole number",
            nameof(Double) => "a number",
            nameof(DateOnly) => "a date such as 2020-01-31",
            nameof(String) => "text",
            "IReadOnlyDictionary`2" => "an object of names and numbers",
            _ => "a list",
        };

    private sealed record Leaf(string[] Path, string Value);
}

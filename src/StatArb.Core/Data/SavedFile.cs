using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace StatArb.Core.Data;

/// <summary>
/// The JSON envelope of everything that the library saves: {"format", "version", "sha256", "content"}. The checksum
/// covers the content without its white space, so that reformatting is harmless and a changed digit is not.
/// </summary>
internal static class SavedFile
{
    public static void Write<T>(string path, string format, int version, T content, JsonTypeInfo<T> type) =>
        AtomicFile.Write(path, stream =>
        {
            var bytes = JsonSerializer.SerializeToUtf8Bytes(content, type);
            using var writer = new Utf8JsonWriter(stream);
            writer.WriteStartObject();
            writer.WriteString("format", format);
            writer.WriteNumber("version", version);
            writer.WriteString("sha256", Checksum(bytes));
            writer.WritePropertyName("content");
            writer.WriteRawValue(bytes, skipInputValidation: true);
            writer.WriteEndObject();
        });

    /// <summary>
    /// Reads the content of any version up to the latest, and builds from it. An <see cref="ArgumentException"/> from
    /// building means damage too.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// The file is damaged, of another kind, or from a later release.
    /// </exception>
    public static TResult Read<T, TResult>(
        string path,
        string format,
        int latestVersion,
        JsonTypeInfo<T> type,
        Func<T, TResult> build
    )
    {
        using var stream = File.OpenRead(path);
        try
        {
            using var document = JsonDocument.Parse(stream);
            var root = document.RootElement;
            if (
                root.ValueKind != JsonValueKind.Object
                || !root.TryGetProperty("format", out var actual)
                || !actual.ValueEquals(format)
            )
            {
                throw new InvalidDataException($"{path} is not a {format} file.");
            }

            var version = root.GetProperty("version").GetInt32();
            if (version < 1)
            {
                throw new InvalidDataException($"{path} is damaged: there is no format version {version}.");
            }

            if (version > latestVersion)
            {
                throw new InvalidDataException(
                    $"{path} has format version {version}, but this release reads up to {latestVersion}. "
                        + "Upgrade StatArb.Core to open it."
                );
            }

            var content = root.GetProperty("content");
            return root.GetProperty("sha256").ValueEquals(Checksum(JsonMarshal.GetRawUtf8Value(content)))
                ? build(content.Deserialize(type) ?? throw new JsonException("The content is null."))
                : throw new InvalidDataException($"{path} is damaged: its content does not match its checksum.");
        }
        catch (Exception cause)
            when (cause
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or ArgumentException
            )
        {
            throw new InvalidDataException($"{path} is damaged: {cause.Message}", cause);
        }
    }

    private static string Checksum(ReadOnlySpan<byte> json)
    {
        var compact = new byte[json.Length];
        var length = 0;
        var quoted = false;
        var escaped = false;
        foreach (var b in json)
        {
            if (quoted || b > ' ')
            {
                compact[length++] = b;
            }

            quoted ^= b == '"' && !escaped;
            escaped = b == '\\' && !escaped;
        }

        return Convert.ToHexStringLower(SHA256.HashData(compact.AsSpan(0, length)));
    }
}

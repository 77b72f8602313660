using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace StatArb.Formats;

/// <summary>Parquet stores a zoned time in UTC. Arrow and pandas save the zone in the file's metadata.</summary>
internal static class ParquetZones
{
    /// <summary>The zone of each column that has one which this machine knows.</summary>
    public static Dictionary<string, TimeZoneInfo> Of(IReadOnlyDictionary<string, string> metadata)
    {
        var pandas = metadata.TryGetValue("pandas", out var json) ? FromPandas(json) : [];
        var arrow = metadata.TryGetValue("ARROW:schema", out var schema) ? FromArrow(schema) : [];
        Dictionary<string, TimeZoneInfo> zones = [];
        foreach (var (column, id) in pandas.Concat(arrow))
        {
            if (id is ['+' or '-', _, _, ':', _, _])
            {
                var offset = TimeSpan.Parse(id.TrimStart('+'), CultureInfo.InvariantCulture);
                zones[column] = TimeZoneInfo.CreateCustomTimeZone(id, offset, id, id);
            }
            else if (id.Length > 0 && TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone))
            {
                zones[column] = zone;
            }
        }

        return zones;
    }

    private static IEnumerable<(string Column, string Zone)> FromPandas(string json) =>
        (JsonNode.Parse(json)?["columns"]?.AsArray() ?? []).Select(column =>
            ($"{column?["field_name"] ?? column?["name"]}", $"{column?["metadata"]?["timezone"]}")
        );

    /// <summary>A FlatBuffers message, with the slots of Arrow's Message.fbs and Schema.fbs.</summary>
    private static IEnumerable<(string Column, string Zone)> FromArrow(string base64)
    {
        const int Timestamp = 10;
        var bytes = Convert.FromBase64String(base64);
        int Number(int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at));
        int Short(int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));
        int Follow(int at) => at + Number(at);
        string Text(int? at) =>
            at is { } link ? Encoding.UTF8.GetString(bytes, Follow(link) + 4, Number(Follow(link))) : "";
        int? Slot(int table, int index)
        {
            var slots = table - Number(table);
            var entry = 4 + (2 * index);
            return entry < Short(slots) && Short(slots + entry) > 0 ? table + Short(slots + entry) : null;
        }

        // The message follows its length, and since Arrow 0.15 a marker before that.
        var message = Follow(Number(0) == -1 ? 8 : 4);
        var schema = Follow(Slot(message, 2)!.Value);
        var fields = Follow(Slot(schema, 1)!.Value);
        for (var j = 0; j < Number(fields); j++)
        {
            var field = Follow(fields + 4 + (4 * j));
            if (Slot(field, 2) is { } type && bytes[type] == Timestamp)
            {
                yield return (Text(Slot(field, 0)), Text(Slot(Follow(Slot(field, 3)!.Value), 1)));
            }
        }
    }
}

using System.Globalization;
using System.Text.Json.Nodes;
using Parquet;
using Parquet.Schema;
using StatArb.Core.Data;

namespace StatArb.Formats;

/// <summary>
/// Parquet files, for <see cref="PriceFileOptions.Formats"/>. The names of the columns are row 1, and nested columns
/// are left out. A time stamp gives its date in the time zone that pandas saved with it, and otherwise as it is stored.
/// </summary>
public sealed class ParquetFormat : IPriceFileFormat
{
    /// <summary>A row group is held in memory whole.</summary>
    private const long MostGroupCells = 500_000_000,
        MostGroupBytes = 8L << 30;

    /// <inheritdoc/>
    public bool Recognizes(ReadOnlySpan<byte> start) => start.StartsWith("PAR1"u8);

    /// <inheritdoc/>
    public IEnumerable<(string Name, IEnumerable<object?[]> Rows)> ReadSheets(Stream stream) => [("", Rows(stream))];

    private static IEnumerable<object?[]> Rows(Stream stream)
    {
        using var guarded = new ParquetGuard(stream);
        guarded.CheckFooter();
        var reader = Wait(() => ParquetReader.CreateAsync(guarded, leaveStreamOpen: true));
        try
        {
            var fields = reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray();
            var zones = TimeZones(reader);
            var cells = Array.ConvertAll(fields, object? (field) => field.Name);
            yield return cells;
            for (var index = 0; index < reader.RowGroupCount; index++)
            {
                using var group = reader.OpenRowGroupReader(index);
                CheckSize(group, fields.Length);
                var columns = Array.ConvertAll(fields, field => Wait(() => ParquetColumn.ReadAsync(group, field)));
                for (var row = 0; row < group.RowCount; row++)
                {
                    for (var j = 0; j < cells.Length; j++)
                    {
                        cells[j] = columns[j](row);
                        if (cells[j] is DateTime time && zones.TryGetValue(fields[j].Name, out var toLocal))
                        {
                            cells[j] = toLocal(time);
                        }
                    }

                    yield return cells;
                }
            }
        }
        finally
        {
            Task.Run(() => reader.DisposeAsync().AsTask()).GetAwaiter().GetResult();
        }
    }

    // On the thread pool, so that a caller's synchronisation context cannot deadlock.
    private static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    private static void CheckSize(ParquetRowGroupReader group, int columns)
    {
        if (
            group.RowCount < 0
            || group.RowCount > MostGroupCells / Math.Max(1, columns)
            || group.RowGroup.TotalByteSize > MostGroupBytes
        )
        {
            throw new InvalidDataException(
                $"a row group passes the limit of {MostGroupCells / 1_000_000} million cells or {MostGroupBytes >> 30} GiB."
            );
        }

        if (group.RowGroup.Columns.Exists(column => column.MetaData?.NumValues < group.RowCount))
        {
            throw new InvalidDataException("a column has fewer values than its row group has rows.");
        }
    }

    /// <summary>Parquet stores a zoned time in UTC, where midnight in Tokyo is on the day before.</summary>
    private static Dictionary<string, Func<DateTime, DateTime>> TimeZones(ParquetReader reader)
    {
        Dictionary<string, Func<DateTime, DateTime>> zones = [];
        var columns = reader.CustomMetadata.TryGetValue("pandas", out var json)
            ? JsonNode.Parse(json)?["columns"]?.AsArray()
            : null;
        foreach (var column in columns ?? [])
        {
            if (
                column?["metadata"]?["timezone"]?.ToString() is { } id
                && (column["field_name"] ?? column["name"])?.ToString() is { } name
            )
            {
                var zone = id is ['+' or '-', ..]
                    ? TimeZoneInfo.CreateCustomTimeZone(
                        id,
                        TimeSpan.Parse(id.TrimStart('+'), CultureInfo.InvariantCulture),
                        id,
                        id
                    )
                    : TimeZoneInfo.FindSystemTimeZoneById(id);
                zones[name] = time =>
                    TimeZoneInfo.ConvertTimeFromUtc(DateTime.SpecifyKind(time, DateTimeKind.Utc), zone);
            }
        }

        return zones;
    }
}

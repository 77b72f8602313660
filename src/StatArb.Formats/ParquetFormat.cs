using Parquet;
using Parquet.Schema;
using StatArb.Core.Data;

namespace StatArb.Formats;

/// <summary>
/// Parquet files, for <see cref="PriceFileOptions.Formats"/>. The names of the columns are row 1, and nested columns
/// are left out. A time stamp keeps the time zone that Arrow or pandas saved with it.
/// </summary>
public sealed class ParquetFormat : IPriceFileFormat
{
    /// <summary>A row group is held in memory whole.</summary>
    private const long MostGroupCells = 500_000_000;
    private const long MostGroupBytes = 8L << 30;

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
            var zones = ParquetZones.Of(reader.CustomMetadata);
            var cells = Array.ConvertAll(fields, object? (field) => field.Name);
            yield return cells;
            for (var index = 0; index < reader.RowGroupCount; index++)
            {
                using var group = reader.OpenRowGroupReader(index);
                CheckSize(group, fields.Length);
                var columns = Array.ConvertAll(fields, field =>
                    Wait(() => ParquetColumn.ReadAsync(group, field, zones.GetValueOrDefault(field.Name)))
                );
                for (var row = 0; row < group.RowCount; row++)
                {
                    for (var j = 0; j < cells.Length; j++)
                    {
                        cells[j] = columns[j](row);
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
        var hasTooManyCells = group.RowCount < 0 || group.RowCount > MostGroupCells / Math.Max(1, columns);
        if (hasTooManyCells || group.RowGroup.TotalByteSize > MostGroupBytes)
        {
            var limit = $"{MostGroupCells / 1_000_000} million cells or {MostGroupBytes >> 30} GiB";
            throw new InvalidDataException($"a row group passes the limit of {limit}.");
        }

        if (group.RowGroup.Columns.Exists(column => column.MetaData?.NumValues < group.RowCount))
        {
            throw new InvalidDataException("a column has fewer values than its row group has rows.");
        }
    }
}

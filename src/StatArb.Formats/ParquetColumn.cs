using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Encoding = System.Text.Encoding;
using Type = Parquet.Meta.Type;

namespace StatArb.Formats;

/// <summary>Reads a column of a row group into an array of its own type, to box one row at a time.</summary>
internal static class ParquetColumn
{
    /// <summary>The cell in each row. A column of a type that no date, ticker or price has is empty.</summary>
    public static async Task<Func<int, object?>> ReadAsync(
        ParquetRowGroupReader group,
        DataField field,
        TimeZoneInfo? zone
    )
    {
        // Parquet.Net reads the encodings of version 2 only into integers. So what is stored as one is read as one.
        var element = field.SchemaElement!;
        var convert = element.Type is Type.INT32 or Type.INT64 ? Conversion(field, element) : null;
        var integer = element.Type == Type.INT32 ? typeof(int) : typeof(long);
        var stored = convert is null
            ? field
            : new ParquetSchema(new DataField(field.Name, integer, field.IsNullable)).DataFields[0];
        var cells = await StoredAsync(group, stored).ConfigureAwait(false);
        return row =>
            cells(row) switch
            {
                int value when convert is not null => InZone(convert(value), zone),
                long value when convert is not null => InZone(convert(value), zone),

                // INT96, as Spark and Impala write it, is in UTC.
                DateTime time => InZone(DateTime.SpecifyKind(time, DateTimeKind.Utc), zone),
                var other => other,
            };
    }

    private static object InZone(object cell, TimeZoneInfo? zone) =>
        zone is not null && cell is DateTime time
            ? TimeZoneInfo.ConvertTime(new DateTimeOffset(time.Ticks, default), zone)
            : cell;

    /// <summary>What makes a date, a time or a decimal of the stored integer; null where that is the value.</summary>
    private static Func<long, object>? Conversion(DataField field, SchemaElement element)
    {
        var unit = element.LogicalType?.TIMESTAMP?.Unit ?? element.LogicalType?.TIME?.Unit;
        var isMillis = unit?.MILLIS is not null || element.ConvertedType == ConvertedType.TIMESTAMP_MILLIS;
        var ticksPerUnit = isMillis ? TimeSpan.TicksPerMillisecond : TimeSpan.TicksPerMicrosecond;
        long Ticks(long value) => unit?.NANOS is null ? checked(value * ticksPerUnit) : value / 100;
        var kind =
            element.LogicalType?.TIMESTAMP?.IsAdjustedToUTC == false ? DateTimeKind.Unspecified : DateTimeKind.Utc;
        return field switch
        {
            DecimalDataField => value => value * new decimal(1, 0, 0, false, (byte)(element.Scale ?? 0)),
            TimeDataField => value => TimeSpan.FromTicks(Ticks(value)),
            DateTimeDataField when element.Type == Type.INT32 => days => new DateOnly(1970, 1, 1).AddDays((int)days),
            DateTimeDataField => value => new DateTime(DateTime.UnixEpoch.Ticks + Ticks(value), kind),
            _ => null,
        };
    }

    private static Task<Func<int, object?>> StoredAsync(ParquetRowGroupReader group, DataField field) =>
        field.ClrType switch
        {
            var type when type == typeof(string) || type == typeof(ReadOnlyMemory<char>) => TextAsync(group, field),
            var type when type == typeof(byte[]) || type == typeof(ReadOnlyMemory<byte>) => BytesAsync(group, field),
            var type when type == typeof(double) => ValuesAsync<double>(group, field),
            var type when type == typeof(float) => ValuesAsync<float>(group, field),
            var type when type == typeof(decimal) => ValuesAsync<decimal>(group, field),
            var type when type == typeof(long) => ValuesAsync<long>(group, field),
            var type when type == typeof(ulong) => ValuesAsync<ulong>(group, field),
            var type when type == typeof(int) => ValuesAsync<int>(group, field),
            var type when type == typeof(uint) => ValuesAsync<uint>(group, field),
            var type when type == typeof(short) => ValuesAsync<short>(group, field),
            var type when type == typeof(ushort) => ValuesAsync<ushort>(group, field),
            var type when type == typeof(sbyte) => ValuesAsync<sbyte>(group, field),
            var type when type == typeof(byte) => ValuesAsync<byte>(group, field),
            var type when type == typeof(DateTime) => ValuesAsync<DateTime>(group, field),
            var type when type == typeof(bool) => ValuesAsync<bool>(group, field),
            _ => Task.FromResult<Func<int, object?>>(_ => null),
        };

    private static async Task<Func<int, object?>> TextAsync(ParquetRowGroupReader group, DataField field)
    {
        var values = new string?[group.RowCount];
        await group.ReadAsync(field, values.AsMemory()).ConfigureAwait(false);
        return row => values[row];
    }

    /// <summary>Some writers do not mark their text as text.</summary>
    private static async Task<Func<int, object?>> BytesAsync(ParquetRowGroupReader group, DataField field)
    {
        var values = new byte[]?[group.RowCount];
        await group.ReadAsync(field, values.AsMemory()).ConfigureAwait(false);
        return row => values[row] is { } bytes ? Encoding.UTF8.GetString(bytes) : null;
    }

    private static async Task<Func<int, object?>> ValuesAsync<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync(field, optional.AsMemory()).ConfigureAwait(false);
            return row => optional[row];
        }

        var values = new T[group.RowCount];
        await group.ReadAsync(field, values.AsMemory()).ConfigureAwait(false);
        return row => values[row];
    }
}

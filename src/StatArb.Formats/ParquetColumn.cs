using System.Text;
using Parquet;
using Parquet.Schema;

namespace StatArb.Formats;

/// <summary>
/// Reads one column of a row group into an array of its own type, so that a cell is boxed only while its row is read.
/// </summary>
internal static class ParquetColumn
{
    /// <summary>The cell in each row. A column of a type that no date, ticker or price has is empty.</summary>
    public static Task<Func<int, object?>> ReadAsync(ParquetRowGroupReader group, DataField field) =>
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
            var type when type == typeof(DateOnly) => ValuesAsync<DateOnly>(group, field),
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

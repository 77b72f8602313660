using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;

namespace StatArb.Core.Numerics;

/// <summary>
/// A matrix in JSON, as an array of its rows. Every matrix of a result names this converter, so you need it only for
/// matrices of your own. A value that is not finite is written as a string, such as "Infinity".
/// </summary>
public sealed class MatrixJsonConverter : JsonConverter<Matrix<double>>
{
    /// <inheritdoc/>
    public override Matrix<double> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref reader);
        var rows = Items(document.RootElement).Select(row => Items(row).Select(Number).ToArray()).ToArray();
        var columns = rows.Length == 0 ? 0 : rows[0].Length;
        if (Array.Find(rows, row => row.Length != columns) is { } odd)
        {
            throw new JsonException($"A matrix has rows of {columns} and of {odd.Length} numbers.");
        }

        return Matrix<double>.Build.Dense(rows.Length, columns, (i, j) => rows[i][j]);
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, Matrix<double> value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        for (var i = 0; i < value.RowCount; i++)
        {
            writer.WriteStartArray();
            for (var j = 0; j < value.ColumnCount; j++)
            {
                Write(writer, value[i, j]);
            }

            writer.WriteEndArray();
        }

        writer.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter writer, double number)
    {
        if (double.IsFinite(number))
        {
            writer.WriteNumberValue(number);
        }
        else
        {
            writer.WriteStringValue(number.ToString(CultureInfo.InvariantCulture));
        }
    }

    private static JsonElement.ArrayEnumerator Items(JsonElement array) =>
        array.ValueKind == JsonValueKind.Array
            ? array.EnumerateArray()
            : throw new JsonException($"A matrix must be an array of arrays, but has a {array.ValueKind} for one.");

    private static double Number(JsonElement cell) =>
        double.TryParse(cell.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new JsonException($"A matrix must hold numbers, but has {cell.GetRawText()}.");
}

using System.Text.Json;

namespace StatArb.Core.Backtesting.Output;

/// <summary>How the result files spell their values in JSON.</summary>
internal static class JsonWriting
{
    public static JsonWriterOptions Indented => new() { Indented = true, NewLine = "\n" };

    /// <summary>Writes a number, an ISO date, null, or anything else as its text.</summary>
    public static void Write(this Utf8JsonWriter json, string name, object? value)
    {
        json.WritePropertyName(name);
        switch (value)
        {
            case double number:
                json.WriteFigure(number);
                break;
            case DateOnly date:
                json.WriteStringValue($"{date:O}");
                break;
            default:
                json.WriteStringValue(value?.ToString());
                break;
        }
    }

    /// <summary>JSON has no infinity, so a figure that overflowed is null.</summary>
    public static void WriteFigure(this Utf8JsonWriter json, double? figure)
    {
        if (figure is { } number && double.IsFinite(number))
        {
            json.WriteNumberValue(number);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    public static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }
}

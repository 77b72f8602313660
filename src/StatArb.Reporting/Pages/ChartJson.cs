using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace StatArb.Reporting.Pages;

/// <summary>All that report.js reads. Many series share an axis, so each is stored once.</summary>
internal sealed record ChartData(List<string[]> Axes, List<Chart> Charts);

/// <summary>
/// Its default encoder escapes angle brackets, so no name can end the script element that holds the data.
/// </summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UseStringEnumConverter = true,
    Converters = [typeof(SevenDigits)]
)]
[JsonSerializable(typeof(ChartData))]
internal sealed partial class ChartJson : JsonSerializerContext;

/// <summary>
/// Writes seven significant digits, so that a chart rounds as the tables do, and null for what is not finite.
/// </summary>
internal sealed class SevenDigits : JsonConverter<double>
{
    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetDouble();

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
        writer.WriteRawValue(double.IsFinite(value) ? value.ToString("G7", CultureInfo.InvariantCulture) : "null");
}

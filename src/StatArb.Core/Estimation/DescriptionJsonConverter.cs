using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace StatArb.Core.Estimation;

/// <summary>
/// Writes a part that is code, such as an estimator, a strategy or a cost model, as the text of its ToString. It is
/// public so that generated serializers can call it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DescriptionJsonConverter : JsonConverter<object>
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => true;

    /// <summary>Not supported: code cannot be made from its description.</summary>
    public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("An estimator, a strategy or a cost model cannot be read from JSON.");

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options)
    {
        // A record's ToString follows the culture. This sets it for the calling thread alone.
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            writer.WriteStringValue(value.ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }
}

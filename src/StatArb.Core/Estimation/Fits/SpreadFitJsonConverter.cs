using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Models;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// Writes a <see cref="SpreadFit"/>'s properties, with null for those that throw where it has no model. It is public
/// so that generated serializers can call it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SpreadFitJsonConverter : JsonConverter<SpreadFit>
{
    // A host's generated serializer knows nothing of the types inside a fit, so ours is used, with the host's options.
    private static readonly ConditionalWeakTable<JsonSerializerOptions, SpreadFitViewJson> Serializers = [];

    /// <summary>Not supported: use <see cref="SpreadFit.Save"/> and <see cref="SpreadFit.Load"/>.</summary>
    public override SpreadFit Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("To read a fit back, use SpreadFit.Save and SpreadFit.Load.");

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, SpreadFit value, JsonSerializerOptions options)
    {
        var serializer = Serializers.GetValue(options, hosts => new(new JsonSerializerOptions(hosts)));
        JsonSerializer.Serialize(writer, new SpreadFitView(value), serializer.SpreadFitView);
    }
}

/// <summary>The properties of a fit, none of which throws.</summary>
internal sealed class SpreadFitView(SpreadFit fit)
{
    public DateOnly Date => fit.Date;

    public bool HasModel => fit.HasModel;

    public string? Failure => fit.Failure;

    public IReadOnlyList<string> Tickers => fit.Tickers;

    public double PeriodsPerYear => fit.PeriodsPerYear;

    public int PassedCount => fit.PassedCount;

    public IReadOnlyList<StockFit> Stocks => fit.Stocks;

    public FactorLoadings? FactorLoadings => fit.FactorLoadings;

    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double>? FactorCovariance => fit.FactorCovariance;

    public Vector<double>? FactorDrifts => fit.FactorDrifts;

    public SpreadModel? Model => HasModel ? fit.Model : null;

    public FactorSet? Factors => HasModel ? fit.Factors : null;

    public Vector<double>? Alpha => HasModel ? fit.Alpha : null;

    public Vector<double>? Spreads => HasModel ? fit.Spreads : null;

    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double>? TrainingSpreads => HasModel ? fit.TrainingSpreads : null;
}

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(SpreadFitView))]
internal sealed partial class SpreadFitViewJson : JsonSerializerContext;

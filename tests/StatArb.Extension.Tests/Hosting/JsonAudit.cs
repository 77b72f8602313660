using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Estimation;
using StatArb.Core.Solvers;

namespace StatArb.Extension.Tests.Hosting;

/// <summary>Walks an object's public properties beside its JSON, and notes whatever the JSON lacks.</summary>
internal sealed class JsonAudit
{
    public List<string> Faults { get; } = [];

    /// <summary>The types of which at least one value has been compared.</summary>
    public HashSet<Type> Visited { get; } = [];

    public void Compare(object? value, JsonElement json, string path)
    {
        switch (value)
        {
            case null:
                Require(json.ValueKind == JsonValueKind.Null, path, json);
                break;
            case double number:
                Require(double.Parse(json.ToString(), CultureInfo.InvariantCulture).Equals(number), path, json);
                break;
            case DateOnly date:
                Require(json.ValueEquals($"{date:O}"), path, json);
                break;
            case Enum or int or long:
                Require(json.GetInt64() == Convert.ToInt64(value, CultureInfo.InvariantCulture), path, json);
                break;
            case string or bool:
                Require(json.ToString() == value.ToString(), path, json);
                break;
            case Matrix<double> when json.ValueKind != JsonValueKind.Array:
                Faults.Add($"{path} needs [JsonConverter(typeof(MatrixJsonConverter))]");
                break;
            case Matrix<double> matrix:
                Compare(matrix.ToRowArrays(), json, path);
                break;
            case ReadOnlyMemory<double> memory:
                Compare(memory.ToArray(), json, path);
                break;
            case IEnumerable items:
                CompareItems([.. items.Cast<object?>()], json, path);
                break;
            case not null when IsCode(value.GetType()):
                CompareDescription(value, json, path);
                break;
            default:
                CompareProperties(value, json, path);
                break;
        }
    }

    private static bool IsCode(Type type) =>
        type.GetInterfaces()
            .Any(part =>
                part.GetCustomAttribute<JsonConverterAttribute>()?.ConverterType == typeof(DescriptionJsonConverter)
            );

    private static object? Read(PropertyInfo property, object value)
    {
        try
        {
            return property.GetValue(value);
        }
        catch (TargetInvocationException) when (value is SpreadFit { HasModel: false })
        {
            return null;
        }
    }

    private void CompareItems(object?[] items, JsonElement json, string path)
    {
        var isDictionary = json.ValueKind == JsonValueKind.Object;
        var count = isDictionary ? json.EnumerateObject().Count() : json.GetArrayLength();
        Require(count == items.Length, path, json);
        for (var i = 0; i < Math.Min(count, items.Length); i++)
        {
            if (isDictionary)
            {
                object? Part(string name) => items[i]!.GetType().GetProperty(name)!.GetValue(items[i]);
                Compare(Part("Value"), json.GetProperty((string)Part("Key")!), $"{path}[]");
            }
            else
            {
                Compare(items[i], json[i], $"{path}[]");
            }
        }
    }

    /// <summary>A part without a ToString of its own would be written as the bare name of its type.</summary>
    private void CompareDescription(object part, JsonElement json, string path) =>
        Require(json.GetString() is { Length: > 0 } text && text != part.GetType().ToString(), path, json);

    private void CompareProperties(object value, JsonElement json, string path)
    {
        Visited.Add(value.GetType());
        var properties = value.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance);
        Require(properties.Length > 0, path, json);
        foreach (var property in properties.Where(property => property.GetIndexParameters().Length == 0))
        {
            // A policy that changes with time is a function. Its solution gives it at the start instead.
            if (property.PropertyType == typeof(IPolicy))
            {
                continue;
            }

            if (json.TryGetProperty(property.Name, out var written))
            {
                Compare(Read(property, value), written, $"{path}.{property.Name}");
            }
            else
            {
                Faults.Add($"{path}.{property.Name} is missing");
            }
        }
    }

    private void Require(bool holds, string path, JsonElement json)
    {
        if (!holds)
        {
            Faults.Add($"{path} is written as {string.Concat(json.GetRawText().Take(80))}");
        }
    }
}

using System.Reflection;

namespace StatArb.Benchmarks;

/// <summary>
/// Marks a static method that takes a <see cref="Bench"/> and prints one table. The program finds it by itself, and
/// runs it for <c>--only NAME</c>.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ComparisonAttribute(string name) : Attribute
{
    public string Name => name;

    /// <summary>Tables print in this order, and then by name.</summary>
    public int Order { get; init; } = 50;

    /// <summary>
    /// Whether it also runs where none is named. Those that do give the tables of docs/performance.md.
    /// </summary>
    public bool IsDefault { get; init; }

    public static IReadOnlyList<(ComparisonAttribute Mark, Action<Bench> Run)> FindAll() =>
        [
            .. typeof(Bench)
                .Assembly.GetTypes()
                .SelectMany(type => type.GetMethods(BindingFlags.Static | BindingFlags.Public))
                .Select(method => (Method: method, Mark: method.GetCustomAttribute<ComparisonAttribute>()))
                .Where(found => found.Mark is not null)
                .OrderBy(found => found.Mark!.Order)
                .ThenBy(found => found.Mark!.Name, StringComparer.Ordinal)
                .Select(found => (found.Mark!, found.Method.CreateDelegate<Action<Bench>>())),
        ];
}

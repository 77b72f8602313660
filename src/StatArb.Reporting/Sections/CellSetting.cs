using StatArb.Core.Backtesting;
using static System.FormattableString;

namespace StatArb.Reporting.Sections;

/// <summary>A setting that a sweep can vary, other than the lengths of its windows.</summary>
/// <param name="Value">The setting in a cell; null where the cell has none.</param>
/// <param name="Words">A value as a label has it.</param>
internal sealed record CellSetting(Func<SweepCell, object?> Value, Func<object, string> Words)
{
    public static IReadOnlyList<CellSetting> All { get; } =
    [
        new(cell => cell.Options.Gamma, gamma => Invariant($"γ {gamma}")),
        new(cell => cell.Factors, count => Invariant($"{count} factors")),
        new(cell => cell.MaxStocks, count => Invariant($"{count} stocks")),
        new(cell => cell.VariesCosts ? cell.Options.Costs : null, costs => $"{costs}"),
        new(cell => cell.VariesCapital ? cell.Options.Capital : null, capital => Invariant($"capital {capital:#,0}")),
    ];

    /// <summary>Holds two cells equal that differ in nothing but their windows.</summary>
    public static IEqualityComparer<SweepCell> SameButForWindows { get; } =
        EqualityComparer<SweepCell>.Create(
            (first, second) => All.All(setting => Equals(setting.Value(first!), setting.Value(second!))),
            cell => All.Aggregate(0, (hash, setting) => HashCode.Combine(hash, setting.Value(cell)))
        );

    /// <summary>The settings that are not the same in all of the cells.</summary>
    public static CellSetting[] Varying(IReadOnlyList<SweepCell> cells) =>
        [.. All.Where(setting => cells.Any(cell => !Equals(setting.Value(cell), setting.Value(cells[0]))))];

    /// <summary>Those of the settings that a cell has, in words.</summary>
    public static IEnumerable<string> Describe(SweepCell cell, IEnumerable<CellSetting> settings)
    {
        foreach (var setting in settings)
        {
            if (setting.Value(cell) is { } value)
            {
                yield return setting.Words(value);
            }
        }
    }
}

using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>One of the paper's five statistics, as the charts and a sweep's tables show it.</summary>
internal sealed record Measure(
    string Name,
    Func<Performance, double?> Value,
    string Format = Chart.Percent,
    ChartKind Map = ChartKind.Heat
)
{
    public static Measure Sharpe { get; } = new("Sharpe ratio", p => p.Sharpe, Chart.Ratio);

    public static IReadOnlyList<Measure> All { get; } =
    [
        Sharpe,
        new("Expected return", p => p.ExpectedReturn),
        new("Volatility", p => p.Volatility, Map: ChartKind.RiskHeat),
        new("Max drawdown", p => p.MaxDrawdown, Map: ChartKind.RiskHeat),
        new("Profit", p => p.Profit),
    ];

    /// <summary>Null after ruin, whose figures rank nothing.</summary>
    public double? Of(Performance? performance) => performance is { IsRuined: false } ? Value(performance) : null;

    /// <summary>The value of each curve that has one.</summary>
    public double[] Across(IEnumerable<WealthCurve> curves) =>
        [.. curves.Select(curve => Of(curve.Performance)).OfType<double>()];

    public string Text(double? value) => Format == Chart.Percent ? TextTable.Percent(value) : TextTable.Number(value);
}

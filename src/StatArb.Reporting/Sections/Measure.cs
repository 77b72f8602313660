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

    /// <summary>The median as text. Ruin ranks last: as the lowest gain, or the highest risk.</summary>
    public string Median(IReadOnlyList<WealthCurve> curves)
    {
        var worst = Map == ChartKind.RiskHeat ? double.PositiveInfinity : double.NegativeInfinity;
        var ruined = curves.Count(curve => curve.Performance.IsRuined);
        double[] ranked = [.. Across(curves).Concat(Enumerable.Repeat(worst, ruined)).Order()];
        if (ranked.Length == 0)
        {
            return Text(null);
        }

        var median = (ranked[(ranked.Length - 1) / 2] + ranked[ranked.Length / 2]) / 2;
        return ruined > 0 && median == worst ? "ruined" : Text(median);
    }

    public string Text(double? value) => Format == Chart.Percent ? TextTable.Percent(value) : TextTable.Number(value);
}

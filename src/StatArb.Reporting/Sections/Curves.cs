using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>What the sections have in common about wealth curves.</summary>
internal static class Curves
{
    public const string CrossKey = " A cross marks the last close before ruin.";

    /// <summary>The strategies and then any benchmark, each with its colour.</summary>
    public static (WealthCurve Curve, string Color)[] Of(BacktestResult result)
    {
        var curves = result.Strategies.Select((strategy, s) => (strategy.Curve, Palette.Of(s))).ToList();
        if (result.Benchmark is { } benchmark)
        {
            curves.Add((benchmark, Palette.Benchmark));
        }

        return [.. curves];
    }

    /// <summary>A series for each strategy, from its number.</summary>
    public static Series[] ByStrategy(BacktestResult result, int axis, Func<int, IEnumerable<double>> values) =>
        [.. result.Strategies.Select((strategy, s) => new Series(strategy.Name, Palette.Of(s), axis, [.. values(s)]))];

    /// <summary>A series for each strategy and for any benchmark, from its curve.</summary>
    public static Series[] ByCurve(BacktestResult result, int axis, Func<WealthCurve, IEnumerable<double>> values) =>
        [.. Of(result).Select(one => new Series(one.Curve.Name, one.Color, axis, [.. values(one.Curve)]))];

    /// <summary>The points in each daily line: every day of thirty years, unless the strategies are many.</summary>
    public static int MostPoints(BacktestResult result) => Math.Clamp(100_000 / result.Strategies.Count, 100, 8000);

    /// <summary>What one row of the table is called.</summary>
    public static string Period(BacktestOptions options) => ResultText.Period(options);

    /// <summary>A count of rows in words, such as "15 days".</summary>
    public static string Periods(int count, BacktestOptions options) =>
        $"{count} {Period(options)}{(count == 1 ? "" : "s")}";

    /// <summary>
    /// The wealth on some of the dates, for a log scale. That has no place for 0, so a ruined curve stops at its last
    /// close before ruin, with a cross.
    /// </summary>
    public static IEnumerable<Series> Wealth(
        Page page,
        WealthCurve curve,
        DateOnly[] dates,
        string name,
        string color,
        SeriesStyle style = SeriesStyle.Plain
    )
    {
        DateOnly[] own = [.. curve.Dates];
        var last = curve.Performance.Periods - (curve.RuinDate is null ? 0 : 1);
        var between = dates.Where(date => date > own[0] && date < own[last]);
        DateOnly[] drawn = [.. between.Prepend(own[0]).Append(own[last]).Distinct()];
        var wealth = Array.ConvertAll(drawn, date => curve.Wealth[Array.BinarySearch(own, date)]);
        yield return new(name, color, page.Axis(drawn), wealth) { Style = style };
        if (curve.RuinDate is { } ruin)
        {
            yield return new($"{name}, ruined on {ruin:O}", color, page.Axis(drawn[^1..]), wealth[^1..])
            {
                Style = SeriesStyle.Cross,
            };
        }
    }
}

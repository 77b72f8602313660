using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Core.Data;
using StatArb.Reporting.Pages;
using static System.FormattableString;

namespace StatArb.Reporting.Sections;

/// <summary>When the money was made and lost.</summary>
internal static class ReturnsSection
{
    private const int VolatilityGroups = 5;

    public static void Write(Page page, BacktestResult result) => page.Section("Returns", () =>
        {
            Years(page, result);
            page.Columns(() =>
            {
                Drawdown(page, result);
                AgainstVolatility(page, result);
            });
        });

    private static void Years(Page page, BacktestResult result)
    {
        var years = result.Dates.Skip(1).CountBy(date => date.Year).ToArray();
        string[] labels =
        [
            .. years.Select(year => $"{year.Key}{(year.Value < 0.95 * result.Options.PeriodsPerYear ? "*" : "")}"),
        ];
        var curves = Curves.Of(result);
        double? Profit(WealthCurve curve, int y) =>
            curve.PerformanceBetween(new(years[y].Key, 1, 1), new(years[y].Key, 12, 31))?.Profit;
        var bars = Curves.ByCurve(result, page.Axis(labels), curve =>
            labels.Select((_, y) => Profit(curve, y) ?? double.NaN)
        );
        Action[] views =
        [
            () => page.Chart(new(ChartKind.Bars, Chart.Percent, bars)),
            () =>
                page.Table(
                    [
                        ["Year", .. curves.Select(one => one.Curve.Name)],
                        .. labels.Select(
                            (label, y) =>
                                (string[])[label, .. curves.Select(one => TextTable.Percent(Profit(one.Curve, y)))]
                        ),
                    ],
                    [.. curves.Select(one => one.Color)]
                ),
        ];
        page.Card(
            "Return by year",
            "The gain in each calendar year; a star marks part of one. A profit that came from a few years says little about the next.",
            () => page.Choice("Show", ["Chart", "Table"], view => views[view]())
        );
    }

    private static void Drawdown(Page page, BacktestResult result)
    {
        var run = Thinning.RunLength(result.Dates.Count, Curves.MostPoints(result));
        var lines = Curves.ByCurve(result, page.Axis(result.Dates.Chunk(run).Select(dates => dates[^1])), curve =>
        {
            var peak = 0.0;
            return curve
                .Wealth.Select(wealth => (wealth / (peak = Math.Max(peak, wealth))) - 1)
                .Chunk(run)
                .Select(Enumerable.Min);
        });
        page.Card(
            "Drawdown",
            "The fall from the highest wealth so far. The deepest in a backtest is no limit on the next.",
            () => page.Chart(new(ChartKind.Lines, Chart.Percent, lines))
        );
    }

    private static void AgainstVolatility(Page page, BacktestResult result)
    {
        var (options, length) = (
            result.Options,
            (int)Math.Clamp(Math.Round(result.Options.PeriodsPerYear / 12), 6, 31)
        );
        var spells = Spells(result, length)
            .Where(spell => spell.Volatility > 0)
            .OrderBy(spell => spell.Volatility)
            .ToArray();
        var caption =
            $"Spells of {Curves.Periods(length, options)} in five equal groups, by the volatility of "
            + $"{options.Benchmark ?? "the mean of all tickers"}. Bars are mean annual returns, whiskers one standard error. "
            + "A spell's volatility is known only afterwards, so this is no timing rule.";
        page.Card("Return against market volatility", caption, () =>
        {
            if (spells.Length < 2 * VolatilityGroups)
            {
                page.Note(
                    $"This needs {2 * VolatilityGroups} spells in which the market moved, and the backtest has {spells.Length}."
                );
                return;
            }

            // A spell that ruin cut short is still spread over its whole length.
            double? Return(WealthCurve curve, Spell spell) =>
                curve.PerformanceBetween(spell.First, spell.Last) is { } part
                    ? part.ExpectedReturn * part.Periods / length
                    : null;
            var groups = spells
                .Index()
                .GroupBy(spell => spell.Index * VolatilityGroups / spells.Length, spell => spell.Item)
                .ToArray();
            var axis = page.Axis(
                groups.Select(all => Invariant($"{100 * all.First().Volatility:0.0}–{all.Last().Volatility:0.0%}"))
            );
            Series[] bars =
            [
                .. result.Strategies.Select(
                    (strategy, s) =>
                    {
                        var returns = Array.ConvertAll(groups, all =>
                            all.Select(spell => Return(strategy.Curve, spell)).OfType<double>().ToList()
                        );
                        return new Series(
                            strategy.Name,
                            Palette.Of(s),
                            axis,
                            [.. returns.Select(values => values.Mean())]
                        )
                        {
                            Error = [.. returns.Select(values => values.StandardDeviation() / Math.Sqrt(values.Count))],
                        };
                    }
                ),
            ];
            page.Chart(new(ChartKind.Bars, Chart.Percent, bars) { XTitle = "Annual volatility of the market" });
        });
    }

    private static IEnumerable<Spell> Spells(BacktestResult result, int length)
    {
        var (table, benchmark, root) = (
            result.Returns,
            result.Options.Benchmark,
            Math.Sqrt(result.Options.PeriodsPerYear)
        );
        int[] market =
        [
            .. Enumerable.Range(0, table.Tickers.Count).Where(j => benchmark is null || table.Tickers[j] == benchmark),
        ];
        for (
            var first = table.Dates.Count - result.Dates.Count + 1;
            first + length <= table.Dates.Count;
            first += length
        )
        {
            var deviation = Enumerable.Range(first, length).Select(row => Mean(table, row, market)).StandardDeviation();
            yield return new(table.Dates[first], table.Dates[first + length - 1], deviation * root);
        }
    }

    private static double Mean(ReturnTable table, int row, int[] columns)
    {
        var (sum, count) = (0.0, 0);
        foreach (var column in columns)
        {
            (sum, count) = table[row, column] is { } value ? (sum + value, count + 1) : (sum, count);
        }

        return sum / Math.Max(1, count);
    }

    /// <summary>About a month of returns, with the market's annual volatility in it.</summary>
    private readonly record struct Spell(DateOnly First, DateOnly Last, double Volatility);
}

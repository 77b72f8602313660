using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Reporting.Pages;
using static System.FormattableString;

namespace StatArb.Reporting.Sections;

/// <summary>What each strategy earned in calm markets and in wild ones.</summary>
internal static class VolatilityCard
{
    private const int Groups = 5;
    private const int FewestSpells = 2 * Groups;

    public static void Write(Page page, BacktestResult result)
    {
        var options = result.Options;
        var length = (int)Math.Clamp(Math.Round(options.PeriodsPerYear / 12), 6, 31);
        var spells = Spells(result, length).FindAll(spell => spell.Volatility > 0);
        var market = options.Benchmark ?? "the mean of all tickers";
        var caption =
            $"Spells of {Curves.Periods(length, options)} in five equal groups, by the volatility of {market}. "
            + "Bars are mean annual returns, whiskers one standard error. "
            + "A spell's volatility is known only afterwards, so this is no timing rule.";
        page.Card("Return against market volatility", caption, () => Draw(page, result, spells));
    }

    private static void Draw(Page page, BacktestResult result, List<Spell> spells)
    {
        var count = spells.Count;
        if (count < FewestSpells)
        {
            page.Note($"This needs {FewestSpells} spells in which the market moved, and the backtest has {count}.");
            return;
        }

        var groups = spells
            .OrderBy(spell => spell.Volatility)
            .Select((spell, rank) => (Spell: spell, Group: rank * Groups / count))
            .GroupBy(one => one.Group, one => one.Spell)
            .Select(group => group.ToArray())
            .ToArray();
        var axis = page.Axis(groups.Select(Label));

        Series Bars(StrategyResult strategy, int s)
        {
            var returns = Array.ConvertAll(groups, group => AnnualReturns(strategy.Curve, group));
            var means = Array.ConvertAll(returns, values => values.Mean());
            var errors = Array.ConvertAll(returns, values => values.StandardDeviation() / Math.Sqrt(values.Count));
            return new(strategy.Name, Palette.Of(s), axis, means) { Error = errors };
        }

        Series[] bars = [.. result.Strategies.Select(Bars)];
        page.Chart(new(ChartKind.Bars, Chart.Percent, bars) { XTitle = "Annual volatility of the market" });
    }

    private static string Label(Spell[] group) =>
        Invariant($"{100 * group[0].Volatility:0.0}–{group[^1].Volatility:0.0%}");

    /// <summary>The return in each spell that began before any ruin.</summary>
    private static List<double> AnnualReturns(WealthCurve curve, Spell[] spells)
    {
        var returns = new List<double>();
        foreach (var spell in spells)
        {
            if (curve.PerformanceBetween(spell.First, spell.Last) is { } part)
            {
                // A spell that ruin cut short is still spread over its whole length.
                returns.Add(part.ExpectedReturn * part.Periods / spell.Length);
            }
        }

        return returns;
    }

    private static List<Spell> Spells(BacktestResult result, int length)
    {
        var table = result.Returns;
        var benchmark = result.Options.Benchmark;
        var marketColumns = Enumerable
            .Range(0, table.Tickers.Count)
            .Where(column => benchmark is null || table.Tickers[column] == benchmark)
            .ToArray();
        var firstTraded = table.Dates.Count - result.Dates.Count + 1;

        var spells = new List<Spell>();
        for (var first = firstTraded; first + length <= table.Dates.Count; first += length)
        {
            var market = Enumerable.Range(first, length).Select(row => MeanReturn(table, row, marketColumns));
            var volatility = market.StandardDeviation() * Math.Sqrt(result.Options.PeriodsPerYear);
            spells.Add(new(table.Dates[first], table.Dates[first + length - 1], length, volatility));
        }

        return spells;
    }

    private static double MeanReturn(ReturnTable table, int row, int[] columns)
    {
        var sum = 0.0;
        var count = 0;
        foreach (var column in columns)
        {
            if (table[row, column] is { } value)
            {
                sum += value;
                count++;
            }
        }

        return sum / Math.Max(1, count);
    }

    /// <summary>About a month of returns, with the market's annual volatility in it.</summary>
    private sealed record Spell(DateOnly First, DateOnly Last, int Length, double Volatility);
}

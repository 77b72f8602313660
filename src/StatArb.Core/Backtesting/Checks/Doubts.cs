using StatArb.Core.Data;
using static StatArb.Core.Backtesting.Output.TextTable;

namespace StatArb.Core.Backtesting.Checks;

/// <summary>The parts of a check that are cheap enough to be warnings of every backtest.</summary>
internal static class Doubts
{
    // A few stocks in a hundred leave an exchange each year. Many that stay for many years were picked afterwards.
    private const int ManyStocks = 50;
    private const int ManyYears = 5;
    private const double FewLeavers = 0.02;

    public static IEnumerable<string> Of(BacktestResult result) =>
        [.. OfSurvivors(result.Returns), .. OfReversion(result.RealizedReversion), .. OfFading(result)];

    public static IEnumerable<string> OfSurvivors(ReturnTable table)
    {
        var years = (table.Dates[^1].DayNumber - table.Dates[0].DayNumber) / 365.25;
        var isSimulated = table.Notes.Any(note => note.Kind == DataFindingKind.Simulated);
        if (isSimulated || table.Tickers.Count < ManyStocks || years < ManyYears)
        {
            yield break;
        }

        var lastRows = Enumerable.Range(0, table.Dates.Count).TakeLast(Coverage.MaxGap + 1);
        bool Stops(int column) => lastRows.All(row => table[row, column] is null);
        if (Enumerable.Range(0, table.Tickers.Count).Count(Stops) < FewLeavers * table.Tickers.Count)
        {
            yield return $"Hardly any ticker leaves the table in {Number(years, "0")} years, so it probably holds "
                + "only survivors. That flatters a strategy that buys what has fallen.";
        }
    }

    private static IEnumerable<string> OfReversion(RealizedReversion? realized)
    {
        if (realized is { } reversion && reversion.Slope <= 2 * reversion.StandardError)
        {
            yield return "The realized reversion is not two standard errors above 0. The chosen spreads may be random "
                + "walks, which fit a fast δ and are traded all the same.";
        }
    }

    private static IEnumerable<string> OfFading(BacktestResult result)
    {
        var falls = new List<string>();
        foreach (var strategy in result.Strategies)
        {
            if (Quarters.Fading(strategy.Curve) is { } fall)
            {
                falls.Add($"from {Number(fall.Before)} to {Number(fall.Last)} for {strategy.Name}");
            }
        }

        if (falls.Count > 0)
        {
            var start = Quarters.Of(result.Dates)[^1].First;
            yield return $"The last quarter of the span, from {start:O}, earned much less than the rest. "
                + $"The Sharpe ratio fell {string.Join(", ", falls)}.";
        }
    }
}

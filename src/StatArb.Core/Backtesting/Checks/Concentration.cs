using StatArb.Core.Data;

namespace StatArb.Core.Backtesting.Checks;

/// <summary>
/// How much of a profit came from a few stocks or days. Returns are added, not compounded: in money, the years of the
/// highest wealth would outweigh all others.
/// </summary>
internal static class Concentration
{
    public const int Stocks = 5;
    public const int Days = 10;

    /// <summary>Σ weight · return for each ticker that was held, highest first.</summary>
    public static KeyValuePair<string, double>[] ProfitByTicker(StrategyResult strategy, ReturnTable table)
    {
        var profits = new Dictionary<string, double>(StringComparer.Ordinal);
        foreach (var day in strategy.Days)
        {
            var row = table.RowOf(day.Date);
            foreach (var position in day.Positions.Where(position => position.Weight != 0))
            {
                var change = table[row, table.Index.Find(position.Ticker)] ?? 0;
                profits[position.Ticker] = profits.GetValueOrDefault(position.Ticker) + (position.Weight * change);
            }
        }

        return [.. profits.OrderByDescending(pair => pair.Value).ThenBy(pair => pair.Key, StringComparer.Ordinal)];
    }

    public static double? OfBestStocks(KeyValuePair<string, double>[] profits) =>
        ShareOfLargest(Array.ConvertAll(profits, pair => pair.Value), Stocks);

    public static double? OfBestDays(double[] excessReturns) => ShareOfLargest(excessReturns, Days);

    private static double? ShareOfLargest(double[] parts, int count)
    {
        var total = parts.Sum();
        return total > 0 ? parts.OrderDescending().Take(count).Sum() / total : null;
    }
}

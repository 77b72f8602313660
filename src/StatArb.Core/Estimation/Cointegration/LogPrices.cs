using StatArb.Core.Data;

namespace StatArb.Core.Estimation;

/// <summary>
/// The log prices behind a table. Returns are compounded from a log price of 0, one row before the first.
/// </summary>
internal static class LogPrices
{
    /// <summary>An array for each of these columns, with NaN where there is no price.</summary>
    public static double[][] Of(DatedTable table, IEnumerable<int> columns) =>
        [.. columns.Select(j => table is ReturnTable returns ? Compound(returns, j) : Logarithms(table, j))];

    public static int Rows(DatedTable table) => table.Dates.Count + (table is ReturnTable ? 1 : 0);

    /// <summary>
    /// The date of a row. The close before a first return has none of its own, and takes that return's.
    /// </summary>
    public static DateOnly DateOf(DatedTable table, int row) =>
        table.Dates[table is ReturnTable ? Math.Max(0, row - 1) : row];

    /// <summary>What the table's notes say against trusting a test on it.</summary>
    public static IEnumerable<string> Doubts(DatedTable table, IReadOnlyCollection<string> tickers) =>
        table
            .Notes.Where(note =>
                note.Kind is DataFindingKind.Simulated or DataFindingKind.LookAhead
                || note.Kind is DataFindingKind.Unadjusted or DataFindingKind.UncertainDates
            )
            .Where(note => note.Ticker is null || tickers.Contains(note.Ticker))
            .GroupBy(note => note.Kind, note => note.Message)
            .SelectMany(messages => messages.Distinct().Take(5));

    private static double[] Logarithms(DatedTable prices, int column)
    {
        var levels = prices.Cells.Column(column);
        for (var t = 0; t < levels.Length; t++)
        {
            levels[t] = Math.Log(levels[t]);
        }

        return levels;
    }

    private static double[] Compound(ReturnTable table, int column)
    {
        var returns = table.Cells.Column(column);
        var levels = new double[returns.Length + 1];
        Array.Fill(levels, double.NaN);
        var listed = Math.Max(0, table.Coverage.ListedFrom(column));
        if (listed >= returns.Length)
        {
            return levels;
        }

        var level = 0.0;
        levels[listed] = level;

        // A total loss leaves no price to take the logarithm of.
        for (var t = listed; t < returns.Length && returns[t] != -1; t++)
        {
            if (!double.IsNaN(returns[t]))
            {
                level += Math.Log(1 + returns[t]);
                levels[t + 1] = level;
            }
        }

        return levels;
    }
}

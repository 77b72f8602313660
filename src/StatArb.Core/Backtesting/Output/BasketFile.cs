namespace StatArb.Core.Backtesting.Output;

/// <summary>
/// Writes baskets.csv: a row for each leg of each basket in each window, which is fitted again for it.
/// </summary>
internal static class BasketFile
{
    private static readonly string[] Header =
    [
        "strategy",
        "train_end",
        "train",
        "test",
        "basket",
        "ticker",
        "coefficient",
        "statistic",
        "p_value",
        "half_life",
        "failure",
    ];

    /// <summary>A backtest without baskets has no such file.</summary>
    public static void Write(BacktestResult result, string folder)
    {
        var strategies = BasketStrategy.Within(result).ToList();
        if (strategies.Count > 0)
        {
            var rows = strategies.SelectMany(one => Rows(result, one.Book.Name, one.Strategy));
            CsvFile.Write(folder, "baskets.csv", Header, rows);
        }
    }

    private static IEnumerable<object?[]> Rows(BacktestResult result, string name, BasketStrategy strategy)
    {
        foreach (var window in result.Windows.DistinctBy(window => (window.Pair, window.Date)))
        {
            foreach (var fit in strategy.Refit(result, window))
            {
                for (var leg = 0; leg < fit.Tickers.Count; leg++)
                {
                    yield return Row(name, window, fit, leg);
                }
            }
        }
    }

    private static object?[] Row(string name, BacktestWindow window, BasketFit fit, int leg) =>
        [
            name,
            window.Date,
            window.Pair.Train,
            window.Pair.Test,
            string.Join(',', fit.Tickers),
            fit.Tickers[leg],
            fit.Vector.Count > 0 ? fit.Vector[leg] : null,
            fit.Test.Statistic,
            fit.Test.PValue,
            fit.Test.HalfLifePeriods,
            fit.Failure,
        ];
}

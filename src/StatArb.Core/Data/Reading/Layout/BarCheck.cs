using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>
/// Knows open, high, low and close by their values, so that in no language are they taken for four tickers.
/// </summary>
internal static class BarCheck
{
    private const int FewestRows = 5;
    private const double Most = 0.95;

    /// <summary>
    /// Throws where four neighbouring columns, not named like tickers, behave as one security's bars.
    /// </summary>
    public static void Refuse(List<Column> columns, List<Row> sample, Source source, int? line)
    {
        for (var start = 0; start + 4 <= columns.Count; start++)
        {
            var four = columns.GetRange(start, 4);
            if (
                (!four.Exists(column => column.NameIsLikeTicker) || four.Exists(column => column.Name == "HIGH"))
                && AreBars(four, sample)
            )
            {
                throw source.Error(
                    line,
                    four[0].Index,
                    $"{Source.Quote(four.Select(column => column.Name))} behave like one security's open, high, low and close. "
                        + "Name the close, or ask for the wide layout if they are tickers.",
                    nameof(PriceFileOptions.PriceColumn)
                );
            }
        }
    }

    /// <summary>Whether there are columns named high and low, and the price stays between them.</summary>
    public static bool IsWithinRange(Column price, List<Column> columns, List<Row> sample)
    {
        if (
            columns.Find(column => column.Term.Role == Role.High) is not { } high
            || columns.Find(column => column.Term.Role == Role.Low) is not { } low
        )
        {
            return false;
        }

        var bars = Bars([low, price, high], sample);
        return bars.Count > 0 && bars.Count(bar => bar[0] <= bar[1] && bar[1] <= bar[2]) >= Most * bars.Count;
    }

    /// <summary>The values of the rows that have a price in each of the columns.</summary>
    private static List<double[]> Bars(List<Column> columns, List<Row> sample) =>
        [
            .. sample
                .Select(row => columns.Select(column => WrittenNumber.Of(row, column.Index).Likely).ToArray())
                .Where(bar => bar.All(value => value > 0)),
        ];

    /// <summary>
    /// One column is always the highest and one the lowest, they stay close, and the other two change places.
    /// </summary>
    private static bool AreBars(List<Column> four, List<Row> sample)
    {
        var rows = Bars(four, sample);
        bool Mostly(Func<double[], bool> holds) => rows.Count(holds) >= Most * rows.Count;
        var all = Enumerable.Range(0, 4).ToList();
        int high = all.FindIndex(j => Mostly(bar => bar[j] == bar.Max())),
            low = all.FindIndex(j => Mostly(bar => bar[j] == bar.Min()));
        return rows.Count >= FewestRows
            && high >= 0
            && low >= 0
            && all.Except([high, low]).ToList() is [var a, var b]
            && Mostly(bar => bar[high] < 1.25 * bar[low])
            && rows.Exists(bar => bar[a] > bar[b])
            && rows.Exists(bar => bar[a] < bar[b]);
    }
}

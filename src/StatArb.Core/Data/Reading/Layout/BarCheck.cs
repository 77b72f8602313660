using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>Knows open, high, low and close by their values, where their names are unknown or absent.</summary>
internal static class BarCheck
{
    private const int FewestRows = 5;

    /// <summary>Throws where four neighbouring columns, not named like tickers, behave as bars.</summary>
    public static void Refuse(List<Column> columns, List<Row> sample, Source source, int? line)
    {
        for (var start = 0; start + 4 <= columns.Count; start++)
        {
            var four = columns.GetRange(start, 4);
            var mayBeFields =
                !four.Exists(column => column.NameIsLikeTicker) || four.Exists(column => column.Name == "HIGH");
            if (mayBeFields && AreBars(Bars(four, sample)))
            {
                var reason =
                    $"{Source.Quote(four.Select(column => column.Name))} behave like one security's open, high, low "
                    + "and close. Name the close, or ask for the wide layout if they are tickers.";
                throw source.Error(line, four[0].Index, reason, Option.PriceColumn);
            }
        }
    }

    /// <summary>Without a header, names the first numbers if they behave as open, high, low, close.</summary>
    public static void Infer(List<Column> columns, TableStart start, Source source)
    {
        var numbers = columns.FindAll(column => column.HasNumbers && !column.HoldsTimes);
        var bars = numbers.Count >= 4 ? Bars(numbers[..4], start.Sample) : [];
        static bool IsBar(double[] bar) => bar[1] == bar.Max() && bar[2] == bar.Min() && bar[1] < 1.25 * bar[2];
        if (bars.Count == 0 || !Mostly(bars, IsBar))
        {
            return;
        }

        // An open is nearer to the close before it than a close is to the open before it.
        double Gaps(int from, int to) =>
            bars.Zip(bars.Skip(1), (above, below) => Math.Abs(below[to] - above[from])).Sum();
        if (start.IsDescending ? Gaps(0, 3) > Gaps(3, 0) : Gaps(3, 0) > Gaps(0, 3))
        {
            return;
        }

        string[] names = ["open", "high", "low", "close", "volume"];
        for (var j = 0; j < 4 || (j == 4 && numbers.Count > 4 && !numbers[4].HasFractions); j++)
        {
            numbers[j].Term = Vocabulary.Of(names[j]);
        }

        var inferred = $"Open, high, low and close were inferred from the values, in columns {numbers[0].Index + 1}";
        source.Note(DataFindingKind.Convention, $"There is no header. {inferred} to {numbers[3].Index + 1}.");
    }

    /// <summary>Whether there are columns named high and low, and the price stays between them.</summary>
    public static bool IsWithinRange(Column price, List<Column> columns, List<Row> sample)
    {
        var high = columns.Find(column => column.Term.Role == Role.High);
        var low = columns.Find(column => column.Term.Role == Role.Low);
        var bars = high is null || low is null ? [] : Bars([low, price, high], sample);
        return bars.Count > 0 && Mostly(bars, bar => bar[0] <= bar[1] && bar[1] <= bar[2]);
    }

    /// <summary>The values of the rows that have a price in each of the columns.</summary>
    private static List<double[]> Bars(List<Column> columns, List<Row> sample)
    {
        double[] Bar(Row row) => [.. columns.Select(column => WrittenNumber.Of(row, column.Index).Likely)];
        return [.. sample.Select(Bar).Where(bar => bar.All(value => value > 0))];
    }

    private static bool Mostly(List<double[]> bars, Func<double[], bool> holds) =>
        bars.Count(holds) >= 0.95 * bars.Count;

    /// <summary>One column is the highest and one the lowest, they stay close, and the others swap.</summary>
    private static bool AreBars(List<double[]> bars)
    {
        List<int> all = [0, 1, 2, 3];
        var high = all.FindIndex(j => Mostly(bars, bar => bar[j] == bar.Max()));
        var low = all.FindIndex(j => Mostly(bars, bar => bar[j] == bar.Min()));
        return bars.Count >= FewestRows
            && all.Except([high, low]).ToList() is [var a, var b]
            && Mostly(bars, bar => bar[high] < 1.25 * bar[low])
            && bars.Exists(bar => bar[a] > bar[b])
            && bars.Exists(bar => bar[a] < bar[b]);
    }
}

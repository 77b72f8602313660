using StatArb.Core.Data;

namespace StatArb.Core.Estimation;

/// <summary>
/// A table as the pair screen takes it: each stock's log prices over one unbroken stretch of rows. The notes say what
/// had to be done to a ragged table to get there.
/// </summary>
internal sealed class PairSample
{
    private readonly List<string> _notes = [];

    /// <param name="table">Prices or returns.</param>
    /// <param name="minOverlap">The prices that a pair must share, unless the table itself is shorter.</param>
    public PairSample(DatedTable table, int minOverlap)
    {
        var levels = LogPrices.Of(table, Enumerable.Range(0, table.Tickers.Count));
        Rows = LogPrices.Rows(table);
        if (Array.Exists(levels, series => series.AsSpan().Contains(double.NaN)))
        {
            var rows = TradingRows(levels, Rows);
            if (rows.Length < Rows)
            {
                _notes.Add(
                    $"Dates left out, as half of the listed stocks or more have no price: {Rows - rows.Length}."
                );
                levels = Array.ConvertAll(levels, series => Array.ConvertAll(rows, row => series[row]));
                Rows = rows.Length;
            }
        }

        MinOverlap = Math.Min(minOverlap, Rows);
        Stretches = Keep(table.Tickers, levels);
    }

    public int Rows { get; }

    public int MinOverlap { get; }

    /// <summary>The stocks that can be tested, in the table's order.</summary>
    public IReadOnlyList<Stretch> Stretches { get; }

    public IReadOnlyList<string> Notes => _notes;

    /// <summary>The count and the first few, such as "7 (A, B, C, D, E, …)".</summary>
    public static string Few(IEnumerable<string> names, int count) =>
        FormattableString.Invariant($"{count:N0} ({string.Join(", ", names.Take(5))}{(count > 5 ? ", …" : "")})");

    /// <summary>The rows on which most of the stocks between their first price and their last have one.</summary>
    private static int[] TradingRows(double[][] levels, int rows)
    {
        var listed = new int[rows];
        var priced = new int[rows];
        foreach (var series in levels)
        {
            var last = Array.FindLastIndex(series, double.IsFinite);
            for (var t = Math.Max(0, Array.FindIndex(series, double.IsFinite)); t <= last; t++)
            {
                listed[t]++;
                priced[t] += double.IsNaN(series[t]) ? 0 : 1;
            }
        }

        return [.. Enumerable.Range(0, rows).Where(t => 2 * priced[t] > listed[t])];
    }

    /// <summary>The longest run of rows without a long gap; of two as long, the later.</summary>
    private static Stretch LongestStretch(string ticker, double[] levels)
    {
        var bestStart = 0;
        var bestEnd = 0;
        var start = 0;
        var lastPriced = -Coverage.MaxGap - 2;
        for (var t = 0; t < levels.Length; t++)
        {
            if (double.IsNaN(levels[t]))
            {
                continue;
            }

            if (t - lastPriced - 1 > Coverage.MaxGap)
            {
                start = t;
            }

            lastPriced = t;
            if (t + 1 - start >= bestEnd - bestStart)
            {
                bestStart = start;
                bestEnd = t + 1;
            }
        }

        return new(ticker, levels, bestStart, bestEnd);
    }

    /// <summary>Fills each gap with the last price, and says whether there was one.</summary>
    private static bool CarryPrices(Span<double> levels)
    {
        var carried = false;
        for (var t = levels.IndexOf(double.NaN); t > 0 && t < levels.Length; t++)
        {
            if (double.IsNaN(levels[t]))
            {
                levels[t] = levels[t - 1];
                carried = true;
            }
        }

        return carried;
    }

    private List<Stretch> Keep(IReadOnlyList<string> tickers, double[][] levels)
    {
        List<Stretch> kept = [];
        List<string> tooShort = [];
        List<string> constant = [];
        List<string> carried = [];
        List<string> cut = [];
        for (var j = 0; j < levels.Length; j++)
        {
            var stretch = LongestStretch(tickers[j], levels[j]);
            if (stretch.Length < Math.Max(1, MinOverlap))
            {
                tooShort.Add(tickers[j]);
                continue;
            }

            if (CarryPrices(stretch.Span))
            {
                carried.Add(tickers[j]);
            }

            if (stretch.IsLine())
            {
                constant.Add(tickers[j]);
                continue;
            }

            if (stretch.OmitsPrices())
            {
                cut.Add(tickers[j]);
            }

            kept.Add(stretch);
        }

        Note($"Stocks left out, with fewer than {MinOverlap} prices in a row", tooShort);
        Note("Stocks left out, as their price is constant or grows at a constant rate", constant);
        Note($"Stocks whose last price is carried over gaps of up to {Coverage.MaxGap} rows", carried);
        Note("Stocks with longer gaps, tested on their longest stretch between them", cut);
        Note(
            "Stocks that start late or end early, whose pairs are tested on the dates that both span",
            [.. kept.Where(stretch => stretch.Length < Rows).Select(stretch => stretch.Ticker)]
        );
        return kept;
    }

    private void Note(string what, List<string> tickers)
    {
        if (tickers.Count > 0)
        {
            _notes.Add($"{what}: {Few(tickers, tickers.Count)}.");
        }
    }
}

/// <summary>One stock's log prices on every row, of which those from Start up to but not including End count.</summary>
internal sealed record Stretch(string Ticker, double[] Levels, int Start, int End)
{
    public int Length => End - Start;

    public Span<double> Span => Levels.AsSpan(Start, Length);

    /// <summary>The number of rows that the two have in common, or less than 1 where there is none.</summary>
    public int Overlap(Stretch other) => Math.Min(End, other.End) - Math.Max(Start, other.Start);

    public bool OmitsPrices() =>
        Levels.AsSpan(0, Start).ContainsAnyExcept(double.NaN) || Levels.AsSpan(End).ContainsAnyExcept(double.NaN);

    /// <summary>Whether every change is the same, but for rounding.</summary>
    public bool IsLine()
    {
        for (var t = Start + 2; t < End; t++)
        {
            if (Math.Abs(Levels[t] - (2 * Levels[t - 1]) + Levels[t - 2]) > 1e-12)
            {
                return false;
            }
        }

        return true;
    }
}

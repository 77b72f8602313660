using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>One close as it was fed: prices or returns, by ticker.</summary>
internal sealed record FedRow(DateOnly Date, Dictionary<string, double> Values);

/// <summary>A ticker's split and dividend of one ex-date, which put its later prices on another basis.</summary>
/// <param name="Ticker">The stock.</param>
/// <param name="ExDate">The first day on the new basis.</param>
/// <param name="Ratio">The new shares for each old one.</param>
/// <param name="Dividend">The money paid on each new share.</param>
internal sealed record CorporateAction(string Ticker, DateOnly ExDate, double Ratio, double Dividend)
{
    /// <summary>An earlier price on the new basis.</summary>
    public double Restate(double price)
    {
        var restated = (price / Ratio) - Dividend;
        return restated <= 0
            ? throw new ArgumentException(
                $"The dividend of {Ticker} on {ExDate:O} is not below its price before that day."
            )
            : restated;
    }
}

/// <summary>The recent returns that a live trader still needs.</summary>
/// <param name="Table">The rows kept.</param>
/// <param name="Dropped">The rows before them, which fix the windows' schedule.</param>
/// <param name="Date">The latest close.</param>
/// <param name="Prices">Each ticker's latest price, NaN before its first; null when returns are fed.</param>
internal sealed record LiveHistory(ReturnTable Table, int Dropped, DateOnly Date, double[]? Prices)
{
    /// <summary>About five years of daily closes.</summary>
    private const int MostEarlierDates = 1300;

    /// <summary>The last dates before the rows kept, from which the check of closes learns the holidays.</summary>
    public DateOnly[] EarlierDates { get; init; } = [];

    /// <summary>The latest close, counted in the rows kept.</summary>
    public int Close => Table.Dates.Count;

    /// <summary>A first price comes one row before a first return.</summary>
    private int ListingLag => Prices is null ? 0 : 1;

    /// <summary>All of a table that has at least one row.</summary>
    public static LiveHistory Of(DatedTable table) =>
        new(table.AsReturns(), 0, table.Dates[^1], table is PriceTable prices ? LatestPrices(prices) : null);

    public static double[] LatestPrices(PriceTable table)
    {
        var prices = new double[table.Tickers.Count];
        for (var column = 0; column < prices.Length; column++)
        {
            prices[column] = double.NaN;
            for (var row = table.Dates.Count - 1; row >= 0 && double.IsNaN(prices[column]); row--)
            {
                prices[column] = table.Cells[row, column];
            }
        }

        return prices;
    }

    /// <summary>The history with more rows. Tickers not seen before become its last columns.</summary>
    public LiveHistory Add(IReadOnlyList<FedRow> rows, IReadOnlyList<CorporateAction> actions)
    {
        var index = IndexWith(rows);
        var known = Table.Tickers.Count;
        var cells = new Dense(Close + rows.Count, index.Names.Count);
        for (var row = 0; row < cells.Rows; row++)
        {
            cells.Row(row).Fill(double.NaN);
        }

        Table.Cells.CopyTo(cells.Slice(0, Close, 0, known));
        double[]? prices = Prices is null ? null : [.. Prices, .. Enumerable.Repeat(double.NaN, cells.Columns - known)];
        var unlisted = Close + ListingLag;
        int[] listed = [.. ListedFrom(Table), .. Enumerable.Repeat(unlisted, cells.Columns - known)];
        var date = Date;
        for (var i = 0; i < rows.Count; i++)
        {
            var values = cells.Row(Close + i);
            foreach (var (ticker, value) in rows[i].Values)
            {
                values[index.Find(ticker)] = value;
            }

            PutOffListings(listed, unlisted + i, values);
            if (prices is not null)
            {
                Restate(prices, index, actions.Where(action => action.ExDate > date && action.ExDate <= rows[i].Date));
                PriceTable.Advance(prices, values.ToArray(), values);
            }

            date = rows[i].Date;
        }

        DateOnly[] dates = [.. Table.Dates, .. rows.Select(row => row.Date)];
        return this with
        {
            Table = new(dates, index, cells, listed) { Notes = Table.Notes },
            Date = date,
            Prices = prices,
        };
    }

    /// <summary>The history as if some tickers had had no price at the latest close.</summary>
    public LiveHistory WithoutLatest(IEnumerable<string> tickers)
    {
        var cells = Table.Cells.Copy();
        double[]? prices = Prices is null ? null : [.. Prices];
        foreach (var column in Table.Index.Require(tickers))
        {
            prices?[column] /= 1 + cells[Close - 1, column];
            cells[Close - 1, column] = double.NaN;
        }

        var table = new ReturnTable(Table.DateSegment, Table.Index, cells, ListedFrom(Table)) { Notes = Table.Notes };
        return this with { Table = table, Prices = prices };
    }

    /// <summary>
    /// Keeps the longest window, the delay, and enough before them to tell a long gap from a short one.
    /// </summary>
    public LiveHistory Trim(BacktestOptions options)
    {
        var longestWindow = options.AllPairs.Max(pair => (long)pair.Train + pair.Test);
        var liquidityRows = options.TradedValue is null ? 0 : options.LiquidityRows;
        var needed = Math.Max(longestWindow + options.Delay + Coverage.MaxGap + 2, liquidityRows);
        var last = Table.Last((int)Math.Min(Close, needed));
        return this with
        {
            Table = new(last.DateSegment.ToArray(), last.Index, last.Cells.Copy(), ListedFrom(last))
            {
                Notes = Table.Notes,
            },
            Dropped = Dropped + Close - last.Dates.Count,
            EarlierDates = [.. EarlierDates.Concat(Table.Dates.SkipLast(last.Dates.Count)).TakeLast(MostEarlierDates)],
        };
    }

    /// <summary>
    /// A ticker that is still unlisted, and has no value in this row either, is listed a row later at best.
    /// </summary>
    private static void PutOffListings(int[] listed, int unlisted, ReadOnlySpan<double> values)
    {
        for (var column = 0; column < listed.Length; column++)
        {
            if (listed[column] == unlisted && double.IsNaN(values[column]))
            {
                listed[column]++;
            }
        }
    }

    private static void Restate(double[] prices, TickerIndex index, IEnumerable<CorporateAction> actions)
    {
        foreach (var action in actions.OrderBy(action => action.ExDate))
        {
            var column = index.Find(action.Ticker);
            if (column >= 0)
            {
                prices[column] = action.Restate(prices[column]);
            }
        }
    }

    /// <summary>A slice knows of listings after its end. Those are not known yet.</summary>
    private int[] ListedFrom(ReturnTable table) =>
        [.. table.Tickers.Select((_, j) => Math.Min(table.Coverage.ListedFrom(j), table.Dates.Count + ListingLag))];

    private TickerIndex IndexWith(IReadOnlyList<FedRow> rows)
    {
        IEnumerable<string> NewIn(FedRow row) =>
            row.Values.Keys.Where(ticker => Table.Index.Find(ticker) < 0).Order(StringComparer.Ordinal);

        List<string> joining = [.. rows.SelectMany(NewIn).Distinct()];
        return joining.Count == 0 ? Table.Index : new([.. Table.Tickers, .. joining]);
    }
}

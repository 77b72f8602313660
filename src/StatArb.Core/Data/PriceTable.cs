using System.Data.Common;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Data.Reading;
using StatArb.Core.Numerics;

namespace StatArb.Core.Data;

/// <summary>
/// Closing prices, adjusted for splits and dividends, by date and ticker. Every price is above 0; a cell may be empty.
/// </summary>
public sealed class PriceTable : DatedTable
{
    /// <summary>Copies prices from an array with a row for each date. Null is a day without a price.</summary>
    /// <exception cref="ArgumentException">
    /// The dates do not ascend, a ticker repeats, the sizes disagree or a price is not above 0.
    /// </exception>
    public PriceTable(IEnumerable<DateOnly> dates, IEnumerable<string> tickers, double?[,] prices)
        : this(dates, tickers, CopyOf(prices, nameof(prices))) { }

    /// <summary>Copies prices without gaps from a matrix with a row for each date.</summary>
    /// <exception cref="ArgumentException">
    /// The dates do not ascend, a ticker repeats, the sizes disagree or a price is not above 0.
    /// </exception>
    public PriceTable(IEnumerable<DateOnly> dates, IEnumerable<string> tickers, Matrix<double> prices)
        : this(dates, tickers, Guard.Copy(prices)) { }

    /// <summary>Takes ownership of cells that the caller has validated.</summary>
    internal PriceTable(ArraySegment<DateOnly> dates, TickerIndex tickers, Dense cells)
        : base(dates, tickers, cells) { }

    private PriceTable(IEnumerable<DateOnly> dates, IEnumerable<string> tickers, Dense prices)
        : base(Ascending(dates), new TickerIndex(tickers), prices) =>
        Validate(price => price > 0, "above 0", nameof(prices));

    /// <summary>
    /// Builds a table from records in any order, with its tickers in ordinal order. A record may be repeated.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// Two records conflict, one has no ticker, or a price is not above 0.
    /// </exception>
    public static PriceTable FromRecords(IEnumerable<DatedValue> records)
    {
        var grid = RecordGrid.Of(records);
        return new(grid.Dates, grid.Tickers, grid.Values);
    }

    /// <summary>
    /// Reads the prices in the remaining rows of a query as <see cref="PriceFile"/> reads a file: with columns for
    /// date, ticker and value, or a column for each ticker. The reader is left open.
    /// </summary>
    /// <exception cref="PriceFileException">
    /// The rows are ambiguous or wrong. The columns' names count as line 1.
    /// </exception>
    public static PriceTable FromReader(
        DbDataReader reader,
        PriceFileOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new TableReader(new(Quantity.Prices, options, cancellationToken)).ReadQuery(reader).ToPrices();

    /// <summary>
    /// Simple returns, P(t)/P(t−1) − 1, dated at the later close: one row fewer than the prices. A day without a price
    /// has no return, and the next return spans the gap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReturnTable Returns()
    {
        var returns = new Dense(Math.Max(0, Cells.Rows - 1), Cells.Columns);
        var latest = new double[Cells.Columns];
        var listed = new int[Cells.Columns];
        Array.Fill(latest, double.NaN);
        for (var row = 0; row < Cells.Rows; row++)
        {
            Advance(latest, Cells.Row(row), row == 0 ? new double[latest.Length] : returns.Row(row - 1));
            for (var j = 0; j < latest.Length; j++)
            {
                listed[j] += double.IsNaN(latest[j]) ? 1 : 0;
            }
        }

        return new ReturnTable(DateSegment.Slice(Math.Min(1, Cells.Rows)), Index, returns, listed) { Notes = Notes };
    }

    /// <summary>The columns of these tickers, in this order.</summary>
    /// <exception cref="ArgumentException">A ticker is unknown or repeated.</exception>
    public PriceTable Select(params IEnumerable<string> tickers)
    {
        var columns = Index.Require(tickers);
        return new(DateSegment, Index.Select(columns), Cells.SelectColumns(columns)) { Notes = Notes };
    }

    /// <summary>
    /// The rows from <paramref name="first"/> to <paramref name="last"/>, both inclusive. Neither has to be a row's
    /// date.
    /// </summary>
    public PriceTable Between(DateOnly first, DateOnly last)
    {
        var (start, count) = RowsBetween(first, last);
        return Slice(start, count);
    }

    /// <summary>The last <paramref name="count"/> rows.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The table has fewer rows.</exception>
    public PriceTable Last(int count) => Slice(StartOfLast(count), count);

    /// <summary>
    /// Writes the returns from each ticker's latest price to its close, and updates the latest prices.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void Advance(Span<double> latest, ReadOnlySpan<double> closes, Span<double> returns)
    {
        for (var j = 0; j < closes.Length; j++)
        {
            returns[j] = (closes[j] / latest[j]) - 1;
            if (!double.IsNaN(closes[j]))
            {
                latest[j] = closes[j];
            }
        }
    }

    internal override ReturnTable AsReturns() => Returns();

    private PriceTable Slice(int start, int count) =>
        new(DateSegment.Slice(start, count), Index, Cells.SliceRows(start, count)) { Notes = Notes };
}

using System.Data.Common;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Data.Reading;
using StatArb.Core.Numerics;

namespace StatArb.Core.Data;

/// <summary>
/// Simple returns as fractions (0.01 is 1%), by ticker and by the date on which each period ends. An empty cell is a
/// day without a price.
/// </summary>
public sealed class ReturnTable : DatedTable
{
    /// <summary>Copies returns from an array with a row for each date. Null is a day without a price.</summary>
    /// <exception cref="ArgumentException">
    /// The dates do not ascend, a ticker repeats, the sizes disagree or a return is below −1.
    /// </exception>
    public ReturnTable(IEnumerable<DateOnly> dates, IEnumerable<string> tickers, double?[,] returns)
        : this(dates, tickers, CopyOf(returns, nameof(returns))) { }

    /// <summary>Copies returns without gaps from a matrix with a row for each date.</summary>
    /// <exception cref="ArgumentException">
    /// The dates do not ascend, a ticker repeats, the sizes disagree or a return is below −1.
    /// </exception>
    public ReturnTable(IEnumerable<DateOnly> dates, IEnumerable<string> tickers, Matrix<double> returns)
        : this(dates, tickers, Guard.Copy(returns)) { }

    /// <summary>
    /// Takes ownership of cells that the caller has validated. By default a ticker is listed from its first return.
    /// </summary>
    internal ReturnTable(ArraySegment<DateOnly> dates, TickerIndex tickers, Dense cells, int[]? listed = null)
        : this(dates, tickers, cells, Coverage.Of(cells, listed)) { }

    internal ReturnTable(ArraySegment<DateOnly> dates, TickerIndex tickers, Dense cells, Coverage coverage)
        : base(dates, tickers, cells) => Coverage = coverage;

    private ReturnTable(IEnumerable<DateOnly> dates, IEnumerable<string> tickers, Dense returns)
        : this(new ArraySegment<DateOnly>(Ascending(dates)), new TickerIndex(tickers), returns) =>
        Validate(value => value >= -1, "fractions of −1 or more", nameof(returns));

    /// <summary>When each ticker was listed and where its gaps are, also before the first row of a slice.</summary>
    internal Coverage Coverage { get; }

    /// <summary>
    /// Builds a table from records in any order, with its tickers in ordinal order. A record may be repeated.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// Two records conflict, one has no ticker, or a return is below −1.
    /// </exception>
    public static ReturnTable FromRecords(IEnumerable<DatedValue> records)
    {
        var grid = RecordGrid.Of(records);
        return new(grid.Dates, grid.Tickers, grid.Values);
    }

    /// <summary>
    /// Reads the fractions in the remaining rows of a query as <see cref="PriceFile"/> reads a file: with columns for
    /// date, ticker and value, or a column for each ticker. The reader is left open.
    /// </summary>
    /// <exception cref="PriceFileException">
    /// The rows are ambiguous or wrong. The columns' names count as line 1.
    /// </exception>
    public static ReturnTable FromReader(
        DbDataReader reader,
        PriceFileOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        new TableReader(new(Quantity.Returns, options, cancellationToken) { Unit = ReturnUnit.Fraction })
            .ReadQuery(reader)
            .ToReturns();

    /// <summary>The columns of these tickers, in this order.</summary>
    /// <exception cref="ArgumentException">A ticker is unknown or repeated.</exception>
    public ReturnTable Select(params IEnumerable<string> tickers) => Select(Index.Require(tickers));

    /// <summary>
    /// The rows from <paramref name="first"/> to <paramref name="last"/>, both inclusive. Neither has to be a row's
    /// date.
    /// </summary>
    public ReturnTable Between(DateOnly first, DateOnly last)
    {
        var (start, count) = RowsBetween(first, last);
        return Slice(start, count);
    }

    /// <summary>The last <paramref name="count"/> rows.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The table has fewer rows.</exception>
    public ReturnTable Last(int count) => Slice(StartOfLast(count), count);

    /// <summary>
    /// This table with the columns of another added, such as factor returns. They take this table's dates: a date that
    /// the other table lacks is empty, and a return on a date that this one lacks is compounded into the next return.
    /// </summary>
    /// <exception cref="ArgumentException">Both tables have a ticker.</exception>
    public ReturnTable Join(ReturnTable other)
    {
        ArgumentNullException.ThrowIfNull(other);
        var index = new TickerIndex([.. Tickers, .. other.Tickers]) { Adjusted = Index.Adjusted };
        var cells = new Dense(Cells.Rows, index.Names.Count);
        Cells.CopyTo(cells.Slice(0, Cells.Rows, 0, Cells.Columns));

        // Where the other table's bars are shorter, nothing says how many of them the first row spans.
        var skipsFirst = Dates.Count > 1 && other.Between(Dates[0].AddDays(1), Dates[1]).Dates.Count > 1;
        bool IsTooEarly(DateOnly date) => Dates.Count > 0 && (date < Dates[0] || (date == Dates[0] && skipsFirst));
        for (var j = 0; j < other.Cells.Columns; j++)
        {
            var next = other.Dates.TakeWhile(IsTooEarly).Count();
            var compounded = 0.0;
            for (var row = 0; row < Cells.Rows; row++)
            {
                var endsOnRow = false;
                for (; next < other.Dates.Count && other.Dates[next] <= Dates[row]; next++)
                {
                    if (other[next, j] is { } value)
                    {
                        compounded = compounded + value + (compounded * value);
                        endsOnRow = other.Dates[next] == Dates[row];
                    }
                }

                cells[row, Cells.Columns + j] = endsOnRow ? compounded : double.NaN;
                compounded = endsOnRow ? 0 : compounded;
            }
        }

        var added = Coverage.Of(cells.Slice(0, Cells.Rows, Cells.Columns, other.Cells.Columns), null);
        return new(DateSegment, index, cells, Coverage.Append(added)) { Notes = [.. Notes, .. other.Notes] };
    }

    internal override ReturnTable AsReturns() => this;

    internal ReturnTable Select(int[] columns) =>
        new(DateSegment, Index.Select(columns), Cells.SelectColumns(columns), Coverage.Select(columns))
        {
            Notes = Notes,
        };

    internal ReturnTable Slice(int start, int count) =>
        new(DateSegment.Slice(start, count), Index, Cells.SliceRows(start, count), Coverage.From(start))
        {
            Notes = Notes,
        };
}

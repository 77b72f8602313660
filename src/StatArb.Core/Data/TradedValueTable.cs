using System.Data.Common;
using System.Globalization;
using StatArb.Core.Data.Reading;
using StatArb.Core.Numerics;

namespace StatArb.Core.Data;

/// <summary>
/// The value traded in each stock on each date, in the prices' currency. A value of 0 says that nothing traded, and an
/// empty cell that it is not known.
/// </summary>
public sealed class TradedValueTable : DatedTable
{
    /// <summary>
    /// Copies values from an array with a row for each date. Null is unknown; a negative value is kept as 0.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The dates do not ascend, a ticker repeats, the sizes disagree or a value is not finite.
    /// </exception>
    public TradedValueTable(IEnumerable<DateOnly> dates, IEnumerable<string> tickers, double?[,] values)
        : base(Ascending(dates), new TickerIndex(tickers), CopyOf(values, nameof(values)))
    {
        Validate(_ => true, "finite", nameof(values));
        Notes = [.. RaiseToZero()];
    }

    /// <summary>Takes ownership of finite cells.</summary>
    internal TradedValueTable(DateOnly[] dates, TickerIndex tickers, Dense cells, IEnumerable<DataFinding> notes)
        : base(dates, tickers, cells) => Notes = [.. notes, .. RaiseToZero()];

    /// <summary>What the reader chose or left out, and how many values were 0 or negative.</summary>
    public IReadOnlyList<DataFinding> Findings => Notes;

    /// <summary>
    /// Builds a table from records in any order, with its tickers in ordinal order. A record may be repeated.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// Two records conflict, one has no ticker, or a value is not finite.
    /// </exception>
    public static TradedValueTable FromRecords(IEnumerable<DatedValue> records)
    {
        var grid = RecordGrid.Of(records);
        return new(grid.Dates, grid.Tickers, grid.Values);
    }

    /// <summary>
    /// Reads the traded values in the remaining rows of a query as <see cref="PriceFile"/> reads a file: with columns
    /// for date, ticker and value, or a column for each ticker. The reader is left open.
    /// </summary>
    /// <exception cref="PriceFileException">
    /// The rows are ambiguous or wrong. The columns' names count as line 1.
    /// </exception>
    public static TradedValueTable FromReader(
        DbDataReader reader,
        PriceFileOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new TableReader(new(Quantity.TradedValues, options, cancellationToken)).ReadQuery(reader).ToTradedValues();

    private IEnumerable<DataFinding> RaiseToZero()
    {
        var count = 0L;
        (string Ticker, DateOnly Date)? first = null;
        for (var row = 0; row < Cells.Rows; row++)
        {
            var values = Cells.Row(row);
            for (var column = 0; column < values.Length; column++)
            {
                if (values[column] <= 0)
                {
                    values[column] = 0;
                    count++;
                    first ??= (Tickers[column], Dates[row]);
                }
            }
        }

        if (first is not { } place)
        {
            return [];
        }

        var subject =
            count == 1
                ? "1 traded value is"
                : string.Create(CultureInfo.InvariantCulture, $"{count:N0} traded values are");
        var message =
            $"{subject} 0 or negative, and kept as 0: nothing traded. "
            + $"The first is {place.Ticker} on {place.Date:O}.";
        return [new(DataFindingKind.Convention, place.Ticker, place.Date, message)];
    }
}

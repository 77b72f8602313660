using System.Collections.ObjectModel;
using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;

namespace StatArb.Core.Data;

/// <summary>
/// An immutable table with a row for each date, ascending, and a column for each ticker. A cell may be empty.
/// </summary>
public abstract class DatedTable
{
    private readonly Dense _cells;

    private protected DatedTable(ArraySegment<DateOnly> dates, TickerIndex tickers, Dense cells)
    {
        DateSegment = dates;
        Dates = new ReadOnlyCollection<DateOnly>(dates);
        Index = tickers;
        _cells = cells;
    }

    /// <summary>The dates of the rows, strictly ascending.</summary>
    public IReadOnlyList<DateOnly> Dates { get; }

    /// <summary>The names of the columns: distinct, and compared by case.</summary>
    public IReadOnlyList<string> Tickers => Index.Names;

    /// <summary>
    /// What the reader learned about the source, such as the price column that it took. Slices and returns keep the
    /// notes of the table they came from. Empty for a table built in memory.
    /// </summary>
    public IReadOnlyList<DataFinding> Notes { get; internal init; } = [];

    /// <summary>A copy of each date's values in turn, in the order of the tickers. An empty cell is null.</summary>
    public IEnumerable<IReadOnlyList<double?>> Rows => Enumerable.Range(0, Dates.Count).Select(CopyOfRow);

    internal ArraySegment<DateOnly> DateSegment { get; }

    internal TickerIndex Index { get; }

    /// <summary>The values, never written to. An empty cell is NaN here, and null in the public API.</summary>
    internal Dense Cells => DeferredCells is null ? _cells : DeferredCells.Value;

    /// <summary>Where set, it gives the cells when they are first read. A table that nobody reads is free.</summary>
    internal Lazy<Dense>? DeferredCells { get; init; }

    /// <summary>What the table was made from, for a reader that can work on that instead of on a copy.</summary>
    internal object? Origin { get; set; }

    /// <summary>The value at a zero-based row and column, or null where there is none.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The row or column is outside the table.</exception>
    public double? this[int row, int column]
    {
        get
        {
            Guard.Range((uint)row < Cells.Rows, row, "the index of one of the table's dates");
            Guard.Range((uint)column < Cells.Columns, column, "the index of one of the table's tickers");
            var value = Cells[row, column];
            return double.IsNaN(value) ? null : value;
        }
    }

    /// <summary>The value of a ticker on a date, or null where there is none.</summary>
    /// <exception cref="ArgumentException">The table lacks the date or the ticker.</exception>
    public double? this[DateOnly date, string ticker] => this[RequireRow(date), Index.Require(ticker, nameof(ticker))];

    /// <summary>The values of one date by ticker, without the tickers that have none.</summary>
    /// <exception cref="ArgumentException">The table lacks the date.</exception>
    public IReadOnlyDictionary<string, double> On(DateOnly date) =>
        Tickers.Zip(Cells.Row(RequireRow(date)).ToArray()).Where(cell => !double.IsNaN(cell.Second)).ToDictionary();

    /// <summary>The cells that have a value, by date and then by column.</summary>
    public IEnumerable<DatedValue> ToRecords()
    {
        for (var row = 0; row < Dates.Count; row++)
        {
            for (var column = 0; column < Tickers.Count; column++)
            {
                if (this[row, column] is { } value)
                {
                    yield return new(Dates[row], Tickers[column], value);
                }
            }
        }
    }

    /// <summary>Copies the values to a matrix with a row for each date.</summary>
    /// <exception cref="InvalidOperationException">A cell is empty.</exception>
    public Matrix<double> ToMatrix() => RequireComplete().ToMatrix();

    /// <summary>The table's size and span, such as "375 tickers × 221 dates, 2000-01-03 to 2000-11-14".</summary>
    public override string ToString() =>
        $"{Tickers.Count} tickers × {Dates.Count} dates" + (Dates.Count == 0 ? "" : $", {Dates[0]:O} to {Dates[^1]:O}");

    /// <summary>The table itself if it holds returns, and otherwise its returns.</summary>
    internal virtual ReturnTable AsReturns() =>
        throw new ArgumentException($"This needs prices or returns, but got a {GetType().Name}.");

    /// <summary>
    /// Where the ascending dates from first to last, both inclusive, lie. The count is not above 0 where there is none.
    /// </summary>
    internal static (int Start, int Count) RowsBetween(ReadOnlySpan<DateOnly> dates, DateOnly first, DateOnly last)
    {
        var from = dates.BinarySearch(first);
        var to = dates.BinarySearch(last);
        var start = from < 0 ? ~from : from;
        return (start, (to < 0 ? ~to : to + 1) - start);
    }

    /// <summary>The row of a date, or the complement of the row that it would take.</summary>
    internal int RowOf(DateOnly date) => DateSegment.AsSpan().BinarySearch(date);

    /// <summary>The cells, checked to have no empty one.</summary>
    internal Dense RequireComplete()
    {
        for (var row = 0; row < Cells.Rows; row++)
        {
            var column = Cells.Row(row).IndexOf(double.NaN);
            if (column >= 0)
            {
                throw new InvalidOperationException(
                    $"This needs a table without empty cells, but {Tickers[column]} has no value on {Dates[row]:O}."
                );
            }
        }

        return Cells;
    }

    private protected static DateOnly[] Ascending(IEnumerable<DateOnly> dates)
    {
        ArgumentNullException.ThrowIfNull(dates);
        var copy = dates.ToArray();
        for (var i = 1; i < copy.Length; i++)
        {
            if (copy[i] <= copy[i - 1])
            {
                throw new ArgumentException(
                    $"Dates must be strictly ascending, but {copy[i]:O} at row {i} follows {copy[i - 1]:O}.",
                    nameof(dates)
                );
            }
        }

        return copy;
    }

    /// <summary>
    /// Copies a caller's values, with NaN for null. A NaN that the caller passed becomes infinity, which
    /// <see cref="Validate"/> refuses.
    /// </summary>
    private protected static Dense CopyOf(double?[,] values, string name)
    {
        ArgumentNullException.ThrowIfNull(values, name);
        var cells = new Dense(values.GetLength(0), values.GetLength(1));
        for (var i = 0; i < cells.Rows; i++)
        {
            for (var j = 0; j < cells.Columns; j++)
            {
                cells[i, j] = values[i, j] switch
                {
                    null => double.NaN,
                    double.NaN => double.PositiveInfinity,
                    { } given => given,
                };
            }
        }

        return cells;
    }

    private protected void Validate(Func<double, bool> valid, string expected, string name)
    {
        if (Cells.Rows != Dates.Count || Cells.Columns != Tickers.Count)
        {
            throw new ArgumentException(
                $"{name} must be {Dates.Count}×{Tickers.Count}, dates by tickers, but is {Cells.Rows}×{Cells.Columns}.",
                name
            );
        }

        for (var i = 0; i < Cells.Rows; i++)
        {
            for (var j = 0; j < Cells.Columns; j++)
            {
                var value = Cells[i, j];
                if (double.IsInfinity(value) || !(double.IsNaN(value) || valid(value)))
                {
                    var actual = double.IsFinite(value)
                        ? value.ToString(CultureInfo.InvariantCulture)
                        : "NaN or infinite (use null for an empty cell)";
                    var place = $"{Tickers[j]} on {Dates[i]:O} (row {i}, column {j})";
                    throw new ArgumentException($"{name} must be {expected}, but {place} is {actual}.", name);
                }
            }
        }
    }

    /// <summary>The rows from <paramref name="first"/> to <paramref name="last"/>, both inclusive.</summary>
    private protected (int Start, int Count) RowsBetween(DateOnly first, DateOnly last)
    {
        if (last < first)
        {
            throw new ArgumentException(
                $"last must not be before first, but {last:O} is before {first:O}.",
                nameof(last)
            );
        }

        return RowsBetween(DateSegment, first, last);
    }

    private protected int StartOfLast(int count)
    {
        Guard.Range(count >= 0 && count <= Dates.Count, count, $"from 0 to the table's {Dates.Count} rows");
        return Dates.Count - count;
    }

    private double?[] CopyOfRow(int row) => [.. Enumerable.Range(0, Tickers.Count).Select(column => this[row, column])];

    private int RequireRow(DateOnly date)
    {
        var row = RowOf(date);
        return row >= 0 ? row : throw new ArgumentException($"The table has no row for {date:O}.", nameof(date));
    }
}

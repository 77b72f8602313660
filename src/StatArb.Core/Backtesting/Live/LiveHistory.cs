using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// The recent returns that a live trader still needs. The weights follow from these and the options alone.
/// </summary>
/// <param name="Table">The rows kept.</param>
/// <param name="Dropped">The rows before them, which fix the windows' schedule.</param>
/// <param name="Date">The latest close.</param>
/// <param name="Prices">Each ticker's latest price, NaN before its first; null when returns are fed.</param>
internal sealed record LiveHistory(ReturnTable Table, int Dropped, DateOnly Date, double[]? Prices)
{
    public static LiveHistory Of(DatedTable history, BacktestOptions options)
    {
        Guard.AtLeast(history.Dates.Count, 1);
        double[]? prices = history is PriceTable ? [.. history.Tickers.Select(_ => double.NaN)] : null;
        var unused = new double[history.Tickers.Count];
        for (var row = 0; prices is not null && row < history.Dates.Count; row++)
        {
            PriceTable.Advance(prices, history.Cells.Row(row), unused);
        }

        return new LiveHistory(history.AsReturns(), 0, history.Dates[^1], prices).Trim(options);
    }

    /// <summary>The history with one more row. Tickers not seen before become its last columns.</summary>
    public LiveHistory Add(
        DateOnly date,
        IReadOnlyDictionary<string, double> values,
        BacktestOptions options,
        string parameter
    )
    {
        if (date <= Date)
        {
            throw new ArgumentException(
                $"The date must be after the latest close, {Date:O}, but is {date:O}.",
                nameof(date)
            );
        }

        string[] joining =
        [
            .. Guard
                .NotNull(values, parameter)
                .Keys.Where(ticker => Table.Index.Find(ticker) < 0)
                .Order(StringComparer.Ordinal),
        ];
        var index = joining.Length == 0 ? Table.Index : new([.. Table.Tickers, .. joining]);
        var (rows, known) = (Table.Dates.Count, Table.Tickers.Count);
        var cells = new Dense(rows + 1, index.Names.Count);
        for (var t = 0; t <= rows; t++)
        {
            cells.Row(t).Fill(double.NaN);
        }

        Table.Cells.CopyTo(cells.Slice(0, rows, 0, known));
        foreach (var (ticker, value) in values)
        {
            var valid = double.IsFinite(value) && (Prices is null ? value >= -1 : value > 0);
            Guard.Range(
                valid,
                value,
                Prices is null ? "a return of −1 or more" : "a price above 0 (leave out a ticker that has none)",
                $"{parameter}[{ticker}]"
            );
            cells[rows, index.Find(ticker)] = value;
        }

        // A ticker that is still unlisted has its listing put off by a row. A first price comes one row before a first
        // return.
        var unlisted = rows + (Prices is null ? 0 : 1);
        int[] listed =
        [
            .. Enumerable
                .Range(0, cells.Columns)
                .Select(j =>
                    (j < known ? Table.Coverage.ListedFrom(j) : unlisted) is var from
                    && from == unlisted
                    && double.IsNaN(cells[rows, j])
                        ? from + 1
                        : from
                ),
        ];
        double[]? prices = Prices is null ? null : [.. Prices, .. joining.Select(_ => double.NaN)];
        if (prices is not null)
        {
            PriceTable.Advance(prices, cells.Row(rows).ToArray(), cells.Row(rows));
        }

        DateOnly[] dates = [.. Table.Dates, date];
        return new LiveHistory(new(dates, index, cells, listed) { Notes = Table.Notes }, Dropped, date, prices).Trim(
            options
        );
    }

    /// <summary>
    /// Keeps the longest window, the delay, and enough before them to tell a long gap from a short one.
    /// </summary>
    private LiveHistory Trim(BacktestOptions options)
    {
        var needed = options.Pairs.Max(pair => (long)pair.Train + pair.Test) + options.Delay + Coverage.MaxGap + 2;
        var last = Table.Last((int)Math.Min(Table.Dates.Count, needed));
        int[] listed =
        [
            .. last.Tickers.Select(
                (_, j) => Math.Min(last.Coverage.ListedFrom(j), last.Dates.Count + (Prices is null ? 0 : 1))
            ),
        ];
        return this with
        {
            Table = new(last.DateSegment.ToArray(), last.Index, last.Cells.Copy(), listed) { Notes = Table.Notes },
            Dropped = Dropped + Table.Dates.Count - last.Dates.Count,
        };
    }
}

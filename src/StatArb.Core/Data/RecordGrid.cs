using System.Globalization;

namespace StatArb.Core.Data;

/// <summary>Records laid out by date and ticker, both sorted, so that their own order does not matter.</summary>
internal sealed record RecordGrid(DateOnly[] Dates, string[] Tickers, double?[,] Values)
{
    public static RecordGrid Of(IEnumerable<DatedValue> records)
    {
        ArgumentNullException.ThrowIfNull(records);
        var all = records.ToList();
        var unnamed = all.FindIndex(record => string.IsNullOrWhiteSpace(record.Ticker));
        if (unnamed >= 0)
        {
            var message = $"Every record needs a ticker, but record {unnamed}, of {all[unnamed].Date:O}, has none.";
            throw new ArgumentException(message, nameof(records));
        }

        DateOnly[] dates = [.. all.Select(record => record.Date).Distinct().Order()];
        string[] tickers = [.. all.Select(record => record.Ticker).Distinct().Order(StringComparer.Ordinal)];
        var columns = new TickerIndex(tickers);
        var values = new double?[dates.Length, tickers.Length];
        foreach (var (date, ticker, value) in all)
        {
            ref var kept = ref values[Array.BinarySearch(dates, date), columns.Find(ticker)];
            if (kept is not null && value is not null && !kept.Equals(value))
            {
                FormattableString message = $"{ticker} has two values on {date:O}: {kept} and {value}.";
                throw new ArgumentException(message.ToString(CultureInfo.InvariantCulture), nameof(records));
            }

            kept ??= value;
        }

        return new(dates, tickers, values);
    }
}

using StatArb.Core.Data;
using static System.FormattableString;

namespace StatArb.Core.Estimation;

/// <summary>
/// Checks a table's last row before anyone trades on it: every stock for a wrong price or an unadjusted split, and the
/// row for repeated closes, missing closes and skipped days. It cannot tell real news from a wrong price.
/// </summary>
public static class CloseCheck
{
    /// <summary>The returns before the last from which the factors and the standard deviations come.</summary>
    internal const int TrainingRows = 220;

    private const double LargeMissingShare = 0.1;

    /// <summary>Checks the last closes against the 220 rows before them, or as many as there are.</summary>
    /// <param name="prices">A table with one row has nothing to compare, and gets no warning.</param>
    /// <param name="options">By default, no move is accepted.</param>
    /// <exception cref="ArgumentException">The table lacks an accepted ticker.</exception>
    public static CloseReport Run(PriceTable prices, CloseCheckOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(prices);
        var recent = prices.Last(Math.Min(prices.Dates.Count, TrainingRows + 2));
        return Inspect(recent.Returns(), prices.DateSegment, options ?? new());
    }

    /// <summary>The same for recent returns, with the dates of the rows before them.</summary>
    internal static CloseReport Run(ReturnTable returns, DateOnly[] earlierDates, CloseCheckOptions options)
    {
        var recent = returns.Last(Math.Min(returns.Dates.Count, TrainingRows + 1));
        return Inspect(recent, [.. earlierDates, .. returns.Dates], options);
    }

    private static CloseReport Inspect(ReturnTable returns, ReadOnlySpan<DateOnly> dates, CloseCheckOptions options)
    {
        var accepted = options.Accept.Select(name => returns.Index.Require(name, nameof(options.Accept))).ToHashSet();
        if (returns.Dates.Count == 0)
        {
            return new([]);
        }

        var skipped = SkippedDays.Check(dates, options.Holidays);
        CloseWarning?[] ofRow = [Repeated(returns), Missing(returns), skipped];
        var warnings = ofRow.OfType<CloseWarning>().ToList();
        if (!options.AcceptAll)
        {
            int[] columns = [.. Enumerable.Range(0, returns.Tickers.Count).Except(accepted)];
            warnings.AddRange(new MoveCheck(returns, skipped?.Count ?? 0, options).Run(columns));
        }

        return new(warnings);
    }

    private static CloseWarning? Repeated(ReturnTable returns)
    {
        var today = returns.Cells.Row(returns.Dates.Count - 1);
        var priced = today.Length - today.Count(double.NaN);
        var repeated = today.Count(0.0);
        if (repeated < 2 || 2 * repeated <= priced)
        {
            return null;
        }

        var date = returns.Dates[^1];
        var message = Invariant(
            $"{repeated} of {priced} closes on {date:O} repeat the close before. Is the feed stale?"
        );
        return new(CloseWarningKind.RepeatedCloses, null, date, message) { Count = repeated };
    }

    private static CloseWarning? Missing(ReturnTable returns)
    {
        var last = returns.Dates.Count - 1;
        var expected = 0;
        var missing = 0;
        for (var column = 0; column < returns.Tickers.Count; column++)
        {
            if (HadRecentPrice(returns, column))
            {
                expected++;
                missing += double.IsNaN(returns.Cells[last, column]) ? 1 : 0;
            }
        }

        // One halted stock is no fault of the feed, however small the table.
        var isLarge = missing > LargeMissingShare * expected && (missing > 1 || missing == expected);
        if (!isLarge)
        {
            return null;
        }

        var date = returns.Dates[^1];
        var message = Invariant($"{missing} of {expected} stocks with a recent price have no close on {date:O}.");
        return new(CloseWarningKind.MissingCloses, null, date, message) { Count = missing };
    }

    private static bool HadRecentPrice(ReturnTable returns, int column)
    {
        var last = returns.Dates.Count - 1;
        for (var row = last - 1; row >= last - Coverage.MaxGap; row--)
        {
            if (row < 0)
            {
                return returns.Coverage.IsListed(column, 0);
            }

            if (!double.IsNaN(returns.Cells[row, column]))
            {
                return true;
            }
        }

        return false;
    }
}

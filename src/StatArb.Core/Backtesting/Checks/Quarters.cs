namespace StatArb.Core.Backtesting.Checks;

/// <summary>The four equal parts of a backtest's span.</summary>
internal static class Quarters
{
    /// <param name="dates">A wealth curve's, of which the first has no return.</param>
    public static SweepPeriod[] Of(IReadOnlyList<DateOnly> dates)
    {
        var returns = dates.Count - 1;
        int[] bounds = [.. Enumerable.Range(0, 5).Select(quarter => quarter * returns / 4).Distinct()];
        return [.. bounds.Zip(bounds[1..], (start, end) => new SweepPeriod(dates[start + 1], dates[end]))];
    }

    /// <summary>
    /// The Sharpe ratios before the last quarter and in it, where the first is over two standard errors above 0 and the
    /// second is under half of it. Otherwise null. A last quarter in cash counts as 0.
    /// </summary>
    public static (double Before, double Last)? Fading(WealthCurve curve)
    {
        var start = Of(curve.Dates)[^1].First;
        var earlier = curve.PerformanceBetween(DateOnly.MinValue, start.AddDays(-1));
        if (curve.Performance.IsRuined || earlier?.Sharpe is not { } before)
        {
            return null;
        }

        var last = curve.PerformanceBetween(start, DateOnly.MaxValue)?.Sharpe ?? 0;
        return before > 2 * earlier.SharpeStandardError && last < before / 2 ? (before, last) : null;
    }
}

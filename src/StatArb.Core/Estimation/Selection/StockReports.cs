using StatArb.Core.Data;

namespace StatArb.Core.Estimation;

/// <summary>Builds a fit's account of every stock, in the table's order, when it is first asked for.</summary>
internal sealed class StockReports
{
    private readonly Universe _universe;
    private readonly int[] _others;
    private readonly Screen? _screen;
    private readonly string? _failure;

    /// <summary>
    /// For a window that was screened. <paramref name="others"/> are the columns that are not stocks.
    /// </summary>
    public StockReports(Universe universe, int[] others, Screen screen) =>
        (_universe, _others, _screen) = (universe, others, screen);

    /// <summary>For a window that failed before its regression.</summary>
    public StockReports(Universe universe, int[] others, string failure) =>
        (_universe, _others, _failure) = (universe, others, failure);

    public IReadOnlyList<StockFit> Build()
    {
        var (window, screened) = (_universe.Window, 0);
        var reports = new List<StockFit>();
        foreach (var column in Enumerable.Range(0, window.Tickers.Count).Except(_others))
        {
            if (_universe.Exclusion(column) is not { } verdict)
            {
                reports.Add(
                    _screen?.Describe(screened++)
                        ?? new(window.Tickers[column], Verdict.Degenerate, $"Not tested. {_failure}")
                );
            }
            else if (!_universe.IsOfBacktest || window.Coverage.IsListed(column, window.Dates.Count - 1))
            {
                reports.Add(
                    new(
                        window.Tickers[column],
                        verdict,
                        verdict switch
                        {
                            Verdict.NotListed => "Left out: it had no price when the window began.",
                            Verdict.Gap =>
                                $"Left out: it lacks a price on {window.Coverage.LongestGap(column, window.Dates.Count)} days in a row, above {Coverage.MaxGap}.",
                            Verdict.Constant => "Left out: its return is the same on every day.",
                            _ => $"Left out: it was not a member on {window.Dates[^1]:O}.",
                        }
                    )
                );
            }
        }

        return reports.AsReadOnly();
    }
}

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
    public StockReports(Universe universe, int[] others, Screen screen)
    {
        _universe = universe;
        _others = others;
        _screen = screen;
    }

    /// <summary>For a window that failed before its regression.</summary>
    public StockReports(Universe universe, int[] others, string failure)
    {
        _universe = universe;
        _others = others;
        _failure = failure;
    }

    private ReturnTable Window => _universe.Window;

    public IReadOnlyList<StockFit> Build()
    {
        var reports = new List<StockFit>();
        var screened = 0;
        foreach (var column in Enumerable.Range(0, Window.Tickers.Count).Except(_others))
        {
            var ticker = Window.Tickers[column];
            if (_universe.Exclusion(column) is not { } verdict)
            {
                reports.Add(_screen?.Describe(screened) ?? new(ticker, Verdict.Degenerate, $"Not tested. {_failure}"));
                screened++;
            }
            else if (!_universe.IsOfBacktest || Window.Coverage.IsListed(column, Window.Dates.Count - 1))
            {
                reports.Add(new(ticker, verdict, ReasonForExclusion(column, verdict)));
            }
        }

        return reports.AsReadOnly();
    }

    private string ReasonForExclusion(int column, Verdict verdict)
    {
        var gap = Window.Coverage.LongestGap(column, Window.Dates.Count);
        return verdict switch
        {
            Verdict.NotListed => "Left out: it had no price when the window began.",
            Verdict.Gap => $"Left out: it lacks a price on {gap} days in a row, above {Coverage.MaxGap}.",
            Verdict.Constant => "Left out: its return is the same on every day.",
            _ => $"Left out: it was not a member on {Window.Dates[^1]:O}.",
        };
    }
}

using StatArb.Core.Backtesting;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>Charts a daily figure of each strategy. In a long backtest, one point stands for a run of days.</summary>
internal sealed class DailyLines(Page page, BacktestResult result)
{
    private const int MostPoints = 260;

    private readonly int _runLength = Thinning.RunLength(result.Dates.Count - 1, MostPoints);

    /// <summary>A sentence for the caption, such as " Each point is the mean of 20 days.", where one is due.</summary>
    public string EachPointIs(string summary) =>
        _runLength == 1 ? "" : $" Each point is the {summary} of {Curves.Periods(_runLength, result.Options)}.";

    /// <summary>Draws a line for each strategy.</summary>
    /// <param name="daily">From a strategy's number to its figure on each day.</param>
    /// <param name="summarize">From a run of figures to its point.</param>
    /// <param name="format">One of the formats in <see cref="Chart"/>.</param>
    public void Draw(
        Func<int, IEnumerable<double>> daily,
        Func<double[], double> summarize,
        string format = Chart.Ratio
    )
    {
        var axis = page.Axis(result.Dates.Skip(1).Chunk(_runLength).Select(dates => dates[^1]));
        var lines = Curves.ByStrategy(result, axis, s => daily(s).Chunk(_runLength).Select(summarize));
        page.Chart(new(ChartKind.Lines, format, lines));
    }
}

using MathNet.Numerics.Statistics;
using StatArb.Core.Estimation;
using static System.FormattableString;
using static StatArb.Core.Backtesting.Output.TextTable;

namespace StatArb.Core.Backtesting.Output;

/// <summary>Results as text for a console or a log.</summary>
internal static class ResultText
{
    public static string Of(BacktestResult result)
    {
        List<(WealthCurve Curve, StrategyResult? Books)> columns = [.. result.Strategies.Select(strategy => (strategy.Curve, (StrategyResult?)strategy))];
        if (result.Benchmark is { } benchmark)
        {
            columns.Add((benchmark, null));
        }

        string[] Row(string label, Func<Performance, string> cell) => [label, .. columns.Select(column => cell(column.Curve.Performance))];
        string[] Books(string label, Func<StrategyResult, string> cell) => [label, .. columns.Select(column => column.Books is null ? "-" : cell(column.Books))];

        // A name breaks after its first hyphen, which keeps the table within 80 columns.
        string[][] rows =
        [
            ["", .. columns.Select(column => column.Curve.Name[..(column.Curve.Name.IndexOf('-') + 1)])],
            ["", .. columns.Select(column => column.Curve.Name[(column.Curve.Name.IndexOf('-') + 1)..])],
            Row("Profit", p => p.IsRuined ? "ruined" : Percent(p.Profit)),
            Row("Expected return", p => Percent(p.ExpectedReturn)),
            Row("Volatility", p => Percent(p.Volatility)),
            Row("Sharpe ratio", p => Number(p.Sharpe)),
            Row("  standard error", p => Number(p.SharpeStandardError)),
            Row("Max drawdown", p => Percent(p.MaxDrawdown)),
            .. result.Benchmark is null ? Array.Empty<string[]>() : [Row("Beta", p => Number(p.Beta))],
            Books("Mean leverage", s => Number(s.MeanLeverage)),
            Books("Mean turnover", s => Number(s.MeanTurnover)),
            Books("Break-even cost", s => s.BreakEvenBasisPoints is null ? "-" : Number(s.BreakEvenBasisPoints, "0.0") + " bp"),
        ];
        var options = result.Options;
        var windows = options.Ensemble is { } pairs ? $"an ensemble of {pairs.Count} window pairs" : $"{result.Windows.Count} windows of {options.Pairs[0]}";
        var model = options.Estimator is SpreadModelEstimator estimator ? $", {estimator.Factors}, up to {estimator.MaxStocks} stocks" : "";
        var heading = Invariant($"{Span(result.Returns.Tickers.Count, result.Dates)}: {windows}{model}, gamma {options.Gamma}, {Frictions(options)}.");
        return Page([heading, Render(rows, 2)], result.Warnings);
    }

    public static string Of(SweepResult result)
    {
        string[][] spread =
        [
            ["Sharpe ratio", "worst", "median", "best", "deflated", "best cell"],
            .. result.Summaries.Select(s =>
                new[] { s.Strategy, Number(s.WorstSharpe), Number(s.MedianSharpe), Number(s.BestSharpe), Percent(s.DeflatedSharpe), s.Best?.ToString() ?? "-" }),
        ];
        string[] ByPeriod(string name, IEnumerable<WealthCurve> curves) =>
        [
            name,
            .. result.Periods.Select(period => curves.Select(curve => curve.PerformanceBetween(period.First, period.Last))
                .Where(p => p is { IsRuined: false, Sharpe: not null }).Select(p => p!.Sharpe).ToList() is { Count: > 0 } ratios ? Number(ratios.Median()) : "-"),
        ];
        string[][] periods =
        [
            ["Median Sharpe ratio", .. result.Periods.Select(period => $"{period.First:O}")],
            ["", .. result.Periods.Select(period => $"{period.Last:O}")],
            .. result.Summaries.Select((summary, s) => ByPeriod(summary.Strategy, result.Cells.Select(cell => cell.Curves[s]))),
            .. result.Benchmark is { } benchmark ? [ByPeriod(benchmark.Name, [benchmark])] : Array.Empty<string[]>(),
        ];
        var dates = result.Cells.MinBy(cell => cell.Options.Train)!.Curves[0].Dates;
        var heading = $"{Span(result.Returns.Tickers.Count, dates)}: {result.Cells.Count} cells, {Frictions(result.Cells[0].Options)}.";
        const string Key = "Deflated: the probability that the best cell's true Sharpe ratio is above 0, given how many were tried.";
        return Page([heading, Render(spread), Key, Render(periods, 2)], result.Warnings);
    }

    private static string Span(int tickers, IReadOnlyList<DateOnly> dates) => $"{tickers} tickers, {dates[0]:O} to {dates[^1]:O}";

    private static string Frictions(BacktestOptions options) => options.Costs
        + (options.Delay > 0 ? $", a delay of {options.Delay}" : "")
        + (options.MaxLeverage is { } leverage ? Invariant($", leverage up to {leverage}") : "")
        + (options.MaxPosition is { } position ? Invariant($", positions up to {position}") : "");

    private static string Page(string[] blocks, IReadOnlyList<string> warnings) => string.Join(
        Environment.NewLine + Environment.NewLine,
        warnings.Count == 0 ? blocks : [.. blocks, string.Join(Environment.NewLine, warnings.Select(warning => $"Warning: {warning}"))]);
}

using MathNet.Numerics.Statistics;
using StatArb.Core.Estimation;
using static System.FormattableString;
using static StatArb.Core.Backtesting.Output.TextTable;

namespace StatArb.Core.Backtesting.Output;

/// <summary>Results as text for a console or a log. The HTML report shows the same sentences and tables.</summary>
internal static class ResultText
{
    public const string DeflatedKey =
        "Deflated: the probability that the best cell's true Sharpe ratio is above 0, given how many were tried.";

    public static string Of(BacktestResult result)
    {
        // A name breaks after its first hyphen, which keeps the table within 80 columns.
        var rows = Statistics(result);
        string[][] names =
        [
            [.. rows[0].Select(name => name[..(name.IndexOf('-') + 1)])],
            [.. rows[0].Select(name => name[(name.IndexOf('-') + 1)..])],
        ];
        return Page([Heading(result), Render([.. names, .. rows[1..]], 2)], result.Warnings);
    }

    public static string Of(SweepResult result) =>
        Page([Heading(result), Render(Spread(result)), DeflatedKey, Render(Periods(result), 2)], result.Warnings);

    /// <summary>A row of names, then a row for each statistic.</summary>
    public static string[][] Statistics(BacktestResult result)
    {
        List<(WealthCurve Curve, StrategyResult? Books)> columns =
        [
            .. result.Strategies.Select(strategy => (strategy.Curve, (StrategyResult?)strategy)),
        ];
        if (result.Benchmark is { } benchmark)
        {
            columns.Add((benchmark, null));
        }

        string[] Row(string label, Func<Performance, string> cell) =>
            [label, .. columns.Select(column => cell(column.Curve.Performance))];
        string[] Books(string label, Func<StrategyResult, string> cell) =>
            [label, .. columns.Select(column => column.Books is null ? "-" : cell(column.Books))];

        return
        [
            ["", .. columns.Select(column => column.Curve.Name)],
            Row("Profit", p => p.IsRuined ? "ruined" : Percent(p.Profit)),
            Row("Expected return", p => Percent(p.ExpectedReturn)),
            Row("Volatility", p => Percent(p.Volatility)),
            Row("Sharpe ratio", p => Number(p.Sharpe)),
            Row("  standard error", p => Number(p.SharpeStandardError)),
            Row("Max drawdown", p => Percent(p.MaxDrawdown)),
            .. result.Benchmark is null ? Array.Empty<string[]>() : [Row("Beta", p => Number(p.Beta))],
            Books("Mean leverage", s => Number(s.MeanLeverage)),
            Books("Mean turnover", s => Number(s.MeanTurnover)),
            Books("Break-even cost", BreakEven),
        ];
    }

    public static string BreakEven(StrategyResult strategy) =>
        strategy.BreakEvenBasisPoints is { } cost ? Number(cost, "0.0") + " bp" : "-";

    public static string Heading(BacktestResult result)
    {
        var options = result.Options;
        var windows = options.Ensemble is { } pairs
            ? $"an ensemble of {pairs.Count} window pairs"
            : $"{result.Windows.Count} windows of {options.Pairs[0]}";
        var model = options.Estimator is SpreadModelEstimator estimator
            ? $", {estimator.Factors}, up to {estimator.MaxStocks} stocks"
            : "";
        return Invariant(
            $"{Span(result.Returns.Tickers.Count, result.Dates)}: {windows}{model}, gamma {options.Gamma}, {Frictions(options)}."
        );
    }

    /// <summary>A row of headings, then a row for each strategy.</summary>
    public static string[][] Spread(SweepResult result) =>
        [
            ["Sharpe ratio", "worst", "median", "best", "deflated", "best cell"],
            .. result.Summaries.Select(s =>
                new[]
                {
                    s.Strategy,
                    Number(s.WorstSharpe),
                    Number(s.MedianSharpe),
                    Number(s.BestSharpe),
                    Percent(s.DeflatedSharpe),
                    s.Best?.ToString() ?? "-",
                }
            ),
        ];

    /// <summary>A row of first dates and one of last dates, then a row for each strategy and the benchmark.</summary>
    public static string[][] Periods(SweepResult result)
    {
        string[] ByPeriod(string name, IEnumerable<WealthCurve> curves) =>
            [
                name,
                .. result.Periods.Select(period =>
                    curves
                        .Select(curve => curve.PerformanceBetween(period.First, period.Last))
                        .Where(p => p is { IsRuined: false, Sharpe: not null })
                        .Select(p => p!.Sharpe)
                        .ToList()
                        is { Count: > 0 } ratios
                        ? Number(ratios.Median())
                        : "-"
                ),
            ];
        return
        [
            ["Median Sharpe ratio", .. result.Periods.Select(period => $"{period.First:O}")],
            ["", .. result.Periods.Select(period => $"{period.Last:O}")],
            .. result.Summaries.Select(
                (summary, s) => ByPeriod(summary.Strategy, result.Cells.Select(cell => cell.Curves[s]))
            ),
            .. result.Benchmark is { } benchmark ? [ByPeriod(benchmark.Name, [benchmark])] : Array.Empty<string[]>(),
        ];
    }

    public static string Heading(SweepResult result)
    {
        var dates = result.Cells.MinBy(cell => cell.Options.Train)!.Curves[0].Dates;
        return $"{Span(result.Returns.Tickers.Count, dates)}: {result.Cells.Count} cells, {Frictions(result.Cells[0].Options)}.";
    }

    private static string Span(int tickers, IReadOnlyList<DateOnly> dates) =>
        $"{tickers} tickers, {dates[0]:O} to {dates[^1]:O}";

    private static string Frictions(BacktestOptions options) =>
        options.Costs
        + (options.Delay > 0 ? $", a delay of {options.Delay}" : "")
        + (options.MaxLeverage is { } leverage ? Invariant($", leverage up to {leverage}") : "")
        + (options.MaxPosition is { } position ? Invariant($", positions up to {position}") : "");

    private static string Page(string[] blocks, IReadOnlyList<string> warnings) =>
        string.Join(
            Environment.NewLine + Environment.NewLine,
            warnings.Count == 0
                ? blocks
                : [.. blocks, string.Join(Environment.NewLine, warnings.Select(warning => $"Warning: {warning}"))]
        );
}

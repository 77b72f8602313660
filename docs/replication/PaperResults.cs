using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;

namespace StatArb.Replication;

/// <summary>The paper's backtests, with each figure printed as the paper's / ours.</summary>
internal static class PaperResults
{
    private const string WholeSpan = "all";

    public static void OneWindowPair(Study study)
    {
        var result = Backtest.Run(study.Returns, Study.Options with { Gamma = -100 });
        WealthCurve[] curves = [.. result.Strategies.Select(strategy => strategy.Curve), result.Benchmark!];
        var lines = curves.Select((curve, i) => Line.Of(curve, i < 4 ? Figure.Colors[i] : Figure.Gray));
        study.Save("wealth", new("Wealth at γ = −100, windows 220/15", isLogarithmic: true, [.. lines]));

        string[] Row(PrintedRow paper)
        {
            var ours = curves.First(curve => curve.Name == paper["strategy"]).Performance;
            return
            [
                paper["strategy"],
                $"{1 + paper.Number("profit"):0.0} / {1 + ours.Profit:0.0}",
                $"{paper.Number("expected_return"):0.000} / {ours.ExpectedReturn:0.000}",
                $"{paper.Number("volatility"):0.000} / {ours.Volatility:0.000}",
                $"{paper.Sharpe:0.00} / {Study.Sharpe(ours)}",
                $"{paper.Number("paper_sharpe"):0.00} / {ours.PaperSharpe:0.00}",
                $"{paper.Number("max_drawdown"):0.00} / {ours.MaxDrawdown:0.00}",
            ];
        }

        Study.Heading("One window pair at γ = −100 (Figures 3.4 and 3.5)");
        Study.Table(
            ["strategy", "final wealth", "expected return", "volatility", "Sharpe ratio", "as printed", "max drawdown"],
            PrintedRow.Read("paper_gamma100.csv").Select(Row)
        );
    }

    public static void WindowPairs(Study study)
    {
        var sweep = Sweep.Run(study.Returns, Study.Options);
        DrawCells(study, sweep, "unconstrained-optimal");
        DrawCells(study, sweep, "neutral-optimal");

        var printed = PrintedRow.Read("paper_windows.csv");
        var cells = printed.Select(row => new Cell(row, Ours(sweep, row))).ToLookup(cell => cell.Paper["strategy"]);
        Study.Heading("The 28 window pairs (Tables 3.2 and 3.7)");
        Study.Table(
            [
                "strategy",
                "volatility",
                "expected return",
                "Sharpe ratio",
                "max drawdown",
                "correlation of the 28 volatilities",
                "of the 28 Sharpe ratios",
            ],
            cells.Select(strategy => WholeSpanRow(strategy.Key, In(strategy, WholeSpan)))
        );
        foreach (var summary in sweep.Summaries)
        {
            Console.WriteLine($"{summary.Strategy}: Sharpe {summary.WorstSharpe:0.00} to {summary.BestSharpe:0.00}");
        }

        string[] periods = [.. printed.Select(row => row["period"]).Except([WholeSpan])];
        string[] PeriodRow(IGrouping<string, Cell> strategy) =>
            [strategy.Key, .. periods.Select(period => MedianSharpes(In(strategy, period)))];
        string[] benchmark = [Study.Benchmark, .. periods.Select(p => $"{Over(sweep.Benchmark!, p)?.Sharpe:0.00}")];
        Study.Heading("Sharpe ratios by sub-period (Tables 3.3 to 3.6 and 3.8 to 3.11)");
        Study.Table(["strategy", .. periods], cells.Select(PeriodRow).Append(benchmark));
    }

    private static string[] WholeSpanRow(string strategy, Cell[] cells)
    {
        string Medians(string column, Func<Performance, double> ours) =>
            $"{cells.Select(cell => cell.Paper.Number(column)).Median():0.000} / "
            + $"{cells.Select(cell => ours(cell.Ours!)).Median():0.000}";
        string Agreement(Func<PrintedRow, double> paper, Func<Performance, double> ours) =>
            $"{Correlation.Pearson(cells.Select(c => paper(c.Paper)), cells.Select(c => ours(c.Ours!))):0.00}";

        return
        [
            strategy,
            Medians("volatility", ours => ours.Volatility),
            Medians("expected_return", ours => ours.ExpectedReturn),
            MedianSharpes(cells),
            Medians("max_drawdown", ours => ours.MaxDrawdown),
            Agreement(paper => paper.Number("volatility"), ours => ours.Volatility),
            Agreement(paper => paper.Sharpe, ours => ours.Sharpe ?? double.NaN),
        ];
    }

    private static string MedianSharpes(Cell[] cells)
    {
        var paper = cells.Select(cell => cell.Paper.Sharpe).Median();
        var isWhole = cells.All(cell => cell.Ours?.Sharpe is not null);
        var ours = isWhole ? $"{cells.Select(cell => cell.Ours!.Sharpe).Median():0.00}" : "none";
        return $"{paper:0.00} / {ours}";
    }

    private static Cell[] In(IEnumerable<Cell> cells, string period) =>
        [.. cells.Where(cell => cell.Paper["period"] == period)];

    private static Performance? Ours(SweepResult sweep, PrintedRow row)
    {
        var cell = sweep.Cells.First(cell =>
            cell.Options.Train == row.Number("train") && cell.Options.Test == row.Number("test")
        );
        return Over(cell.Curves.First(curve => curve.Name == row["strategy"]), row["period"]);
    }

    private static Performance? Over(WealthCurve curve, string period) =>
        period.Split("..") is [var first, var last]
            ? curve.PerformanceBetween(PrintedRow.Date(first), PrintedRow.Date(last))
            : curve.Performance;

    private static void DrawCells(Study study, SweepResult sweep, string strategy)
    {
        var curves = sweep.Cells.Select(cell => cell.Curves.First(curve => curve.Name == strategy));
        var lines = curves.Select(curve => Line.Of(curve, Figure.Colors[0] + "70") with { Name = null });
        var title = $"Wealth of {strategy} at γ = −70, for each of the 28 window pairs";
        study.Save(strategy, new(title, isLogarithmic: true, [.. lines, Line.Of(sweep.Benchmark!, Figure.Gray)]));
    }

    /// <summary>One strategy, window pair and period. Ours is null where the file lacks the period.</summary>
    private sealed record Cell(PrintedRow Paper, Performance? Ours);
}

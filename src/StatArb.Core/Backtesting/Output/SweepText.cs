using static StatArb.Core.Backtesting.Output.TextTable;

namespace StatArb.Core.Backtesting.Output;

/// <summary>A sweep as text for a console or a log. The HTML report shows the same sentences and tables.</summary>
internal static class SweepText
{
    public const string DeflatedKey =
        "Deflated: the confidence that the best cell's true Sharpe ratio is above 0, allowing for this sweep's cells "
        + "and for nothing else that was tried. Expect the median, not the best.";

    public static string Of(SweepResult result) =>
        ResultText.Page(
            [Heading(result), Render(Spread(result)), DeflatedKey, Render(Periods(result), headerRows: 2)],
            result.Warnings
        );

    public static string Heading(SweepResult result)
    {
        var longest = result.Cells.Select(cell => cell.Curves[0].Dates).MaxBy(dates => dates.Count)!;
        var span = ResultText.Span(result.Returns.Tickers.Count, longest);
        var first = result.Cells[0];
        var frictions = ResultText.Frictions(first.Options, !first.VariesCosts, !first.VariesCapital);
        return $"{span}: {Counted(result.Cells.Count, "cell")}, {frictions}.";
    }

    /// <summary>A row of headings, then a row for each strategy.</summary>
    public static string[][] Spread(SweepResult result)
    {
        string[] Row(SweepSummary summary, int strategy)
        {
            var ranking = SharpeRanking.Of(CurvesOf(result, strategy));
            return
            [
                summary.Strategy,
                $"{ranking.Worst}",
                $"{ranking.Median}",
                $"{ranking.Best}",
                summary.DeflatedSharpe > 0.999 ? ">99.9%" : Percent(summary.DeflatedSharpe),
                summary.Best?.ToString() ?? "-",
            ];
        }

        string[] headings = ["Sharpe ratio", "worst", "median", "best", "deflated", "best cell"];
        return [headings, .. result.Summaries.Select(Row)];
    }

    /// <summary>A row of first dates and one of last dates, then a row for each strategy and the benchmark.</summary>
    public static string[][] Periods(SweepResult result)
    {
        string[] Medians(WealthCurve[] curves) =>
            [curves[0].Name, .. result.Periods.Select(period => $"{SharpeRanking.Of(curves, period).Median}")];

        var rows = new List<string[]>();
        rows.Add(["Median Sharpe ratio", .. result.Periods.Select(period => $"{period.First:O}")]);
        rows.Add(["", .. result.Periods.Select(period => $"{period.Last:O}")]);
        rows.AddRange(result.Summaries.Select((_, strategy) => Medians(CurvesOf(result, strategy))));
        if (result.Benchmark is { } benchmark)
        {
            rows.Add(Medians([benchmark]));
        }

        return [.. rows];
    }

    private static WealthCurve[] CurvesOf(SweepResult result, int strategy) =>
        [.. result.Cells.Select(cell => cell.Curves[strategy])];
}

namespace StatArb.Core.Backtesting.Output;

/// <summary>Writes sweep.csv.</summary>
internal static class SweepFile
{
    public static void Write(SweepResult result, string folder) =>
        CsvFile.Write(
            folder,
            "sweep.csv",
            [
                "train",
                "test",
                "strategy",
                "period",
                .. Statistic.All.Select(statistic => statistic.Column),
                "ruined",
                "gamma",
                "factors",
                "max_stocks",
            ],
            from cell in result.Cells
            from curve in cell.Curves
            from period in result
                .Periods.Select(part =>
                    (Name: part.ToString(), Figures: curve.PerformanceBetween(part.First, part.Last))
                )
                .Prepend((Name: "all", Figures: curve.Performance))
            select (object?[])
                [
                    cell.Options.Train,
                    cell.Options.Test,
                    curve.Name,
                    period.Name,
                    .. Statistic.All.Select(statistic =>
                        period.Figures is null ? null : (object?)statistic.Value(period.Figures)
                    ),
                    period.Figures?.IsRuined switch
                    {
                        true => "true",
                        false => "false",
                        null => null,
                    },
                    cell.Options.Gamma,
                    cell.Factors,
                    cell.MaxStocks,
                ]
        );
}

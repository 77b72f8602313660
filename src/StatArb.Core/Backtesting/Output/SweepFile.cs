using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Output;

/// <summary>Writes sweep.csv.</summary>
internal static class SweepFile
{
    private static readonly string[] Header =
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
        "costs",
        "capital",
    ];

    public static void Write(SweepResult result, string folder)
    {
        using var activity = Tracing.Start("export");
        CsvFile.Write(folder, "sweep.csv", Header, Rows(result));
    }

    private static IEnumerable<object?[]> Rows(SweepResult result)
    {
        foreach (var cell in result.Cells)
        {
            foreach (var curve in cell.Curves)
            {
                yield return Row(cell, curve.Name, "all", curve.Performance, curve.Performance.IsRuined);
                foreach (var period in result.Periods)
                {
                    var figures = curve.PerformanceBetween(period.First, period.Last);
                    yield return Row(cell, curve.Name, period.ToString(), figures, curve.RuinDate <= period.Last);
                }
            }
        }
    }

    /// <summary>A period before the cell's first return or after its ruin has no figures.</summary>
    private static object?[] Row(SweepCell cell, string strategy, string period, Performance? figures, bool ruined)
    {
        var pair = cell.Options.Ensemble is null ? cell.Options.Pairs[0] : null;
        var ruinedText = ruined ? "true" : "false";
        return
        [
            pair?.Train,
            pair?.Test,
            strategy,
            period,
            .. Statistic.All.Select(statistic => figures is null ? null : (object?)statistic.Value(figures)),
            ruined || figures is not null ? ruinedText : null,
            cell.Options.Gamma,
            cell.Factors,
            cell.MaxStocks,
            cell.Options.Costs,
            cell.Options.CapitalInUse,
        ];
    }
}

using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Output;

/// <summary>Writes a backtest's books as CSV.</summary>
internal static class AuditFiles
{
    public static void Write(BacktestResult result, string folder)
    {
        using var activity = Tracing.Start("export");
        void WriteFile(string name, string[] header, Func<StrategyResult, IEnumerable<object?[]>> rows)
        {
            var all = result.Strategies.SelectMany(strategy =>
                rows(strategy).Select(row => row.Prepend(strategy.Name))
            );
            CsvFile.Write(folder, name, ["strategy", .. header], all);
        }

        var factors = result.Strategies.SelectMany(strategy => strategy.Days).Max(day => day.FactorExposure.Count);
        WriteFile("days.csv", DayHeader(factors), strategy => strategy.Days.Select(day => DayRow(day, factors)));
        WriteFile("positions.csv", ["trade_date", "ticker", "target", "weight", "trade"], Positions);
        WriteFile("profits.csv", ["ticker", "profit"], strategy => Pairs(strategy.ProfitByTicker));
        WriteFile("events.csv", ["date", "kind", "ticker", "message"], Events);
        WriteFile("limits.csv", ["limit", "share_of_days"], strategy => Pairs(strategy.BindingShares));
        BasketFile.Write(result, folder);
        if (result.Options.Sectors is not null)
        {
            WriteFile("sectors.csv", ["trade_date", "sector", "exposure"], Sectors);
        }

        if (result.Options.TradedValue is not null)
        {
            string[] header =
            [
                "capital",
                "sharpe",
                "expected_return",
                "volatility",
                "max_drawdown",
                "turnover",
                "ruined",
            ];
            WriteFile("capacity.csv", header, strategy => Capacity(result, strategy));
        }
    }

    private static string[] DayHeader(int factors) =>
        [
            "trade_date",
            "date",
            "return",
            "interest",
            "cost",
            "leverage",
            "turnover",
            .. Enumerable.Range(1, factors).Select(number => $"exposure_{number}"),
            "cost_proportional",
            "cost_impact",
            "cost_borrow",
            "cost_other",
            "net",
            "forecast_volatility",
            "trust",
            "binding",
            "chosen",
        ];

    private static object?[] DayRow(BacktestDay day, int factors)
    {
        var exposure = day.FactorExposure;
        var costs = day.CostBreakdown;
        return
        [
            day.TradeDate,
            day.Date,
            day.Return,
            day.Interest,
            day.Cost,
            day.Leverage,
            day.Turnover,
            .. Enumerable.Range(0, factors).Select(k => k < exposure.Count ? (object)exposure[k] : null),
            costs.Proportional,
            costs.Impact,
            costs.Borrow,
            costs.Other,
            day.NetExposure,
            day.ForecastVolatility,
            day.Trust,
            string.Join("; ", day.BindingLimits),
            day.Chosen?.ToString(),
        ];
    }

    private static IEnumerable<object?[]> Positions(StrategyResult strategy) =>
        strategy.Days.SelectMany(
            day => day.Positions,
            (day, held) => new object?[] { day.TradeDate, held.Ticker, held.Target, held.Weight, held.Trade }
        );

    private static IEnumerable<object?[]> Sectors(StrategyResult strategy) =>
        strategy.Days.SelectMany(
            day => day.SectorExposure,
            (day, sector) => new object?[] { day.TradeDate, sector.Key, sector.Value }
        );

    private static IEnumerable<object?[]> Events(StrategyResult strategy) =>
        strategy.Events.Select(one => new object?[] { one.Date, one.Kind, one.Ticker, one.Message });

    private static IEnumerable<object?[]> Pairs(IReadOnlyDictionary<string, double> values) =>
        values.Select(pair => new object?[] { pair.Key, pair.Value });

    private static IEnumerable<object?[]> Capacity(BacktestResult result, StrategyResult strategy)
    {
        foreach (var point in result.Capacity().Where(point => point.Strategy == strategy.Name))
        {
            var figures = point.Performance;
            var ruined = figures.IsRuined ? "true" : "false";
            yield return
            [
                point.Capital,
                figures.Sharpe,
                figures.ExpectedReturn,
                figures.Volatility,
                figures.MaxDrawdown,
                point.MeanTurnover,
                ruined,
            ];
        }
    }
}

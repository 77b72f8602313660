using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Output;

/// <summary>Writes a backtest's books as CSV.</summary>
internal static class AuditFiles
{
    public static void Write(BacktestResult result, string folder)
    {
        using var activity = Tracing.Start("export");
        var days = result
            .Strategies.SelectMany(strategy => strategy.Days.Select(day => (strategy.Name, Day: day)))
            .ToList();
        var factors = Enumerable.Range(0, days.Max(one => one.Day.FactorExposure.Count)).ToList();
        CsvFile.Write(
            folder,
            "days.csv",
            [
                "strategy",
                "trade_date",
                "date",
                "return",
                "interest",
                "cost",
                "leverage",
                "turnover",
                .. factors.Select(k => $"exposure_{k + 1}"),
            ],
            from one in days
            let day = one.Day
            let exposure = day.FactorExposure
            select (object?[])
                [
                    one.Name,
                    day.TradeDate,
                    day.Date,
                    day.Return,
                    day.Interest,
                    day.Cost,
                    day.Leverage,
                    day.Turnover,
                    .. factors.Select(k => k < exposure.Count ? (object)exposure[k] : null),
                ]
        );
        CsvFile.Write(
            folder,
            "positions.csv",
            ["strategy", "trade_date", "ticker", "target", "weight", "trade"],
            from one in days
            from position in one.Day.Positions
            select new object[]
            {
                one.Name,
                one.Day.TradeDate,
                position.Ticker,
                position.Target,
                position.Weight,
                position.Trade,
            }
        );
        CsvFile.Write(
            folder,
            "profits.csv",
            ["strategy", "ticker", "profit"],
            from strategy in result.Strategies
            from profit in strategy.ProfitByTicker
            select new object[] { strategy.Name, profit.Key, profit.Value }
        );
        CsvFile.Write(
            folder,
            "events.csv",
            ["strategy", "date", "kind", "ticker", "message"],
            from strategy in result.Strategies
            from happening in strategy.Events
            select new object?[] { strategy.Name, happening.Date, happening.Kind, happening.Ticker, happening.Message }
        );
    }
}

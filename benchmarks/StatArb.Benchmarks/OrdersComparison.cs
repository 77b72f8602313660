using System.Globalization;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;

namespace StatArb.Benchmarks;

/// <summary>One day's orders against the desk's whole backtest, as whole processes on every core.</summary>
internal static class OrdersComparison
{
    // Large enough that rounding to whole shares moves no weight.
    private const double Wealth = 1e14;

    [Comparison("orders", Order = 11, IsDefault = true)]
    public static void AgainstBacktest(Bench bench)
    {
        // The last trade of the backtest is what orders must give for that day's holdings.
        var desk = Backtest.Run(bench.Prices, BacktestOptions.Desk with { Benchmark = bench.Benchmark }).Strategies[0];
        var day = desk.Days[^1];
        var holdings = Path.Combine(bench.Folder, "holdings.csv");
        var cash = WriteHoldings(day, bench.Prices, holdings);
        string[] command =
        [
            bench.Tool,
            "orders",
            bench.PriceFilePath,
            .. new[] { "--desk", "--benchmark", bench.Benchmark, "--to", $"{day.TradeDate:O}" },
            .. new[] { "--holdings", holdings, "--cash", $"{cash:0.00}", "--accept", "all" },
        ];

        var times = Clock.InTurns(
            2,
            () => Clock.Time(() => [Turnover(Shell.Run("dotnet", command))], budget: 0, atLeast: 2),
            () => ProcessComparisons.Backtest(bench, bench.Tool, bench.PriceFilePath, ["--desk", "--no-report"])
        );

        var ordersAgree = Math.Abs(times[0].Answer[0] - day.Turnover) <= 1e-6;
        var backtestAgrees = Math.Abs((times[1].Answer[0] / desk.Curve.Wealth[^1]) - 1) <= 1e-6;
        Table.Start("The daily job, as whole processes");
        Table.Row(
            "`statarb orders --desk`",
            Clock.Show(times[0].Seconds),
            "`statarb backtest --desk --no-report`",
            Clock.Show(times[1].Seconds),
            ordersAgree && backtestAgrees
                ? Table.Ratio(times[1].Seconds / times[0].Seconds)
                : Table.Wrong(
                    $"turnover {times[0].Answer[0]} against {day.Turnover}, "
                        + $"wealth {times[1].Answer[0]} against {desk.Curve.Wealth[^1]}"
                )
        );
    }

    /// <summary>Writes the shares held before a day's trade, and returns the cash.</summary>
    private static double WriteHoldings(BacktestDay day, PriceTable prices, string path)
    {
        var lines = new List<string> { "ticker,shares" };
        var cash = Wealth;
        foreach (var position in day.Positions)
        {
            if (prices[day.TradeDate, position.Ticker] is { } price)
            {
                var shares = Math.Round(Wealth * (position.Weight - position.Trade) / price);
                lines.Add($"{position.Ticker},{shares:0}");
                cash -= shares * price;
            }
        }

        File.WriteAllLines(path, lines);
        return cash;
    }

    /// <summary>The value of the orders in CSV of ticker, price, held and order, as a fraction of wealth.</summary>
    private static double Turnover(string orders)
    {
        static double Number(string cell) => cell.Length == 0 ? 0 : double.Parse(cell, CultureInfo.InvariantCulture);

        var rows = orders.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(','));
        return rows.Sum(cells => Number(cells[1]) * Math.Abs(Number(cells[3]))) / Wealth;
    }
}

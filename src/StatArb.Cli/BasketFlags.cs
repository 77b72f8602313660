using System.CommandLine;
using static StatArb.Cli.SettingFlag;
using S = StatArb.Core.Backtesting.BacktestSettings;

namespace StatArb.Cli;

/// <summary>The options that trade baskets and pairs.</summary>
internal static class BasketFlags
{
    public static SettingFlag[] All()
    {
        var basket = new Option<string[]>("--basket")
        {
            HelpName = "A,B,C",
            Description = "Trade these 2 to 12 tickers against each other where they are cointegrated. Repeatable.",
        };
        return
        [
            When(nameof(S.Baskets), basket, (parsed, s) =>
                s.Baskets = [.. parsed.GetRequiredValue(basket).Select(Legs)]
            ),
            One<int>(
                nameof(S.Pairs),
                new("--pairs", "N", "Trade each window's best N pairs, with no stock twice."),
                (s, count) => s.Pairs = count
            ),
            One<double>(
                nameof(S.BasketPValue),
                new(
                    "--basket-p-value",
                    "X",
                    "The largest p-value at which a basket or pair is traded. [default: 0.05]"
                ),
                (s, level) => s.BasketPValue = level
            ),
            One<int>(
                nameof(S.BasketLags),
                new("--basket-lags", "N", "The lagged changes in the test of a basket or pair. [default: 1]"),
                (s, lags) => s.BasketLags = lags
            ),
        ];
    }

    private static string[] Legs(string basket)
    {
        var tickers = basket.Split(',', StringSplitOptions.TrimEntries);
        return tickers.Contains("")
            ? throw new UsageException($"--basket needs tickers between commas, as in KO,PEP, but got '{basket}'.")
            : tickers;
    }
}

using System.Globalization;
using StatArb.Core.Backtesting;
using static StatArb.Cli.SettingFlag;
using S = StatArb.Core.Backtesting.BacktestSettings;

namespace StatArb.Cli;

/// <summary>The option of each setting, in the order of the help.</summary>
internal static class SettingFlags
{
    public static SettingFlag[] All(bool sweeps) =>
        [.. Data(), .. Strategies(), .. BasketFlags.All(), .. Windows(sweeps), .. Model(), .. Frictions(), .. Limits()];

    private static SettingFlag[] Data() =>
        [
            Text(
                nameof(S.Benchmark),
                new("--benchmark", "TICKER", "The market index among the tickers. It is compared with, not traded."),
                (s, ticker) => s.Benchmark = ticker
            ),
            One<DateOnly>(
                nameof(S.From),
                new("--from", "DATE", "The first row to use, training included."),
                (s, date) => s.From = date
            ),
            One<DateOnly>(nameof(S.To), new("--to", "DATE", "The last row to use."), (s, date) => s.To = date),
            Text(
                nameof(S.MembershipFile),
                new("--membership", "FILE", "Rows of ticker,first,last. Only members are traded."),
                (s, path) => s.MembershipFile = path
            ),
            Switch(
                nameof(S.Paper),
                "--paper",
                "Replicate the paper: keep only complete tickers and take out survivorship drift. Both look ahead.",
                (s, on) => s.Paper = on
            ),
            One<double>(
                nameof(S.Rate),
                new("--rate", "X", "The annual interest rate, as a fraction. [default: 0.01]"),
                (s, rate) => s.Rate = rate
            ),
            One<double>(
                nameof(S.PeriodsPerYear),
                new("--periods-per-year", "N", "The rows in a year: 52 for weekly prices. [default: 252]"),
                (s, rows) => s.PeriodsPerYear = rows
            ),
            One<int>(
                nameof(S.Threads),
                new("--threads", "N", "The most threads to use. [default: all processors]"),
                (s, count) => s.Threads = count
            ),
        ];

    private static SettingFlag[] Strategies() =>
        [
            Switch(
                nameof(S.Desk),
                "--desk",
                "Trade half the ensemble and half the broad strategy through the optimizer, "
                    + "with costs of 5 bp and positions of up to 0.1.",
                (s, on) => s.Desk = on
            ),
            List<string>(
                nameof(S.Strategies),
                new("--strategies", "LIST", $"Any of {string.Join(", ", S.StrategyNames)}. [default: the first four]"),
                (s, names) => s.Strategies = names
            ),
            List<string>(
                nameof(S.Blend),
                new("--blend", "SHARES", "Trade strategies as one, as in s-score=0.3,broad=0.7."),
                (s, shares) => s.Blend = Shares(shares)
            ),
            One<double>(
                nameof(S.Gamma),
                new("--gamma", "X", "The utility's exponent, below 1. Lower is more cautious. [default: -70]"),
                (s, gamma) => s.Gamma = gamma
            ),
        ];

    private static SettingFlag[] Windows(bool sweeps)
    {
        var train = new Flag(
            "--train",
            "N",
            $"The returns in each training window. [default: {(sweeps ? "190,200,...,250" : "220")}]"
        );
        var test = new Flag(
            "--test",
            "N",
            $"The returns traded on each fit. [default: {(sweeps ? "10,12,14,16" : "15")}]"
        );
        return
        [
            Switch(
                nameof(S.Ensemble),
                "--ensemble",
                "Trade the mean weights of the paper's 28 window pairs, or of lists in --train and --test.",
                (s, on) => s.Ensemble = on
            ),
            Switch(
                nameof(S.Choose),
                "--choose",
                "Instead of their mean, trade the pair with the best record so far. "
                    + "Lists in --factors and --max-stocks are chosen among too.",
                (s, on) => s.Choose = on
            ),
            When(nameof(S.Train), train, (parsed, s) =>
            {
                s.EnsembleTrain = s.Ensemble || s.Desk || s.Choose ? train.List<int>(parsed) : null;
                s.Train = s.EnsembleTrain is null ? train.One<int>(parsed) : null;
            }),
            When(nameof(S.Test), test, (parsed, s) =>
            {
                s.EnsembleTest = s.Ensemble || s.Desk || s.Choose ? test.List<int>(parsed) : null;
                s.Test = s.EnsembleTest is null ? test.One<int>(parsed) : null;
            }),
            List<int>(
                nameof(S.RiskWindow),
                new("--risk-window", "TRAIN,TEST", "The risk model's windows. [default: 220,15 with an ensemble]"),
                (s, lengths) => s.RiskWindow = lengths
            ),
            One<DateOnly>(
                nameof(S.Anchor),
                new("--anchor", "DATE", "A day of refitting, so that a rolling download does not move the others."),
                (s, date) => s.Anchor = date
            ),
        ];
    }

    private static SettingFlag[] Model() =>
        [
            OneOrChosen(
                nameof(S.Factors),
                new("--factors", "N", "The number of eigenportfolios. [default: 6]"),
                (s, count) => s.Factors = count,
                (s, counts) => s.ChooseFactors = counts
            ),
            One<double>(
                nameof(S.ExplainedVariance),
                new(
                    "--explained-variance",
                    "SHARE",
                    "Instead, as many eigenportfolios as explain this share, such as 0.55."
                ),
                (s, share) => s.ExplainedVariance = share
            ),
            List<string>(
                nameof(S.FactorTickers),
                new("--factor-tickers", "LIST", "Instead, these tickers as the factors, the market first."),
                (s, tickers) => s.FactorTickers = tickers
            ),
            OneOrChosen(
                nameof(S.MaxStocks),
                new("--max-stocks", "N", "The most stocks in a window's model. [default: 15]"),
                (s, count) => s.MaxStocks = count,
                (s, counts) => s.ChooseMaxStocks = counts
            ),
            Text(
                nameof(S.Screen),
                new(
                    "--screen",
                    "dickey-fuller|pinned",
                    "A spread's test. The paper's passes 6% of random walks, and pinned 1%. [default: dickey-fuller]"
                ),
                (s, name) => s.Screen = name
            ),
            One<double>(
                nameof(S.MinRSquared),
                new("--min-r2", "SHARE", "The least R-squared of a stock on the factors. [default: 0]"),
                (s, share) => s.MinRSquared = share
            ),
            One<double>(
                nameof(S.HedgeRisk),
                new("--hedge-risk", "X", "Unhedgeable risk, as a multiple of explained variance. [default: 1]"),
                (s, multiple) => s.HedgeRisk = multiple
            ),
        ];

    private static SettingFlag[] Frictions() =>
        [
            One<double>(
                nameof(S.CostBps),
                new("--cost-bps", "X", "The cost of each purchase and sale, in basis points. [default: 0]"),
                (s, cost) => s.CostBps = cost
            ),
            One<double>(
                nameof(S.BorrowFee),
                new("--borrow-fee", "X", "The annual fee on short positions, as a fraction. [default: 0]"),
                (s, fee) => s.BorrowFee = fee
            ),
            Text(
                nameof(S.CostsFile),
                new("--costs", "FILE", "Rows of ticker,cost_bps,borrow_fee, in place of those two."),
                (s, path) => s.CostsFile = path
            ),
            One<double>(
                nameof(S.FinancingSpread),
                new("--financing-spread", "X", "The annual spread on borrowed cash, as a fraction. [default: 0]"),
                (s, spread) => s.FinancingSpread = spread
            ),
            Text(
                nameof(S.TradedValueFile),
                new("--traded-value", "FILE", "The money traded in each stock on each day. It turns market impact on."),
                (s, path) => s.TradedValueFile = path
            ),
            One<double>(
                nameof(S.Capital),
                new(
                    "--capital",
                    "X",
                    "The money invested, for market impact. [default: 1e7, or for orders the account's]"
                ),
                (s, capital) => s.Capital = capital
            ),
            One<double>(
                nameof(S.Impact),
                new("--impact", "X", "The strength of market impact. [default: 1]"),
                (s, impact) => s.Impact = impact
            ),
            One<int>(
                nameof(S.Delay),
                new("--delay", "N", "The closes between computing weights and trading them. [default: 0]"),
                (s, closes) => s.Delay = closes
            ),
        ];

    private static SettingFlag[] Limits() =>
        [
            Switch(
                nameof(S.Optimize),
                "--optimize",
                "Weigh each trade against its cost. The limits after --max-position turn this on.",
                (s, on) => s.Optimize = on
            ),
            One<double>(
                nameof(S.Horizon),
                new("--horizon", "N", "The rows in which a trade must repay its cost. [default: 5]"),
                (s, rows) => s.Horizon = rows
            ),
            One<double>(
                nameof(S.MaxLeverage),
                new("--max-leverage", "X", "A cap on the sum of the weights' sizes."),
                (s, limit) => s.MaxLeverage = limit
            ),
            One<double>(nameof(S.MaxPosition), new("--max-position", "X", "A cap on each weight's size."), (s, limit) =>
                s.MaxPosition = limit
            ),
            One<double>(
                nameof(S.MaxTurnover),
                new("--max-turnover", "X", "A limit on one close's purchases plus sales."),
                (s, limit) => s.MaxTurnover = limit
            ),
            One<double>(
                nameof(S.MaxNet),
                new("--max-net", "X", "A limit on longs less shorts; 0 is dollar neutral."),
                (s, limit) => s.MaxNet = limit
            ),
            Text(nameof(S.SectorsFile), new("--sectors", "FILE", "Rows of ticker,sector."), (s, path) =>
                s.SectorsFile = path
            ),
            One<double>(
                nameof(S.MaxSector),
                new("--max-sector", "X", "A limit on each sector's net weight; 0 is sector neutral."),
                (s, limit) => s.MaxSector = limit
            ),
            Text(nameof(S.NoShort), new("--no-short", "LIST|FILE", "Tickers that may not be sold short."), SetNoShort),
            One<double>(
                nameof(S.MaxParticipation),
                new("--max-participation", "X", "A limit on each trade, as a share of the stock's traded value."),
                (s, limit) => s.MaxParticipation = limit
            ),
        ];

    /// <summary>
    /// A path that is misspelt must not pass for a ticker, which would leave every short sale allowed.
    /// </summary>
    private static void SetNoShort(BacktestSettings settings, string text)
    {
        string[] endings = [".csv", ".tsv", ".txt", ".xls", ".xlsx", ".gz", ".zip", ".parquet"];
        var isFile =
            File.Exists(text) || endings.Any(ending => text.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
        settings.NoShortFile = isFile ? text : null;
        settings.NoShort = isFile
            ? null
            : text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    private static Dictionary<string, double> Shares(string[] terms)
    {
        var shares = new Dictionary<string, double>();
        foreach (var term in terms)
        {
            var parts = term.Split('=', StringSplitOptions.TrimEntries);
            if (
                parts.Length != 2
                || !double.TryParse(parts[1], CultureInfo.InvariantCulture, out var share)
                || !shares.TryAdd(parts[0], share)
            )
            {
                throw new UsageException(
                    $"--blend needs each name once with its share, as in broad=0.5, but got '{term}'."
                );
            }
        }

        return shares;
    }
}

using System.Text.Json.Nodes;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;

namespace StatArb.Core.Tests.Fixtures;

/// <summary>Small markets for the tests, and other software's answers, which generate.py recorded.</summary>
internal static class Fixture
{
    public static JsonNode Peers { get; } = JsonNode.Parse(File.ReadAllText(PathOf("peers.json")))!;

    /// <summary>130 days of S0 to S35, which revert ever more slowly, and INDEX.</summary>
    public static PriceTable Market { get; } = PriceFile.Read(PathOf("market.csv"));

    /// <summary>Windows that suit <see cref="Market"/> and <see cref="Ragged"/>.</summary>
    public static BacktestOptions Small { get; } =
        new()
        {
            Train = 40,
            Test = 7,
            Gamma = -300,
            Estimator = new SpreadModelEstimator { Factors = new Eigenportfolios(2), MaxStocks = 6 },
        };

    /// <summary><see cref="Small"/> with the unconstrained myopic strategy alone.</summary>
    public static BacktestOptions Myopic { get; } = Small with { Strategies = [Strategy.Paper[0]] };

    public static string PathOf(string name) => Paths.InRepository($"tests/StatArb.Core.Tests/Fixtures/{name}");

    public static double[] Numbers(this JsonNode? node) => [.. node!.AsArray().Select(number => (double)number!)];

    public static DateOnly Day(int number) => new DateOnly(2024, 1, 1).AddDays(number);

    /// <summary>A table of columns named A, B, C and so on.</summary>
    public static PriceTable Prices(params double?[][] columns) =>
        Table(columns[0].Select((_, t) => Day(t)), columns.Select((_, j) => $"{(char)('A' + j)}"), (t, j) =>
            columns[j][t]
        );

    public static PriceTable Table(
        IEnumerable<DateOnly> dates,
        IEnumerable<string> tickers,
        Func<int, int, double?> price
    )
    {
        var cells = new double?[dates.Count(), tickers.Count()];
        for (var i = 0; i < cells.Length; i++)
        {
            var (t, j) = Math.DivRem(i, cells.GetLength(1));
            cells[t, j] = price(t, j);
        }

        return new(dates, tickers, cells);
    }

    public static PriceTable Edit(this PriceTable table, Func<int, int, double?> price) =>
        Table(table.Dates, table.Tickers, price);

    /// <summary>
    /// A simulated market with late listings, short and long gaps, delistings and a near-empty holiday.
    /// </summary>
    public static PriceTable Ragged(int seed)
    {
        var prices = new SimulatedMarket(
            new()
            {
                Stocks = 24,
                Days = 110,
                Factors = 2,
                CointegratedShare = 0.8,
                MeanDelta = 90,
                Seed = seed,
            }
        ).Prices;
        var random = new Random(seed);
        var holiday = random.Next(110);
        (int From, int To)[] missing =
        [
            .. prices.Tickers.Select(
                (_, j) =>
                    (j % 6, random.Next(110)) switch
                    {
                        (1, var day) => (0, day / 2),
                        (2, var day) => (day, day + random.Next(1, 9)),
                        (3, var day) => (55 + (day / 2), 111),
                        _ => (0, 0),
                    }
            ),
        ];
        return prices.Edit(
            (t, j) => (t >= missing[j].From && t < missing[j].To) || (t == holiday && j > 0) ? null : prices[t, j]
        );
    }
}

/// <summary>A strategy written in place.</summary>
internal sealed class Custom(Func<TrainingWindow, TradingRule> prepare, string name = "custom") : IStrategy
{
    public string Name => name;

    /// <summary>Options that hold fixed weights in A, B, C and so on from the second close, without interest.</summary>
    public static BacktestOptions Holding(params double[] weights) =>
        new()
        {
            Train = 1,
            Rate = 0,
            Strategies =
            [
                new Custom(_ =>
                    TradingRule.Fixed(
                        weights.Index().ToDictionary(pair => $"{(char)('A' + pair.Index)}", pair => pair.Item)
                    )
                ),
            ],
        };

    public TradingRule Prepare(TrainingWindow window) => prepare(window);
}

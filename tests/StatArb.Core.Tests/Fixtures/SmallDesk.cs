using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Solvers;

namespace StatArb.Core.Tests.Fixtures;

/// <summary>The desk in small: windows and a probation that suit <see cref="Fixture.Ragged"/>.</summary>
internal static class SmallDesk
{
    public static BroadStrategy Broad { get; } =
        new()
        {
            Sizing = new() { Probation = 5, HalfLife = 30 },
        };

    public static BacktestOptions Options { get; } =
        Fixture.Small with
        {
            Benchmark = "MARKET",
            Strategies = [Strategy.Blend("desk", (Strategy.Optimal(Constraint.None), 0.5), (Broad, 0.5))],
            Rebalancer = Rebalancer.Optimizer,
            Costs = Costs.BasisPoints(5),
            MaxPosition = 0.3,
        };

    /// <summary>A ragged market, and options with a random choice of every friction and limit.</summary>
    public static (PriceTable Prices, BacktestOptions Options, Random Random) Draw(int seed, bool optimizes = true)
    {
        var random = new Random(seed);
        var prices = Fixture.Ragged(seed);
        var stocks = prices.Tickers.Where(ticker => ticker != "MARKET").ToList();
        double? Sometimes(double value) => random.Next(2) == 0 ? value : null;

        var options = Options with
        {
            Ensemble = random.Next(2) == 0 ? [new(30, 4), new(41, 9)] : null,
            RiskWindow = new(35, 6),
            Delay = random.Next(3),
            Anchor = random.Next(2) == 0 ? prices.Dates[random.Next(20)] : null,
            Costs = Costs.Sum(Costs.BasisPoints(random.Next(10)), Costs.BorrowFee(0.02)),
            Membership = new(
                stocks.Select(ticker => new MembershipSpell(
                    ticker,
                    DateOnly.MinValue,
                    prices.Dates[random.Next(70, 110)].AddDays(random.Next(2) * 999)
                ))
            ),
            TradedValue = TradedValues(prices, (_, _) => 1e6 * (1 + (9 * random.NextDouble()))),
            Capital = 1e6,
            LiquidityRows = 20,
            MaxLeverage = Sometimes(1.5),
        };
        if (options.Ensemble is not null && random.Next(2) == 0)
        {
            options = options with { Choice = new() { Probation = 5 } };
        }

        if (!optimizes)
        {
            return (prices, options with { Rebalancer = null }, random);
        }

        options = options with
        {
            MaxTurnover = Sometimes(0.4),
            MaxNet = Sometimes(0),
            Sectors = stocks.Index().ToDictionary(pair => pair.Item, pair => $"sector{pair.Index % 3}"),
            MaxSector = Sometimes(0.05),
            MaxParticipation = Sometimes(0.02),
            NoShort = stocks[..random.Next(4)],
        };
        return (prices, options, random);
    }

    public static TradedValueTable TradedValues(DatedTable like, Func<int, int, double?> value)
    {
        var cells = new double?[like.Dates.Count, like.Tickers.Count];
        for (var t = 0; t < like.Dates.Count; t++)
        {
            for (var j = 0; j < like.Tickers.Count; j++)
            {
                cells[t, j] = value(t, j);
            }
        }

        return new(like.Dates, like.Tickers, cells);
    }

    public static PriceTable UpTo(this PriceTable prices, int row) =>
        prices.Between(DateOnly.MinValue, prices.Dates[row]);

    public static Dictionary<string, double> Weights(this BacktestDay day) =>
        day
            .Positions.Where(position => position.Weight != 0)
            .ToDictionary(position => position.Ticker, position => position.Weight);

    /// <summary>The sum of the differences' sizes, with 0 for a ticker that one lacks.</summary>
    public static double Distance(
        IReadOnlyDictionary<string, double> first,
        IReadOnlyDictionary<string, double> second
    ) =>
        first
            .Keys.Union(second.Keys)
            .Sum(ticker => Math.Abs(first.GetValueOrDefault(ticker) - second.GetValueOrDefault(ticker)));
}

namespace StatArb.Core.Backtesting;

/// <summary>One strategy's <see cref="BacktestDay"/> as a flat row, for a database or a data frame.</summary>
/// <param name="Strategy">The strategy's name.</param>
/// <param name="Date">The close at which the day ends.</param>
/// <param name="Wealth">The wealth then, from 1 at the start.</param>
/// <param name="Return">The day's return, after interest and costs.</param>
/// <param name="Cost">The day's costs, as a fraction of wealth.</param>
/// <param name="Leverage">Longs plus shorts, as a multiple of wealth.</param>
/// <param name="Turnover">Purchases plus sales, as a multiple of wealth.</param>
public sealed record DayRecord(
    string Strategy,
    DateOnly Date,
    double Wealth,
    double Return,
    double Cost,
    double Leverage,
    double Turnover
);

/// <summary>
/// One strategy's <see cref="Position"/> at one close as a flat row. Figures are fractions of wealth.
/// </summary>
/// <param name="Strategy">The strategy's name.</param>
/// <param name="TradeDate">The close at which the position was taken. It earns the return of the next date.</param>
/// <param name="Ticker">The ticker.</param>
/// <param name="Target">The weight that the strategy asked for.</param>
/// <param name="Weight">The weight after the trade.</param>
/// <param name="Trade">The weight bought or, if negative, sold.</param>
public sealed record PositionRecord(
    string Strategy,
    DateOnly TradeDate,
    string Ticker,
    double Target,
    double Weight,
    double Trade
);

/// <summary>One of the <see cref="TargetWeights"/> as a flat row.</summary>
/// <param name="Strategy">The strategy's name.</param>
/// <param name="Date">The close for which it was computed.</param>
/// <param name="Ticker">The ticker.</param>
/// <param name="Weight">The fraction of wealth to hold.</param>
public sealed record WeightRecord(string Strategy, DateOnly Date, string Ticker, double Weight);

/// <summary>Results as flat rows, by strategy and then by date. They are made as they are enumerated.</summary>
public static class ResultRecords
{
    /// <summary>A row for each strategy and day, up to any ruin.</summary>
    public static IEnumerable<DayRecord> ToDayRecords(this BacktestResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return result.Strategies.SelectMany(Days);
    }

    /// <summary>A row for each strategy, day and position.</summary>
    public static IEnumerable<PositionRecord> ToPositionRecords(this BacktestResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return result.Strategies.SelectMany(Positions);
    }

    /// <summary>A row for each strategy and ticker.</summary>
    public static IEnumerable<WeightRecord> ToRecords(this TargetWeights weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        return weights.Strategies.SelectMany(
            strategy => weights[strategy],
            (strategy, weight) => new WeightRecord(strategy, weights.Date, weight.Key, weight.Value)
        );
    }

    private static IEnumerable<DayRecord> Days(StrategyResult strategy)
    {
        foreach (var (day, wealth) in strategy.Days.Zip(strategy.Curve.Wealth.Skip(1)))
        {
            yield return new(strategy.Name, day.Date, wealth, day.Return, day.Cost, day.Leverage, day.Turnover);
        }
    }

    private static IEnumerable<PositionRecord> Positions(StrategyResult strategy)
    {
        foreach (var day in strategy.Days)
        {
            foreach (var (ticker, target, weight, trade) in day.Positions)
            {
                yield return new(strategy.Name, day.TradeDate, ticker, target, weight, trade);
            }
        }
    }
}

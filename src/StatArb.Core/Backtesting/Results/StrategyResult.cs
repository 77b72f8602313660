using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;

namespace StatArb.Core.Backtesting;

/// <summary>
/// One strategy's backtest, with its books: Σ <see cref="ProfitByTicker"/> + <see cref="Interest"/> −
/// <see cref="Costs"/> is the change in wealth.
/// </summary>
public sealed class StrategyResult
{
    private readonly Lazy<IReadOnlyList<BacktestDay>> _days;

    internal StrategyResult(
        WealthCurve curve,
        Ledger ledger,
        ReturnTable table,
        BacktestOptions options,
        Func<double[]?[]> exposures
    )
    {
        var entries = ledger.Entries;
        (Curve, Events) = (curve, ledger.Events.AsReadOnly());
        ProfitByTicker = table
            .Tickers.Zip(ledger.Profits)
            .Where(pair => pair.Second != 0)
            .ToDictionary(pair => pair.First, pair => pair.Second)
            .AsReadOnly();
        double leverage = 0,
            turnover = 0,
            beforeCosts = 0,
            invested = 0;
        for (var t = 0; t < entries.Count; t++)
        {
            var entry = entries[t];
            (Interest, Costs) = (Interest + (curve.Wealth[t] * entry.Interest), Costs + (curve.Wealth[t] * entry.Cost));
            (leverage, turnover, PeakLeverage) = (
                leverage + entry.Leverage,
                turnover + entry.Turnover,
                Math.Max(PeakLeverage, entry.Leverage)
            );
            (beforeCosts, invested) = (
                beforeCosts + entry.Return + entry.Cost - (options.Rate / options.PeriodsPerYear),
                invested + Math.Sign(entry.Leverage)
            );
        }

        (MeanLeverage, MeanTurnover, InvestedShare) = (
            leverage / entries.Count,
            turnover / entries.Count,
            invested / entries.Count
        );
        BreakEvenBasisPoints = turnover > 0 && curve.RuinDate is null ? 1e4 * beforeCosts / turnover : null;
        _days = new(() =>
            [
                .. entries.Select(
                    (entry, t) => new BacktestDay(curve.Dates[t], curve.Dates[t + 1], entry, () => exposures()[t])
                ),
            ]
        );
    }

    /// <summary>The strategy's name.</summary>
    public string Name => Curve.Name;

    /// <summary>The wealth on each date, with statistics for any part of the span.</summary>
    public WealthCurve Curve { get; }

    /// <summary>The statistics of the whole span.</summary>
    public Performance Performance => Curve.Performance;

    /// <summary>Each period's positions, trades, costs and exposure, up to and including any ruin.</summary>
    public IReadOnlyList<BacktestDay> Days => _days.Value;

    /// <summary>Windows in cash, missing prices, suspect jumps and ruin, in order.</summary>
    public IReadOnlyList<BacktestEvent> Events { get; }

    /// <summary>
    /// What each ticker earned before costs, in units of the initial wealth. Tickers that earned nothing are left out.
    /// </summary>
    public IReadOnlyDictionary<string, double> ProfitByTicker { get; }

    /// <summary>The interest earned on cash less that paid on loans, in units of the initial wealth.</summary>
    public double Interest { get; }

    /// <summary>All that the cost model charged, in units of the initial wealth.</summary>
    public double Costs { get; }

    /// <summary>The mean of the gross leverage, Σ|π|.</summary>
    public double MeanLeverage { get; }

    /// <summary>The highest gross leverage.</summary>
    public double PeakLeverage { get; }

    /// <summary>The mean of Σ|trade| for one period, as a fraction of wealth.</summary>
    public double MeanTurnover { get; }

    /// <summary>The share of the periods, up to any ruin, in which anything was held.</summary>
    public double InvestedShare { get; }

    /// <summary>
    /// The flat trading cost, in place of all others, that would leave only the interest rate: the mean excess return
    /// before costs over the mean turnover. Null without trades, or after ruin.
    /// </summary>
    public double? BreakEvenBasisPoints { get; }

    /// <summary>The name and the statistics.</summary>
    public override string ToString() => Curve.ToString();
}

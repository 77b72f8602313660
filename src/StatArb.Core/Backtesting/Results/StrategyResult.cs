using StatArb.Core.Backtesting.Checks;
using StatArb.Core.Backtesting.Engine;

namespace StatArb.Core.Backtesting;

/// <summary>
/// One strategy's backtest, with its books: Σ <see cref="ProfitByTicker"/> + <see cref="Interest"/> −
/// <see cref="Costs"/> is the change in wealth.
/// </summary>
public sealed class StrategyResult
{
    private readonly Lazy<IReadOnlyList<BacktestDay>> _days;
    private readonly Lazy<(CostBreakdown Total, CostBreakdown Annual)> _costsByKind;
    private readonly Lazy<double?> _breakEven;

    internal StrategyResult(WealthCurve curve, Ledger ledger, Func<int, double[]?> exposureOn)
    {
        var market = ledger.Market;
        var entries = ledger.Entries;
        Curve = curve;
        Events = ledger.Events.AsReadOnly();
        ProfitByTicker = market
            .Table.Tickers.Zip(ledger.Profits)
            .Where(pair => pair.Second != 0)
            .ToDictionary(pair => pair.First, pair => pair.Second)
            .AsReadOnly();
        Interest = entries.Select((entry, t) => curve.Wealth[t] * entry.Interest).Sum();
        Costs = entries.Select((entry, t) => curve.Wealth[t] * entry.Cost).Sum();
        MeanLeverage = entries.Average(entry => entry.Leverage);
        PeakLeverage = entries.Max(entry => entry.Leverage);
        MeanTurnover = entries.Average(entry => entry.Turnover);
        InvestedShare = entries.Average(entry => entry.Leverage > 0 ? 1 : 0);
        var variance = entries.Average(entry => entry.ForecastVariance);
        ForecastVolatility = variance is null ? null : Math.Sqrt(variance.Value / market.Years);
        BindingShares = entries
            .SelectMany(entry => entry.BindingLimits.Distinct())
            .GroupBy(limit => limit)
            .OrderBy(same => same.Key, StringComparer.Ordinal)
            .ToDictionary(same => same.Key, same => (double)same.Count() / entries.Count)
            .AsReadOnly();

        _breakEven = new(() => curve.RuinDate is null ? BreakEvenOf(entries, market) : null);
        _days = new(() => [.. entries.Select((entry, t) => new BacktestDay(market, entry, () => exposureOn(t)))]);
        _costsByKind = new(() => AddUpCosts(market.Options.PeriodsPerYear));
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

    /// <summary>All that the cost model charged, plus market impact, in units of the initial wealth.</summary>
    public double Costs { get; }

    /// <summary>The <see cref="Costs"/> by kind.</summary>
    public CostBreakdown CostBreakdown => _costsByKind.Value.Total;

    /// <summary>The mean cost of a year by kind, as a fraction of the wealth of the time.</summary>
    public CostBreakdown AnnualCosts => _costsByKind.Value.Annual;

    /// <summary>
    /// The share of the periods in which each limit shaped the trade. Those that never did are left out.
    /// </summary>
    public IReadOnlyDictionary<string, double> BindingShares { get; }

    /// <summary>The root of the risk model's mean forecast variance, annual; null without a model.</summary>
    public double? ForecastVolatility { get; }

    /// <summary>The mean of the gross leverage, Σ|π|.</summary>
    public double MeanLeverage { get; }

    /// <summary>The highest gross leverage.</summary>
    public double PeakLeverage { get; }

    /// <summary>The mean of Σ|trade| for one period, as a fraction of wealth.</summary>
    public double MeanTurnover { get; }

    /// <summary>The share of the periods, up to any ruin, in which anything was held.</summary>
    public double InvestedShare { get; }

    /// <summary>
    /// The flat trading cost, in place of all others, at which the same trades end level with cash, compounded. It is
    /// negative where they lose even for free, and null without trades or after ruin.
    /// </summary>
    public double? BreakEvenBasisPoints => _breakEven.Value;

    /// <summary>The name and the statistics.</summary>
    public override string ToString() => Curve.ToString();

    private static double? BreakEvenOf(List<LedgerEntry> entries, Market market)
    {
        double[] beforeCosts = [.. entries.Select(entry => entry.Return + entry.Cost)];
        double[] turnover = [.. entries.Select(entry => entry.Turnover)];
        return 1e4 * BreakEven.Cost(beforeCosts, turnover, market.Options.Rate * market.Years);
    }

    private (CostBreakdown Total, CostBreakdown Annual) AddUpCosts(double periodsPerYear)
    {
        var total = default(CostBreakdown);
        var annual = default(CostBreakdown);
        for (var t = 0; t < Days.Count; t++)
        {
            var costs = Days[t].CostBreakdown;
            total = total.Plus(Curve.Wealth[t], costs);
            annual = annual.Plus(periodsPerYear / Days.Count, costs);
        }

        return (total, annual);
    }
}

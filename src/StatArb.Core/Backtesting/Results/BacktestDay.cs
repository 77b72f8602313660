using StatArb.Core.Backtesting.Engine;

namespace StatArb.Core.Backtesting;

/// <summary>
/// One period of one strategy: what was traded at its opening close, and what that earned. Amounts are fractions of the
/// wealth then.
/// </summary>
public sealed class BacktestDay
{
    private readonly LedgerEntry _entry;
    private readonly Market _market;
    private readonly Func<double[]?> _exposure;

    internal BacktestDay(Market market, LedgerEntry entry, Func<double[]?> exposure)
    {
        _market = market;
        _entry = entry;
        _exposure = exposure;
    }

    /// <summary>The close at which the positions were set.</summary>
    public DateOnly TradeDate => _market.Table.Dates[_entry.Close - 1];

    /// <summary>The next close, by which the return was earned.</summary>
    public DateOnly Date => _market.Table.Dates[_entry.Close];

    /// <summary>The tickers that were wanted, held or traded. All others have a weight of 0.</summary>
    public IReadOnlyList<Position> Positions => DayDetails.Positions(_market, _entry);

    /// <summary>πᵀR + interest − cost, or −1 on the day of ruin.</summary>
    public double Return => _entry.Return;

    /// <summary>(1 − Σπ)rΔt: the interest on cash, negative when borrowing.</summary>
    public double Interest => _entry.Interest;

    /// <summary>What the cost model charged, plus market impact.</summary>
    public double Cost => _entry.Cost;

    /// <summary>The <see cref="Cost"/> by kind.</summary>
    public CostBreakdown CostBreakdown => DayDetails.Costs(_market, _entry);

    /// <summary>The net exposure, Σπ.</summary>
    public double NetExposure => _entry.NetExposure;

    /// <summary>Σπ of each sector with a position; empty without <see cref="BacktestOptions.Sectors"/>.</summary>
    public IReadOnlyDictionary<string, double> SectorExposure => DayDetails.SectorExposure(_market, _entry);

    /// <summary>
    /// The annual volatility that the risk model forecasts for its stocks' positions; null without a model.
    /// </summary>
    public double? ForecastVolatility =>
        _entry.ForecastVariance is { } variance ? Math.Sqrt(variance / _market.Years) : null;

    /// <summary>The trust of the first part that <see cref="RecordSizing"/> sizes; null where there is none.</summary>
    public double? Trust => _entry.Trust;

    /// <summary>
    /// The settings that <see cref="BacktestOptions.Choice"/> traded; null without it, and during its probation.
    /// </summary>
    public ChoiceCell? Chosen => _entry.Chosen;

    /// <summary>The limits that shaped the trade, such as "position" or "sector Energy".</summary>
    public IReadOnlyList<string> BindingLimits => _entry.BindingLimits.AsReadOnly();

    /// <summary>The gross leverage, Σ|π|.</summary>
    public double Leverage => _entry.Leverage;

    /// <summary>Σ|trade|: purchases plus sales.</summary>
    public double Turnover => _entry.Turnover;

    /// <summary>
    /// βᵀπ by the latest fit (in an ensemble, the first member's): an element for each factor, or none without a fit.
    /// </summary>
    /// <remarks>The first use on a result fits its windows again.</remarks>
    public IReadOnlyList<double> FactorExposure => (_exposure() ?? []).AsReadOnly();
}

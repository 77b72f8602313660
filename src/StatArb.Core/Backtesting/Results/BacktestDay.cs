using System.Collections.ObjectModel;
using StatArb.Core.Backtesting.Engine;

namespace StatArb.Core.Backtesting;

/// <summary>
/// One period of one strategy: what was traded at its opening close, and what that earned. Amounts are fractions of the
/// wealth then.
/// </summary>
public sealed class BacktestDay
{
    private readonly LedgerEntry _entry;
    private readonly Func<double[]?> _exposure;

    internal BacktestDay(DateOnly tradeDate, DateOnly date, LedgerEntry entry, Func<double[]?> exposure) =>
        (TradeDate, Date, _entry, _exposure) = (tradeDate, date, entry, exposure);

    /// <summary>The close at which the positions were set.</summary>
    public DateOnly TradeDate { get; }

    /// <summary>The next close, by which the return was earned.</summary>
    public DateOnly Date { get; }

    /// <summary>The tickers that were wanted, held or traded. All others have a weight of 0.</summary>
    public IReadOnlyList<Position> Positions => new ReadOnlyCollection<Position>(_entry.Positions);

    /// <summary>πᵀR + interest − cost, or −1 on the day of ruin.</summary>
    public double Return => _entry.Return;

    /// <summary>(1 − Σπ)rΔt: the interest on cash, negative when borrowing.</summary>
    public double Interest => _entry.Interest;

    /// <summary>What the cost model charged.</summary>
    public double Cost => _entry.Cost;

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

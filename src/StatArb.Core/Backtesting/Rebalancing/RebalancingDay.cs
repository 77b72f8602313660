using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Backtesting;

/// <summary>
/// All that an <see cref="IRebalancer"/> is told at one close. Nothing in it is later than that close. Every span has
/// an element for each of <see cref="Tickers"/>.
/// </summary>
public readonly ref struct RebalancingDay
{
    private readonly TradingStep _step;

    internal RebalancingDay(TradingStep step) => _step = step;

    /// <summary>The date of the close.</summary>
    public DateOnly Date => _step.Date;

    /// <summary>
    /// The stocks of <see cref="Risk"/> in its order, then any others that are wanted or held, and the benchmark.
    /// </summary>
    public ReadOnlySpan<string> Tickers => _step.Book.Tickers;

    /// <summary>What the strategy asks for. A rule may revise it in place, and the books then record that.</summary>
    public Span<double> Targets => _step.Book.Targets;

    /// <summary>The weights before the trade, which have drifted with prices.</summary>
    public ReadOnlySpan<double> Held => _step.Book.Held;

    /// <summary>Whether each ticker lacks a price at this close, and so cannot be traded.</summary>
    public ReadOnlySpan<bool> Unpriced => _step.Book.Unpriced;

    /// <summary>The rates that the cost model states, plus market impact. The borrow fee is for one row.</summary>
    public ReadOnlySpan<CostRates> Costs => _step.Rates();

    /// <summary>The recent mean traded value as a multiple of the capital; empty without traded values.</summary>
    public ReadOnlySpan<double> TradedValue => _step.TradedValue();

    /// <summary>The risk model; null unless it was asked for, and in a window with fewer than two stocks.</summary>
    public RiskModel? Risk => _step.Book.Risk?.Model;

    /// <summary>The limits of the options.</summary>
    public PortfolioLimits Limits => _step.Market.Options.Limits;

    /// <inheritdoc cref="BacktestOptions.Horizon"/>
    public double Horizon => _step.Market.Options.Horizon;

    /// <summary>κ = (1 − γ) × <see cref="Horizon"/>.</summary>
    public double RiskAversion => _step.Market.Options.RiskAversion;

    /// <summary>
    /// A copy of the last returns of <see cref="Tickers"/>, up to this close. Days without a price are empty. There are
    /// fewer rows where the table has fewer; a live trader keeps a training window's at least.
    /// </summary>
    public ReturnTable History(int rows)
    {
        var count = Math.Min(Guard.AtLeast(rows, 0), _step.Close);
        var past = _step.Market.Table.Slice(_step.Close - count, count).Select(_step.Book.Columns.ToArray());

        // The table's notes are left behind, since they may tell of later days.
        return new(past.DateSegment, past.Index, past.Cells, past.Coverage);
    }

    /// <summary>Records that a limit shaped this trade, for <see cref="BacktestDay.BindingLimits"/>.</summary>
    public void ReportBinding(string limit) => _step.Book.BindingLimits.Add(Guard.NotNull(limit));

    /// <summary>Adds one of the strategy's <see cref="StrategyResult.Events"/>.</summary>
    public void Report(BacktestEventKind kind, string message) =>
        _step.Book.Events.Add(new(Date, kind, null, Guard.NotNull(message)));
}

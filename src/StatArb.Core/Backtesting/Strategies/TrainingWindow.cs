using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Solvers;

namespace StatArb.Core.Backtesting;

/// <summary>All that a strategy is told when it is prepared: the past, and the settings.</summary>
public sealed class TrainingWindow
{
    private readonly Universe _universe;
    private readonly Lazy<SpreadFit> _fit;
    private readonly Lazy<WindowRisk?> _risk;

    // The windows that share a fit are prepared on one thread.
    private readonly Dictionary<(double Gamma, Constraint Constraint), ControlProblem> _problems = [];

    /// <summary>The window of <paramref name="train"/> rows that ends before row <paramref name="known"/>.</summary>
    internal TrainingWindow(ReturnTable table, int known, int train, int test, BacktestOptions options)
    {
        _universe = new(table.Slice(known - train, train), options.Membership) { IsOfBacktest = true };
        _fit = new(() => options.Estimator.Fit(_universe, options.Market));
        _risk = new(() => FitRisk(options));
        Train = train;
        Test = test;
        Gamma = options.Gamma;
        Market = options.Market;
    }

    /// <summary>The same window and fit, for another cell of a sweep or member of an ensemble.</summary>
    internal TrainingWindow(TrainingWindow shared, int test, double gamma)
    {
        _universe = shared._universe;
        _fit = shared._fit;
        _risk = shared._risk;
        _problems = shared._problems;
        Train = shared.Train;
        Test = test;
        Gamma = gamma;
        Market = shared.Market;
    }

    /// <summary>The date of the last return, at whose close the rule first trades.</summary>
    public DateOnly Date => _universe.Window.Dates[^1];

    /// <summary>
    /// The returns of the eligible tickers, the benchmark among them: those listed throughout, without a gap above five
    /// days, and not constant. A day without a price has a return of 0.
    /// </summary>
    public ReturnTable Returns => field ??= _universe.ToTable(Columns);

    /// <summary>
    /// The window's fit by <see cref="BacktestOptions.Estimator"/>. It is made when first asked for, and shared.
    /// </summary>
    public SpreadFit Fit => _fit.Value;

    /// <summary>
    /// The risk model of the eligible tickers; null with fewer than two. It leaves out the benchmark, unless that is
    /// among a strategy's <see cref="IStrategy.NamedTickers"/>. It is made when first asked for, and shared.
    /// </summary>
    public RiskModel? Risk => RiskWithColumns?.Model;

    /// <summary>The number of closes at which the rule will be asked for weights, unless the data ends first.</summary>
    public int Test { get; }

    /// <inheritdoc cref="BacktestOptions.Gamma"/>
    public double Gamma { get; }

    /// <summary>The benchmark, interest rate and bar length.</summary>
    public MarketSettings Market { get; }

    internal int Train { get; }

    internal int[] Columns => _universe.EligibleWith(Market.Benchmark);

    internal WindowRisk? RiskWithColumns => _risk.Value;

    /// <summary>
    /// The baskets of the first strategy that fitted any, for the pass rate and the realized reversion.
    /// </summary>
    internal BasketWindow? Baskets { get; set; }

    internal SpreadFit? FitIfMade => _fit.IsValueCreated ? _fit.Value : null;

    /// <summary>Copies the columns of <see cref="Returns"/> that <see cref="Risk"/> models.</summary>
    internal Dense CopyRiskReturns(Dense target) =>
        new ColumnPicker(RiskWithColumns?.Columns ?? []).Copy(_universe.Window.Cells, target);

    /// <summary>The control problem, which all strategies and members with this fit, γ and constraint share.</summary>
    internal ControlProblem Problem(Constraint constraint)
    {
        if (!_problems.TryGetValue((Gamma, constraint), out var problem))
        {
            problem = new(Fit.Model, Gamma, constraint);
            _problems[(Gamma, constraint)] = problem;
        }

        return problem;
    }

    private WindowRisk? FitRisk(BacktestOptions options)
    {
        var benchmark = Market.Benchmark is { } ticker ? _universe.Window.Index.Find(ticker) : -1;
        var columns = options.TradesBenchmark
            ? Columns
            : Array.FindAll(_universe.Eligible, column => column != benchmark);
        return RiskModel.Fit(_universe, columns, options.RiskModel) is { } model ? new(model, columns) : null;
    }
}

using StatArb.Core.Estimation;
using StatArb.Core.Numerics;

namespace StatArb.Core.Portfolios;

/// <summary>
/// Chooses the weights π that minimize κ/2·(π − t)ᵀΣ(π − t) plus the <see cref="CostRates"/> of getting there from the
/// weights held, within <see cref="PortfolioLimits"/>. Time and memory are linear in the number of stocks.
/// </summary>
/// <remarks>
/// <para>Where the limits cannot all hold, they give way in this order, and the result lists each breach.</para>
/// <list type="number">
/// <item>
/// Limits on trades always hold: a frozen stock stays as it is, participation is kept, and turnover is kept unless the
/// outside positions alone exceed it, in which case nothing else trades.
/// </item>
/// <item>
/// Each stock moves as near to its position and no-short limits as that allows. Where the turnover does not suffice for
/// all such trades, each is made in the same proportion, and no other is made.
/// </item>
/// <item>
/// The sum of the excesses over the leverage, net, sector and exposure limits is made as small as it can be, with each
/// exposure divided by its largest coefficient. Among such books the objective decides.
/// </item>
/// </list>
/// </remarks>
public sealed class Optimizer
{
    private readonly DualLayout _layout;

    /// <summary>Prepares for any number of problems, which may be solved on several threads at once.</summary>
    /// <param name="risk">Σ, and the stocks that can be held.</param>
    /// <param name="riskAversion">κ: the risk aversion times the rows in which a trade must repay its cost.</param>
    /// <param name="limits">By default, none.</param>
    /// <exception cref="ArgumentException">The risk aversion is not above 0, or a limit is invalid.</exception>
    public Optimizer(RiskModel risk, double riskAversion, PortfolioLimits? limits = null)
    {
        ArgumentNullException.ThrowIfNull(risk);
        Limits = limits ?? new();
        _layout = new DualLayout(risk, Guard.Positive(riskAversion), new LimitSet(Limits, risk.Tickers));
    }

    /// <summary>Σ, and the order of the stocks.</summary>
    public RiskModel Risk => _layout.Risk;

    /// <summary>κ.</summary>
    public double RiskAversion => _layout.RiskAversion;

    /// <summary>The limits.</summary>
    public PortfolioLimits Limits { get; }

    /// <summary>Solves one close's problem. Limits that cannot be met are reported, not thrown.</summary>
    /// <param name="problem">The target, the holdings and the costs.</param>
    /// <param name="warmStart">
    /// The answer to a like problem, from any optimizer. It saves time, and changes the weights only by rounding.
    /// </param>
    /// <exception cref="ArgumentException">
    /// A list has the wrong length, a number is out of range, or a participation limit lacks traded values.
    /// </exception>
    public OptimizedPortfolio Solve(PortfolioProblem problem, OptimizedPortfolio? warmStart = null) =>
        Solve(problem, warmStart, skipNewton: false);

    /// <summary>
    /// With <paramref name="skipNewton"/> it goes straight to the fallback, so that tests can reach that.
    /// </summary>
    internal OptimizedPortfolio Solve(PortfolioProblem problem, OptimizedPortfolio? warmStart, bool skipNewton)
    {
        Check(problem);
        var width = _layout.ByStock.Columns;
        using var stockMemory = new Workspace(1, StockResponses.MemoryRows, DualLayout.Padded(_layout.Stocks));
        using var rowMemory = new Workspace(1, _layout.Stocks, width);
        using var squares = new Workspace(2, width, width);
        var stocks = new StockResponses(_layout, problem, stockMemory[0]);
        var dual = new DualProblem(_layout, problem, stocks, rowMemory[0]);
        var solver = new DualSolver(dual, Scale(problem), squares[0], squares[1]);
        return new SolveAttempts(problem, dual, solver).Solve(_layout.Start(warmStart), skipNewton);
    }

    private static double Scale(PortfolioProblem problem)
    {
        var target = problem.Target.Span;
        var held = problem.Held.Span;
        var scale = 1.0;
        for (var i = 0; i < target.Length; i++)
        {
            var size = Math.Abs(target[i]) + Math.Abs(held[i]);
            if (size > scale)
            {
                scale = size;
            }
        }

        return scale;
    }

    private static bool IsRate(double rate) => rate is >= 0 and < double.PositiveInfinity;

    private void Check(PortfolioProblem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var count = _layout.Stocks;
        Guard.Length(problem.Target.Length, count, nameof(problem.Target));
        Guard.Length(problem.Held.Length, count, nameof(problem.Held));
        Guard.Length(problem.Costs.Length, problem.Costs.IsEmpty ? 0 : count, nameof(problem.Costs));
        Guard.Length(problem.Frozen.Length, problem.Frozen.IsEmpty ? 0 : count, nameof(problem.Frozen));
        Guard.Finite(problem.Target.Span, nameof(problem.Target));
        Guard.Finite(problem.Held.Span, nameof(problem.Held));
        _layout.Limits.CheckTradedValue(problem.TradedValue.Span, nameof(problem.TradedValue));
        if (Limits.MaxParticipation is not null && problem.TradedValue.IsEmpty)
        {
            throw Guard.Unsuitable(nameof(problem.TradedValue), "MaxParticipation needs each stock's TradedValue.");
        }

        var costs = problem.Costs.Span;
        for (var i = 0; i < costs.Length; i++)
        {
            if (!IsRate(costs[i].Proportional) || !IsRate(costs[i].Impact) || !IsRate(costs[i].Borrow))
            {
                Guard.NotNegative(costs[i].Proportional, $"The proportional cost of {Risk.Tickers[i]}");
                Guard.NotNegative(costs[i].Impact, $"The impact of {Risk.Tickers[i]}");
                Guard.NotNegative(costs[i].Borrow, $"The borrow cost of {Risk.Tickers[i]}");
            }
        }

        foreach (var position in Guard.NotNull(problem.Outside, nameof(problem.Outside)))
        {
            if (position.Ticker is null || !double.IsFinite(position.Held) || !double.IsFinite(position.Weight))
            {
                throw Guard.Unsuitable(nameof(problem.Outside), $"{position} needs a ticker and finite weights.");
            }
        }
    }
}

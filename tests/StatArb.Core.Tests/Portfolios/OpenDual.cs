using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Portfolios;
using static StatArb.Core.Tests.Portfolios.ThreeStocks;

namespace StatArb.Core.Tests.Portfolios;

/// <summary>The dual of a problem with the solver's parts laid open, so that each can be tested alone.</summary>
internal sealed class OpenDual
{
    public OpenDual(RiskModel risk, double kappa, PortfolioLimits limits, PortfolioProblem problem, double breachPrice)
    {
        var layout = new DualLayout(risk, kappa, new LimitSet(limits, risk.Tickers));
        var stockMemory = new Dense(StockResponses.MemoryRows, DualLayout.Padded(layout.Stocks));
        var stocks = new StockResponses(layout, problem, stockMemory);
        Dual = new(layout, problem, stocks, new Dense(layout.Stocks, layout.ByStock.Columns));
        Dual.SetBreachPrice(breachPrice);
    }

    public DualProblem Dual { get; }

    public double[] Weights => Dual.Stocks.Weights[..Dual.Layout.Stocks].ToArray();

    /// <summary>From cash towards a target in <see cref="Three"/>. The first multiplier is the idle factor's.</summary>
    public static OpenDual OfThree(PortfolioLimits limits, double[] target, double breachPrice = 10) =>
        new(Three, 100, limits, Problem(target), breachPrice);

    public Dense NewSquare() => new(Dual.Layout.ByStock.Columns, Dual.Layout.ByStock.Columns);

    public DualSolver NewSolver() => new(Dual, 1, NewSquare(), NewSquare());
}

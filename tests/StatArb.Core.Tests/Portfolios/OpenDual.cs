using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Portfolios;
using static StatArb.Tests.Support.Matrices;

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

    /// <summary>Independent stocks with κσ² = 1 at a κ of 100, so that answers can be worked out by hand.</summary>
    public static RiskModel Three { get; } = new(["A", "B", "C"], Rows([0], [0], [0]), Vec(0.1, 0.1, 0.1));

    public DualProblem Dual { get; }

    public double[] Weights => Dual.Stocks.Weights[..Dual.Layout.Stocks].ToArray();

    /// <summary>From cash towards a target in <see cref="Three"/>. The first multiplier is the idle factor's.</summary>
    public static OpenDual OfThree(PortfolioLimits limits, double[] target, double breachPrice = 10) =>
        new(Three, 100, limits, new() { Target = target, Held = new double[3] }, breachPrice);

    public Dense NewSquare() => new(Dual.Layout.ByStock.Columns, Dual.Layout.ByStock.Columns);

    public DualSolver NewSolver() => new(Dual, 1, NewSquare(), NewSquare());
}

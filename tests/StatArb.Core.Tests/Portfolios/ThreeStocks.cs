using StatArb.Core.Estimation;
using StatArb.Core.Portfolios;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Portfolios;

/// <summary>Independent stocks with κσ² = 1 at a κ of 100, so that answers can be worked out by hand.</summary>
internal static class ThreeStocks
{
    public static RiskModel Three { get; } = new(["A", "B", "C"], Rows([0], [0], [0]), Vec(0.1, 0.1, 0.1));

    public static PortfolioProblem Problem(double[] target, double[]? held = null) =>
        new() { Target = target, Held = held ?? new double[target.Length] };

    public static OptimizedPortfolio Solve(PortfolioLimits limits, PortfolioProblem problem) =>
        new Optimizer(Three, 100, limits).Solve(problem);
}

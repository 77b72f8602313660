using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Estimation;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Tests.Portfolios;

/// <summary>
/// A wrong Hessian or step still ends at the right answer, only slowly. So these count the evaluations, against what
/// Newton's method promises.
/// </summary>
public class OptimizerEffortTests
{
    private const int Stocks = 40;

    private static readonly Matrix<double> Draws = Matrices.Gaussian(Stocks, 6, new(4));
    private static readonly RiskModel Risk = new(
        Enumerable.Range(0, Stocks).Select(i => $"S{i}"),
        0.01 * Draws.SubMatrix(0, Stocks, 0, 3),
        0.01 + (0.005 * Draws.Column(3).PointwiseAbs())
    );

    private static readonly PortfolioProblem Free = new()
    {
        Target = (0.1 * Draws.Column(4)).ToArray(),
        Held = (0.1 * Draws.Column(5)).ToArray(),
    };

    private static readonly PortfolioLimits Tight = new()
    {
        MaxLeverage = 2.5,
        MaxTurnover = 2,
        MaxNet = 0,
    };

    [Test]
    public void A_quadratic_problem_takes_one_step()
    {
        // So small a cost stops no trade, and thus has no kink on the way.
        var cheap = Free with { Costs = Enumerable.Repeat(new CostRates(1e-7, 0, 0), Stocks).ToArray() };
        Assert.That(new Optimizer(Risk, 355).Solve(cheap).Evaluations, Is.EqualTo(2));
    }

    [Test]
    public void A_problem_started_at_its_own_answer_takes_none_also_with_another_optimizer()
    {
        var first = new Optimizer(Risk, 355, Tight).Solve(Free);
        Assert.That(new Optimizer(Risk, 355, Tight).Solve(Free, first).Evaluations, Is.EqualTo(1));
    }

    [TestCase(0)]
    [TestCase(0.01)]
    public void From_a_nearby_answer_the_error_is_squared_at_each_step(double impact)
    {
        var costly = Free with { Costs = Enumerable.Repeat(new CostRates(0.0005, impact, 0.0001), Stocks).ToArray() };
        var optimizer = new Optimizer(Risk, 355, Tight);
        var near = optimizer.Solve(costly with { Target = (0.1001 * Draws.Column(4)).ToArray() });

        var answer = optimizer.Solve(costly, near);

        // An error of 1e-4 is below 1e-12 after two steps, and the damping may cost one more.
        Assert.That(answer.Evaluations, Is.InRange(2, 4));
        Assert.That(answer.Binding, Has.Count.GreaterThan(1));
    }
}

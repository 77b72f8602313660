using FsCheck;
using FsCheck.Fluent;
using StatArb.Core.Portfolios;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Portfolios;

public class OptimizerProperties
{
    [Test]
    public void The_optimality_conditions_and_every_limit_hold() => ForAll(feasible: true, AssertSolved);

    [Test]
    public void Limits_that_cannot_hold_are_reported_and_those_on_trades_are_kept() =>
        ForAll(feasible: false, AssertGivesWayInOrder);

    [Test]
    public void A_long_flat_valley_does_not_stall_the_solver([Values(80555, 104662, 167499)] int seed) =>
        AssertGivesWayInOrder(new(seed, feasible: false));

    [Test]
    [Explicit("It takes minutes. Run it after any change to the solver.")]
    public void Stress()
    {
        for (var seed = 0; seed < 200_000; seed++)
        {
            AssertSolved(new(seed, feasible: true));
            AssertGivesWayInOrder(new(seed, feasible: false));
        }
    }

    [Test]
    public void Without_costs_or_limits_the_answer_is_the_target() => ForAll(feasible: false, random =>
        {
            var free = new PortfolioProblem { Target = random.Problem.Target, Held = random.Problem.Held };
            var answer = new Optimizer(random.Risk, random.Kappa).Solve(free);
            Assert.That(answer.Weights.ToArray(), Is.EqualTo(free.Target.ToArray()).Within(1e-10));
            Assert.That(answer.Binding, Is.Empty);
        });

    [Test]
    public void Higher_costs_never_increase_the_cost_weighted_trade() => ForAll(feasible: true, random =>
        {
            var costs = random.Problem.Costs.ToArray();
            var held = random.Problem.Held.ToArray();
            double Traded(double scale)
            {
                var scaled = Array.ConvertAll(costs, rates =>
                    rates with
                    {
                        Proportional = scale * rates.Proportional,
                        Impact = scale * rates.Impact,
                    }
                );
                var weights = random.Optimizer.Solve(random.Problem with { Costs = scaled }).Weights.ToArray();
                return costs.Select((rates, i) => (rates with { Borrow = 0 }).Cost(held[i], weights[i])).Sum();
            }

            Assert.That(Traded(1), Is.LessThanOrEqualTo(Traded(0.5) + 1e-10));
            Assert.That(Traded(4), Is.LessThanOrEqualTo(Traded(1) + 1e-10));
        });

    [Test]
    public void Neither_a_warm_start_nor_the_fallback_changes_the_answer() => ForAll(feasible: true, random =>
        {
            var optimizer = random.Optimizer;
            var cold = optimizer.Solve(random.Problem).Weights.ToArray();
            var opposite = random.Problem with { Target = (-3 * Vec(random.Problem.Target.ToArray())).ToArray() };
            var warm = optimizer.Solve(random.Problem, random.Optimizer.Solve(opposite));
            var fallback = optimizer.Solve(random.Problem, warmStart: null, skipNewton: true);
            Assert.That(warm.Weights.ToArray(), Is.EqualTo(cold).Within(1e-8));
            Assert.That(fallback.Weights.ToArray(), Is.EqualTo(cold).Within(1e-8));
        });

    [Test]
    public void A_multiplier_is_what_loosening_its_limit_gains() => ForAll(feasible: true, random =>
        {
            // The least objective is convex in a limit, so the multiplier lies between the slopes on either side.
            const double Step = 1e-4;
            var leverage = (0.5 * Vec(random.Problem.Target.ToArray()).L1Norm()) + (2 * Step);
            var problem = random.Problem with { Frozen = default };
            OptimizedPortfolio At(double max) =>
                new Optimizer(random.Risk, random.Kappa, new() { MaxLeverage = max }).Solve(problem);

            var answer = At(leverage);
            var multiplier = answer.Binding.SingleOrDefault()?.Multiplier ?? 0;
            var tighter = (At(leverage - Step).Objective - answer.Objective) / Step;
            var looser = (answer.Objective - At(leverage + Step).Objective) / Step;
            var slack = 1e-5 * (1 + multiplier);
            Assert.That(multiplier, Is.InRange(looser - slack, tighter + slack));
        });

    private static void AssertSolved(RandomProblem random)
    {
        var answer = random.Optimizer.Solve(random.Problem);
        Assert.That(answer.IsOptimal);
        Assert.That(Optimality.Excess(random, answer.Weights.ToArray()), Is.LessThanOrEqualTo(1e-9));
        Assert.That(Optimality.Error(random, answer), Is.LessThanOrEqualTo(1e-8));
        Assert.That(answer.Breaches, Is.Empty);
    }

    private static void AssertGivesWayInOrder(RandomProblem random)
    {
        var answer = random.Optimizer.Solve(random.Problem);
        var weights = answer.Weights.ToArray();
        var trades = (Vec(weights) - Vec(random.Problem.Held.ToArray())).PointwiseAbs();
        Assert.That(answer.IsOptimal);
        Assert.That(answer.Breaches.Count > 0, Is.EqualTo(Optimality.Excess(random, weights) > 1e-9));
        Assert.That(trades.Sum() - random.Limits.MaxTurnover ?? 0, Is.LessThanOrEqualTo(1e-9));
        Assert.That(trades.Select((trade, i) => trade - Optimality.MostTrade(random, i)).Max(), Is.LessThan(1e-9));
    }

    private static void ForAll(bool feasible, Action<RandomProblem> property) =>
        Prop.ForAll(Gen.Choose(0, 1_000_000).ToArbitrary(), seed => property(new(seed, feasible)))
            .Check(Config.QuickThrowOnFailure.WithMaxTest(150).WithReplay(20, 21).WithQuietOnSuccess(true));
}

using StatArb.Core.Estimation;
using StatArb.Core.Portfolios;
using static StatArb.Core.Tests.Portfolios.ThreeStocks;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Portfolios;

/// <summary>What the optimizer does and says where limits clash, units differ or numbers are extreme.</summary>
public class OptimizerEdgeTests
{
    private static readonly bool[] OnlyATrades = [false, true, true];

    [Test]
    public void An_exposure_is_limited_and_priced_in_its_own_unit()
    {
        // X takes 100 of the 300, which leaves A 0.2. A unit more is 0.001 of A, at a pull of 0.8.
        var limits = Exposure(300, ("A", 1000), ("X", 500));
        var answer = Solve(limits, Problem([1, 0, 0]) with { Outside = [new("X", 0.2, 0.2)] });
        Assert.That(answer.Weights.ToArray(), Is.EqualTo([0.2, 0, 0]).Within(1e-11));
        Assert.That(answer.Binding.Single().Multiplier, Is.EqualTo(0.0008).Within(1e-14));
    }

    [Test]
    public void Excesses_are_weighed_by_each_exposures_largest_coefficient()
    {
        // B is stuck. A must go short for the net limit and long for the exposure, where it counts only a tenth.
        var limits = Exposure(0, ("A", 10), ("B", -100)) with { MaxNet = 0 };
        var answer = Solve(limits, Problem([0, 0, 0], [0, 0.1, 0]) with { Frozen = OnlyATrades });
        Assert.That(answer.Weights.ToArray(), Is.EqualTo([-0.1, 0.1, 0]).Within(1e-9));
        Assert.That(answer.Breaches.Single().Excess, Is.EqualTo(11).Within(1e-7));
        Assert.That(answer.Binding.Select(limit => limit.Multiplier), Has.Exactly(2).Items.And.All.Null);
        Assert.That(answer.Objective, Is.EqualTo(0.01).Within(1e-9));
    }

    [Test]
    public void An_exposure_of_no_stock_is_never_exceeded()
    {
        var answer = Solve(Exposure(0, ("A", 0)), Problem([1, 2, 3]));
        Assert.That(answer.Weights.ToArray(), Is.EqualTo([1, 2, 3]).Within(1e-12));
        Assert.That(answer.Breaches, Is.Empty);
    }

    [TestCase(0.3)]
    [TestCase(0.2)]
    public void Where_outside_sales_use_up_the_turnover_nothing_else_trades(double sold)
    {
        var problem = Problem([1, 0, 0], [0.6, 0, 0]) with { Outside = [new("X", sold, 0)] };
        var answer = Solve(new() { MaxTurnover = 0.2, MaxPosition = 0.5 }, problem);
        Assert.That(answer.Weights.ToArray(), Is.EqualTo([0.6, 0, 0]));
        Assert.That(answer.Objective, Is.EqualTo(0.08).Within(1e-14));
        Assert.That(answer.Binding, Is.EqualTo([new BindingLimit(LimitKind.Turnover, null, null, 0)]));
    }

    [Test]
    public void Forced_trades_get_the_turnover_that_outside_sales_leave()
    {
        var problem = Problem([0, 0, 0], [0.9, 0, 0]) with { Outside = [new("X", 0.15, 0)] };
        var answer = Solve(new() { MaxTurnover = 0.2, MaxPosition = 0.5 }, problem);
        Assert.That(answer.Weights.ToArray(), Is.EqualTo([0.85, 0, 0]).Within(1e-14));
    }

    [Test]
    public void An_outside_position_is_held_to_the_limits_on_single_stocks()
    {
        var problem = Problem([0, 0, 0]) with { Outside = [new("X", -0.75, -0.75), new("Y", 0.1, 0)] };
        Assert.That(
            Solve(new() { MaxPosition = 0.5, NoShort = ["X", "Y"] }, problem).Breaches,
            Is.EqualTo([new LimitBreach(LimitKind.Position, "X", 0.25), new LimitBreach(LimitKind.NoShort, "X", 0.75)])
        );
    }

    [TestCase(1e9, 0, 0)]
    [TestCase(0, 0, 1e9)]
    [TestCase(1e9, 0, 1e9)]
    [TestCase(0, 1e4, 0)]
    public void No_cost_buys_a_breach(double proportional, double impact, double borrow)
    {
        CostRates[] costs = [new(proportional, impact, borrow), default, default];
        var problem = Problem([0, 0, 0], [0, 0.25, 0]) with { Costs = costs, Frozen = OnlyATrades };
        var answer = Solve(new() { MaxNet = 0 }, problem);
        Assert.That(answer.Weights.ToArray(), Is.EqualTo([-0.25, 0.25, 0]).Within(1e-9));
    }

    [Test]
    public void A_limit_that_binds_is_listed_once_however_often_the_price_of_a_breach_rose()
    {
        // C is capped. To be neutral, A sells 0.5 at a marginal impact of 1.5·100·√0.5, against a pull of 0.5.
        CostRates[] costs = [new(0, 100, 0), default, default];
        bool[] frozen = [false, true, false];
        double[] tradedValue = [100, 0, 0];
        var problem = Problem([0, 0, 1], [0, 0.25, 0.25]) with
        {
            Costs = costs,
            Frozen = frozen,
            TradedValue = tradedValue,
        };
        var binding = Solve(new() { MaxNet = 0, MaxParticipation = 0.1 }, problem).Binding;
        Assert.That(binding.Select(limit => limit.Kind), Is.EqualTo([LimitKind.Participation, LimitKind.Net]));
        Assert.That(binding[1].Multiplier, Is.EqualTo(0.5 + (150 * Math.Sqrt(0.5))).Within(1e-6));
    }

    [Test]
    public void Dust_is_neither_traded_nor_held_unless_it_is_frozen()
    {
        bool[] frozen = [false, false, true];
        var problem = Problem([0.25 + 1e-13, 1e-13, 0], [0.25, 0.5, 1e-13]) with { Frozen = frozen };
        Assert.That(Solve(new(), problem).Weights.ToArray(), Is.EqualTo([0.25, 0, 1e-13]));
    }

    [TestCase(1e9, 0)]
    [TestCase(0, 1e9)]
    [TestCase(1e9, 1e9)]
    public void Weights_may_be_amounts_of_money(double targetSize, double heldSize)
    {
        var draws = Gaussian(20, 5, new(1));
        var tickers = Enumerable.Range(0, 20).Select(i => $"S{i}");
        var risk = new RiskModel(tickers, 0.01 * draws.SubMatrix(0, 20, 0, 3), 0.01 + (0 * draws.Column(0)));
        var target = (targetSize * draws.Column(3)).ToArray();
        var problem = Problem(target, (heldSize * draws.Column(3)).Select(held => -held).ToArray());
        var answer = new Optimizer(risk, 355, new() { MaxNet = 0 }).Solve(problem);

        // The target less the multiple of Σ⁻¹1 that makes it neutral.
        var covariance = risk.Loadings.TransposeAndMultiply(risk.Loadings);
        covariance.SetDiagonal(covariance.Diagonal() + 1e-4);
        var hedge = covariance.Solve(1 + (0 * draws.Column(0)));
        var expected = Vec(target) - (hedge * target.Sum() / hedge.Sum());
        Assert.That(answer.IsOptimal);
        Assert.That(answer.Weights.ToArray(), Is.EqualTo(expected).Within(1));
    }

    [Test]
    public void An_answer_that_overflows_gives_way_to_the_safe_one()
    {
        var problem = Problem([1e308, 1e308, 1e308], [0.75, -0.25, 0]);
        var answer = Solve(new() { MaxNet = 0.25, NoShort = ["B"] }, problem);
        Assert.That(answer.IsOptimal, Is.False);
        Assert.That(answer.Weights.ToArray(), Is.EqualTo([0.75, 0, 0]));
        Assert.That(answer.Binding, Is.EqualTo([new BindingLimit(LimitKind.Net, null, null, 0)]));
    }

    [Test]
    public void A_warm_start_may_lack_a_limit()
    {
        var problem = Problem([1, 0.5, -0.5]);
        var answer = new Optimizer(Three, 100, new() { MaxNet = 0.4 }).Solve(problem, Solve(new(), problem));
        Assert.That(answer.Weights.ToArray(), Is.EqualTo([0.8, 0.3, -0.7]).Within(1e-11));
    }

    [Test]
    public void Each_list_of_a_problem_is_checked()
    {
        var good = Problem([0, 0, 0]);
        PortfolioProblem Costing(CostRates rates) => good with { Costs = new[] { default, default, rates } };
        (PortfolioProblem Problem, string Message)[] faults =
        [
            (good with { Held = new double[2] }, "Held must have 3"),
            (good with { Costs = new CostRates[2] }, "Costs must have 3"),
            (good with { Frozen = new bool[4] }, "Frozen must have 3"),
            (good with { TradedValue = new double[] { 1, -1, 1 } }, "TradedValue of B"),
            (Problem([0, 0, double.PositiveInfinity]), "Target[2]"),
            (Costing(new(double.PositiveInfinity, 0, 0)), "proportional cost of C"),
            (Costing(new(0, -1, 0)), "impact of C"),
            (Costing(new(0, 0, -1)), "borrow cost of C"),
            (good with { Outside = [new(null!, 0, 0)] }, "needs a ticker and finite weights"),
            (good with { Outside = [new("X", double.NaN, 0)] }, "needs a ticker and finite weights"),
            (good with { Outside = [new("X", 0, double.NaN)] }, "needs a ticker and finite weights"),
        ];
        foreach (var (problem, message) in faults)
        {
            Assert.That(
                () => Solve(new(), problem),
                Throws.InstanceOf<ArgumentException>().With.Message.Contains(message)
            );
        }
    }

    [Test]
    public void A_neutral_exposure_of_one_sign_contradicts_a_ban_on_all_short_sales()
    {
        var limits = Exposure(0, ("A", 1), ("B", 2)) with { NoShort = ["A", "B"] };
        Assert.That(() => limits.Validate(["A", "B"]), Throws.ArgumentException.With.Message.Contains("one sign"));
        Assert.That(() => (limits with { NoShort = ["A"] }).Validate(["A", "B"]), Throws.Nothing);
        Assert.That(() => (limits with { MaxNet = 0 }).Validate([]), Throws.Nothing);
        var roomy = limits with { Exposures = Exposure(0.1, ("A", 1), ("B", 2)).Exposures };
        Assert.That(() => roomy.Validate(["A", "B"]), Throws.Nothing);
    }

    private static PortfolioLimits Exposure(double max, params (string Ticker, double Coefficient)[] coefficients) =>
        new() { Exposures = [new("beta", coefficients.ToDictionary(), max)] };
}

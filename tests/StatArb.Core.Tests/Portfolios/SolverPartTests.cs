using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Portfolios;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Portfolios;

/// <summary>The solver's parts cover for each other's faults, so each is held to its own promise here.</summary>
public class SolverPartTests
{
    private static readonly PortfolioLimits Net = new() { MaxNet = 0.4 };

    [Test]
    public void A_Newton_step_ends_at_the_minimum_of_its_model()
    {
        var random = new Random(5);
        var open = OpenDual.OfThree(ManyLimits(), [0, 0, 0], breachPrice: 1);
        var dual = open.Dual;
        var count = dual.Layout.Count;
        var hessian = open.NewSquare();
        var step = new NewtonStep(dual, hessian, open.NewSquare());
        double Start(int j) => Math.Clamp(random.Next(3) == 0 ? 0 : (3 * random.NextDouble()) - 1.5, dual.Lower[j], 1);
        for (var draw = 0; draw < 400; draw++)
        {
            var root = Gaussian(count + 1, count, random);
            var curvature = root.TransposeThisAndMultiply(root);
            var gradient = 3 * Gaussian(count, 1, random).Column(0);
            Dense.From(curvature).CopyTo(hessian.Slice(0, count, 0, count));
            gradient.ToArray().CopyTo(dual.Gradient, 0);

            // Without the factor's freedom, any multiplier can be the one that is pinned.
            dual.Lower[0] = -1;
            dual.Upper[0] = 1;
            double[] current = [.. Enumerable.Range(0, count).Select(Start)];
            var proposal = new double[count];

            step.Propose(current, proposal);

            // At the minimum a proximal gradient step goes nowhere.
            var downhill = Vec(proposal) - gradient - (curvature * (Vec(proposal) - Vec(current)));
            var shrunk = downhill.Select((value, j) => Math.Sign(value) * Math.Max(Math.Abs(value) - dual.Max[j], 0));
            var stepped = shrunk.Select((value, j) => Math.Clamp(value, dual.Lower[j], dual.Upper[j]));
            Assert.That(proposal, Is.EqualTo(stepped).Within(1e-9), $"Draw {draw}");
        }
    }

    // Each stock gives up the multiplier, so a sum of 1 comes down to 0.4 at 0.2.
    [TestCase(1, 10, 0.2)]
    [TestCase(-1, 10, -0.2)]
    [TestCase(1, 0.125, 0.125, Description = "A breach is cheaper.")]
    [TestCase(0.3, 10, 0, Description = "The limit has room.")]
    public void A_sweep_finds_a_lone_multiplier_from_any_start(double sum, double breachPrice, double expected)
    {
        var dual = OpenDual.OfThree(Net, [sum, 0.5, -0.5], breachPrice).Dual;
        foreach (var start in new[] { -breachPrice, -0.01, 0, 0.1, breachPrice })
        {
            double[] multipliers = [0, start];
            CoordinateDescent.Sweep(dual, multipliers);
            Assert.That(multipliers, Is.EqualTo([0, expected]).Within(1e-14 * Math.Abs(expected)));
        }
    }

    [Test]
    public void Sweeps_alone_converge()
    {
        // Neutral with a leverage of 1: A and C keep 0.5 each, and B's pull of 0.1 is less than leverage's price.
        var open = OpenDual.OfThree(new() { MaxNet = 0, MaxLeverage = 1 }, [1.1, 0.2, -0.9]);
        var multipliers = new double[3];
        for (var sweep = 0; sweep < 30; sweep++)
        {
            CoordinateDescent.Sweep(open.Dual, multipliers);
        }

        Assert.That(multipliers, Is.EqualTo([0, 0.1, 0.5]).Within(1e-12));
    }

    [Test]
    public void The_fallback_owes_nothing_to_the_multipliers_that_failed()
    {
        var open = OpenDual.OfThree(Net, [1, 0.5, -0.5]);
        double[] multipliers = [double.NaN, double.NaN];
        Assert.That(open.NewSolver().TryCoordinateDescent(multipliers));
        Assert.That(open.Weights, Is.EqualTo([0.8, 0.3, -0.7]).Within(1e-12));
    }

    [Test]
    public void A_start_beyond_the_price_of_a_breach_is_brought_back_to_it()
    {
        double[] multipliers = [0, 0.2];
        Assert.That(OpenDual.OfThree(Net, [1, 0.5, -0.5], breachPrice: 0.125).NewSolver().TryNewton(multipliers));
        Assert.That(multipliers, Is.EqualTo([0, 0.125]));
    }

    [Test]
    public void Newtons_method_alone_solves_hard_problems_and_leaves_the_dual_at_its_answer()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new RandomProblem(seed, feasible: true);
            var open = new OpenDual(random.Risk, random.Kappa, random.Limits, random.Problem, breachPrice: 10);
            var multipliers = new double[open.Dual.Layout.Count];

            Assert.That(open.NewSolver().TryNewton(multipliers), $"Seed {seed}");

            var weights = open.Weights;
            open.Dual.Evaluate(multipliers);
            Assert.That(weights, Is.EqualTo(open.Weights), $"Seed {seed}");
            Assert.That(open.Dual.Error(multipliers), Is.LessThan(1e-9), $"Seed {seed}");
        }
    }

    [Test]
    public void The_error_of_a_limit_is_its_excess()
    {
        var dual = OpenDual.OfThree(Net, [1, 0.5, -0.5]).Dual;
        dual.Evaluate([0, 0]);
        Assert.That(dual.Error([0, 0]), Is.EqualTo(0.6).Within(1e-14));
    }

    [TestCase(0.01)]
    [TestCase(0.002)]
    public void The_error_of_a_factor_bounds_that_of_the_weights_closely(double loading)
    {
        var risk = new RiskModel(["A"], Rows([loading]), Vec(0.01));
        var open = new OpenDual(risk, 100, new(), new() { Target = new[] { 0.3 }, Held = new double[1] }, 0);
        open.Dual.Evaluate([0.01]);
        var miss = Math.Abs(open.Weights[0] - 0.3);
        Assert.That(open.Dual.Error([0.01]), Is.InRange(miss, 10 * miss));
    }

    [Test]
    public void The_layout_knows_the_riskiest_stock_and_how_far_a_multiplier_reaches()
    {
        // κσ² is 4 and 16, so a unit of the multiplier moves the net exposure by 1/4 + 1/16.
        var risk = new RiskModel(["A", "B"], Rows([0.1], [0.3]), Vec(0.2, 0.4));
        var layout = new DualLayout(risk, 100, new LimitSet(Net, risk.Tickers));
        Assert.That(layout.LargestDeviation, Is.EqualTo(0.5).Within(1e-15));
        Assert.That(layout.Reach, Is.EqualTo([0, 0.3125]).Within(1e-15));
    }

    [TestCase(-1, 3)]
    [TestCase(-40, 0.1)]
    public void A_line_search_of_a_parabola_takes_one_try(double first, double last)
    {
        var (length, tries) = Search(at => first + (at * (last - first)));
        Assert.That(length, Is.EqualTo(0.95 * first / (first - last)).Within(1e-14));
        Assert.That(tries, Is.EqualTo(1));
    }

    [Test]
    public void A_line_search_is_no_slower_than_halving_at_every_other_try(
        [Values(0.001, 0.03, 0.3, 0.6, 0.97)] double bend,
        [Values(40, 1e3, 1e6)] double steepness,
        [Values] bool levelsOff
    )
    {
        // The slope is −1 up to the bend. The points that will do lie in a stretch of 0.1/steepness.
        double Slope(double at) =>
            Math.Min(-1 + (steepness * Math.Max(at - bend, 0)), levelsOff ? 0.01 : double.PositiveInfinity);
        var (length, tries) = Search(Slope);
        Assert.That(Slope(length), Is.InRange(-0.1, 0));
        Assert.That(tries, Is.LessThanOrEqualTo(4 + (2 * Math.Log2(steepness / 0.1))));
    }

    [Test]
    public void A_line_search_gives_up_at_a_jump_that_no_point_fits()
    {
        var (length, _) = Search(at => at < 0.3 ? -1 : 1);
        Assert.That(length, Is.EqualTo(0.3).Within(1e-9));
    }

    private static (double Length, int Tries) Search(Func<double, double> slope)
    {
        var tries = 0;
        double Counted(double at)
        {
            tries++;
            return slope(at);
        }

        var length = LineSearch.Find(Counted, slope(0), slope(1));
        return (length, tries);
    }

    /// <summary>Limits with room, which have a kink at 0, and neutral ones, which have none.</summary>
    private static PortfolioLimits ManyLimits() =>
        new()
        {
            MaxLeverage = 1,
            MaxTurnover = 0.5,
            MaxNet = 0,
            MaxSector = 0.7,
            Sectors = new Dictionary<string, string> { ["A"] = "a", ["B"] = "b" },
            Exposures = [new("beta", new Dictionary<string, double> { ["A"] = 1 }, 0)],
        };
}

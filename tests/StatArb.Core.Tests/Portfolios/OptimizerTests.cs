using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Estimation;
using StatArb.Core.Portfolios;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Portfolios.ThreeStocks;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Portfolios;

public class OptimizerTests
{
    // Twenty seeded problems, solved as cone programs by CVXOPT to about 1e-7.
    private static readonly JsonNode Solved = JsonNode.Parse(File.ReadAllText(Fixture.PathOf("optimizer.json")))!;

    [Test]
    public void It_agrees_with_a_cone_solver([Range(0, 19)] int number)
    {
        var given = Solved[number]!;
        var target = given["target"].Numbers();
        string[] tickers = [.. target.Select((_, i) => $"S{i}")];
        var loadings = Rows([.. given["loadings"]!.AsArray().Select(row => row.Numbers())]);
        var risk = new RiskModel(tickers, loadings, Vec(given["specific"].Numbers()));
        var rates = given["linear"].Numbers().Zip(given["impact"].Numbers(), given["borrow"].Numbers());
        var problem = new PortfolioProblem
        {
            Target = target,
            Held = given["held"].Numbers(),
            Costs = rates.Select(rate => new CostRates(rate.First, rate.Second, rate.Third)).ToArray(),
        };

        var answer = new Optimizer(risk, (double)given["kappa"]!, LimitsOf(given, tickers)).Solve(problem);

        Assert.That(answer.Weights.ToArray(), Is.EqualTo(given["weights"].Numbers()).Within(1e-6));
        Assert.That(answer.Objective, Is.EqualTo((double)given["objective"]!).Within(1e-10));
    }

    [Test]
    public void A_trade_stops_where_its_gain_equals_its_cost()
    {
        // A stops 0.01 short. B solves x + 1.5·0.2·√x = 0.1, so x = 0.04. C's gain does not cover cost and fee.
        CostRates[] costs = [new(0.01, 0, 0), new(0, 0.2, 0), new(0.01, 0, 0.02)];
        var answer = Solve(new(), Problem([0.1, 0.1, -0.025], [0, 0, 0]) with { Costs = costs });
        Assert.That(answer.Weights.ToArray(), Is.EqualTo([0.09, 0.04, 0]).Within(1e-14));
    }

    [Test]
    public void The_limits_that_bind_are_named_and_no_others()
    {
        var limits = new PortfolioLimits
        {
            MaxPosition = 0.3,
            NoShort = ["C"],
            MaxNet = 0.4,
            MaxLeverage = 5,
        };
        var answer = Solve(limits, Problem([1, 0.25, -1], [0, 0, 0]));
        Assert.That(answer.Weights.ToArray(), Is.EqualTo([0.3, 0.1, 0]).Within(1e-11));
        Assert.That(
            answer.Binding.Select(limit => (limit.Kind, limit.Stocks)),
            Is.EqualTo([(LimitKind.Position, 1), (LimitKind.NoShort, 1), (LimitKind.Net, 0)])
        );
        Assert.That(answer.Binding[2].Multiplier, Is.EqualTo(0.15).Within(1e-11));
    }

    [Test]
    public void Positions_outside_the_model_use_up_the_limits()
    {
        var problem = Problem([0, 0, 0], [0, 0, 0]) with { Outside = [new("X", Held: 0.3, Weight: 0.3)] };
        Assert.That(Solve(new() { MaxNet = 0 }, problem).Weights.ToArray(), Is.All.EqualTo(-0.1).Within(1e-11));

        problem = Problem([1, 0, 0], [0, 0, 0]) with { Outside = [new("X", Held: 0.3, Weight: 0)] };
        Assert.That(Solve(new() { MaxTurnover = 0.5 }, problem).Weights.Span[0], Is.EqualTo(0.2).Within(1e-11));
    }

    [Test]
    public void What_cannot_be_traded_stands_and_the_rest_comes_as_near_as_it_can()
    {
        // B and C go as short as their volume lets them, against their targets, and still leave 0.5 − 0.1 − 0.2.
        var limits = new PortfolioLimits
        {
            MaxPosition = 0.4,
            MaxNet = 0,
            MaxParticipation = 0.1,
        };
        bool[] frozen = [true, false, false];
        double[] tradedValue = [9, 1, 2];
        var problem = Problem([0, 1, 1], [0.5, 0, 0]) with { Frozen = frozen, TradedValue = tradedValue };

        var answer = Solve(limits, problem);

        Assert.That(answer.Weights.ToArray(), Is.EqualTo([0.5, -0.1, -0.2]).Within(1e-11));
        Assert.That(
            answer.Breaches.Select(breach => (breach.Kind, breach.Name, Math.Round(breach.Excess, 9))),
            Is.EqualTo([(LimitKind.Position, "A", 0.1), (LimitKind.Net, null, 0.2)])
        );
    }

    [Test]
    public void A_limit_is_met_however_dear_the_trade()
    {
        CostRates[] costs = [new(0, 1000, 0), default, default];
        bool[] frozen = [false, true, true];
        var problem = Problem([0, 0, 0], [0.2, 0, 0]) with { Costs = costs, Frozen = frozen };
        Assert.That(Solve(new() { MaxPosition = 0.1, MaxNet = 0 }, problem).Weights.Span[0], Is.Zero.Within(1e-9));
    }

    [Test]
    public void Turnover_that_does_not_suffice_is_shared_among_the_forced_trades()
    {
        var answer = Solve(new() { MaxPosition = 0.1, MaxTurnover = 0.2 }, Problem([0, 0, 1], [0.4, -0.2, 0]));
        Assert.That(answer.Weights.ToArray(), Is.EqualTo([0.25, -0.15, 0]).Within(1e-14));
        Assert.That(answer.Breaches.Select(breach => breach.Name), Is.EqualTo(["A", "B"]));
    }

    [Test]
    public void A_hundred_thousand_stocks_need_no_square_matrix()
    {
        // One of that size would take 80 GB. Among like stocks, neutrality takes the mean from every target.
        const int Count = 100_000;
        var risk = new RiskModel(
            Enumerable.Range(0, Count).Select(i => $"S{i}"),
            Matrix<double>.Build.Dense(Count, 1, 0.01),
            Vector<double>.Build.Dense(Count, 0.02)
        );
        double[] target = [.. Enumerable.Range(0, Count).Select(i => 2e-5 * (i % 2))];
        var answer = new Optimizer(risk, 355, new() { MaxNet = 0 }).Solve(Problem(target, new double[Count]));
        Assert.That((Vec(answer.Weights.ToArray()) - Vec(target) + 1e-5).InfinityNorm(), Is.LessThan(1e-12));
    }

    [Test]
    public void Bad_input_is_refused_by_name()
    {
        var good = Problem([0, 0, 0], [0, 0, 0]);
        CostRates[] costs = [default, new(-1, 0, 0), default];
        static void Refused(PortfolioLimits limits, PortfolioProblem problem, string message) =>
            Assert.That(
                () => Solve(limits, problem),
                Throws.InstanceOf<ArgumentException>().With.Message.Contains(message)
            );

        Refused(new(), Problem([0, 0], [0, 0, 0]), "Target must have 3 elements, but has 2");
        Refused(new(), Problem([0, 0, 0], [0, double.NaN, 0]), "Held[1]");
        Refused(new(), good with { Costs = costs }, "proportional cost of B");
        Refused(new() { MaxParticipation = 0.1 }, good, "needs each stock's TradedValue");
        Refused(new() { MaxSector = 0.1 }, good, "needs Sectors");
        Refused(new() { MaxLeverage = 0 }, good, "MaxLeverage must be");
    }

    [Test]
    public void Limits_that_allow_only_an_empty_book_are_refused_by_name()
    {
        var longOnly = new PortfolioLimits { MaxNet = 0, NoShort = ["A", "B"] };
        Assert.That(() => longOnly.Validate(["A", "B", "C"]), Throws.Nothing);
        Assert.That(
            () => longOnly.Validate(["A", "B"]),
            Throws.ArgumentException.With.Message.Contains("MaxNet").And.Message.Contains("NoShort")
        );

        var sectors = new Dictionary<string, string> { ["A"] = "Energy" };
        var alone = new PortfolioLimits { MaxSector = 0, Sectors = sectors };
        Assert.That(() => alone.Validate(["A", "B", "C"]), Throws.Nothing);
        Assert.That(() => alone.Validate(["A", "B"]), Throws.ArgumentException.With.Message.Contains("MaxSector"));
    }

    private static PortfolioLimits LimitsOf(JsonNode given, string[] tickers)
    {
        ExposureLimit Exposure(JsonNode? row, int j) =>
            new($"row {j}", tickers.Zip(row.Numbers()).ToDictionary(), (double)given["max_exposures"]![j]!);

        var low = given["low"].Numbers();
        return new()
        {
            MaxPosition = given["high"].Numbers().Distinct().Single(),
            NoShort = [.. tickers.Where((_, i) => low[i] == 0)],
            MaxLeverage = (double?)given["max_leverage"],
            MaxTurnover = (double?)given["max_turnover"],
            Exposures = [.. given["exposures"]?.AsArray().Select(Exposure) ?? []],
        };
    }
}

// Solves the control problem for a model whose parameters you know, and reads its stability report.
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Models;
using StatArb.Core.Solvers;

// One factor and three stocks, driven by four Brownian motions.
var model = SpreadModel.FromDiffusions(
    psi0: CreateMatrix.DenseOfRowArrays<double>([
        [0.18, 0, 0, 0],
    ]),
    psi1: CreateMatrix.DenseOfRowArrays<double>([0.20, 0.15, 0, 0], [0.16, 0.03, 0.20, 0], [0.22, 0, 0.04, 0.18]),
    eta: CreateVector.Dense([0.07]),
    alpha: CreateVector.Dense([0.0, 0.0, 0.0]),
    drift: CreateVector.Dense([0.08, 0.06, 0.09]),
    delta: CreateVector.Dense([12.0, 20.0, 8.0]),
    rate: 0.01
);
var spreads = CreateVector.Dense([0.02, -0.03, 0.01]);

Console.WriteLine(Hjb.AnalyzeStability(model, gamma: -20, Constraint.MarketNeutral));

var steady = Hjb.SolveSteadyState(model, gamma: -20, Constraint.MarketNeutral);
Show("myopic", steady.MyopicPolicy.Weights(spreads));
Show("optimal", steady.Policy.Weights(spreads));

var month = Hjb.SolveFiniteHorizon(model, gamma: -20, horizon: 1.0 / 12, Constraint.MarketNeutral);
Show("one month", month.Policy.Weights(time: 0, spreads));
Console.WriteLine(
    $"Trading 1,000,000 for that month is worth a sure {month.At(0).CertaintyEquivalent(1e6, spreads):N0}."
);

static void Show(string policy, Vector<double> weights) =>
    Console.WriteLine($"{policy.PadRight(10)}{string.Concat(weights.Select(weight => $"{weight:P1}".PadLeft(9)))}");

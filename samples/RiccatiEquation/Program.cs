// The linear-quadratic regulator of a double integrator: AᵀX + XA − XGX + Q = 0 with G = BR⁻¹Bᵀ. No finance is
// involved.
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;

var a = CreateMatrix.DenseOfRowArrays<double>([0, 1], [0, 0]);
var b = CreateMatrix.DenseOfRowArrays<double>([0], [1]);
var (g, q) = (b * b.Transpose(), CreateMatrix.DenseIdentity<double>(2));

var solution = Riccati.SolveContinuous(a, g, q);
var gain = b.Transpose() * solution.X;
Console.WriteLine($"The feedback gain is ({gain[0, 0]:0.00000}, {gain[0, 1]:0.00000}); the closed form is (1, √3).");
var eigenvalues = string.Join(" and ", solution.ClosedLoopEigenvalues.Select(z => $"{z:0.000}"));
Console.WriteLine($"The residual is {solution.Residual:0e0}; the closed loop's eigenvalues are {eigenvalues}.");

var flow = Riccati.SolveDifferential(a, g, q, initial: CreateMatrix.Dense<double>(2, 2), horizon: 5);
Console.WriteLine($"From 0, X is within {(flow.At(5) - solution.X).FrobeniusNorm():0e0} of that by time 5.");

try
{
    Riccati.SolveContinuous(a, 0 * g, q);
}
catch (NoSolutionException refusal)
{
    Console.WriteLine($"Without an input: {refusal.Kind}. {refusal.Message}");
}

using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StatArb.Core.Models;
using StatArb.Core.Solvers;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Solvers;

/// <summary>
/// Checks that start from the control problem itself, and use none of the equations that it is reduced to.
/// </summary>
public class VerificationTests
{
    [Test]
    public void The_value_solves_the_HJB_equation_and_the_policy_attains_its_supremum(
        [Values(-4, 0, 0.2)] double gamma,
        [Values] Constraint constraint
    )
    {
        const double Time = 0.07,
            Wealth = 1.3,
            Dt = 1e-5,
            Dw = 1e-4,
            Dz = 1e-5;
        var (model, z) = (RandomModels.Draw(11, 3, 1), RandomModels.Spreads(12, 3));
        var solution = Hjb.SolveFiniteHorizon(model, gamma, 0.1, constraint);
        var (now, axes) = (solution.At(Time), Matrix<double>.Build.DenseIdentity(3) * Dz);
        Vector<double> Gradient(double w, Vector<double> at) =>
            Vector<double>.Build.Dense(3, i =>
                (now.Value(w, at + axes.Row(i)) - now.Value(w, at - axes.Row(i))) / (2 * Dz)
            );

        var ut = (solution.At(Time + Dt).Value(Wealth, z) - solution.At(Time - Dt).Value(Wealth, z)) / (2 * Dt);
        var uw = (now.Value(Wealth + Dw, z) - now.Value(Wealth - Dw, z)) / (2 * Dw);
        var uww = (now.Value(Wealth + Dw, z) - (2 * now.Value(Wealth, z)) + now.Value(Wealth - Dw, z)) / (Dw * Dw);
        var uwz = (Gradient(Wealth + Dw, z) - Gradient(Wealth - Dw, z)) / (2 * Dw);
        var uzz = Matrix<double>.Build.DenseOfRowVectors(
            axes.EnumerateRows().Select(step => (Gradient(Wealth, z + step) - Gradient(Wealth, z - step)) / (2 * Dz))
        );
        var uncontrolled =
            ut
            + (model.Delta.PointwiseMultiply(model.Theta - z) * Gradient(Wealth, z))
            + (0.5 * (model.Sigma3 * uzz).Trace())
            + (model.Rate * Wealth * uw);
        double Controlled(Vector<double> pi) =>
            (pi * (model.Mu - model.Delta.PointwiseMultiply(z)) * Wealth * uw)
            + (pi * (model.Sigma2 * uwz) * Wealth)
            + (0.5 * pi * (model.Sigma1 * pi) * Wealth * Wealth * uww);

        var optimal = solution.Policy.Weights(Time, z);
        Assert.That(Controlled(optimal), Is.EqualTo(-uncontrolled).Within(1e-3).Percent);

        var (allowed, random) = (new Textbook(model, gamma, constraint).Allowed, new Random(13));
        for (var trial = 0; trial < 100; trial++)
        {
            var change =
                (allowed * Gaussian(allowed.ColumnCount, 1, random)).Column(0).Normalize(2) * (1e-3 * optimal.L2Norm());
            Assert.That(Controlled(optimal + change), Is.LessThan(Controlled(optimal)));
        }
    }

    [Test]
    [Category("Slow")]
    public void Simulated_utility_matches_the_value_and_beats_the_myopic_policy([Values] Constraint constraint)
    {
        // Slow spreads and modest drifts keep the tails of W^γ light, so that the standard error can be trusted.
        const double Gamma = -1,
            Horizon = 0.5;
        var drawn = RandomModels.Draw(21, 3, 1);
        var model = new SpreadModel(
            drawn.Sigma1,
            drawn.Sigma2,
            drawn.Sigma3,
            drawn.Beta,
            Vec(1.5, 2, 2.5),
            drawn.Theta,
            drawn.Mu / 4,
            0.05
        );
        var (solution, z) = (Hjb.SolveFiniteHorizon(model, Gamma, Horizon, constraint), RandomModels.Spreads(22, 3));
        var (optimal, myopic) = Simulate(model, solution, Gamma, z);

        var (error, gains) = (StandardError(optimal), optimal.Zip(myopic, (first, second) => first - second).ToArray());
        TestContext.Out.WriteLine(
            $"Value {solution.At(0).Value(1, z)}, simulated {optimal.Mean()} ± {error}, "
                + $"gain {gains.Mean()} ± {StandardError(gains)}"
        );
        Assert.That(optimal.Mean(), Is.EqualTo(solution.At(0).Value(1, z)).Within(3 * error));
        Assert.That(
            error,
            Is.LessThan(0.01 * Math.Abs(optimal.Mean())),
            "The simulation must be precise enough to tell."
        );
        Assert.That(gains.Mean(), Is.GreaterThan(3 * StandardError(gains)));
    }

    private static double StandardError(double[] sample) => sample.StandardDeviation() / Math.Sqrt(sample.Length);

    /// <summary>
    /// The utilities of final wealth under both policies, on the same paths, by Euler steps in Z and ln W.
    /// </summary>
    private static (double[] Optimal, double[] Myopic) Simulate(
        SpreadModel model,
        FiniteHorizonSolution solution,
        double gamma,
        Vector<double> start
    )
    {
        const int Paths = 40_000,
            Steps = 100;
        var (d, dt, random) = (model.StockCount, solution.Horizon / Steps, new Random(23));
        var joint = Matrix<double>.Build.DenseOfMatrixArray(
            new[,]
            {
                { model.Sigma1, model.Sigma2 },
                { model.Sigma2.Transpose(), model.Sigma3 },
            }
        );
        double[][] root = (joint * dt).Cholesky().Factor.ToRowArrays(),
            sigma1 = model.Sigma1.ToRowArrays();
        double[] delta = [.. model.Delta],
            theta = [.. model.Theta],
            mu = [.. model.Mu],
            normals = new double[2 * d],
            shocks = new double[2 * d],
            pi = new double[d];
        var policies = Enumerable
            .Range(0, Steps)
            .Select(step => new[] { solution.At(step * dt).Policy, solution.MyopicPolicy })
            .ToArray();
        double[][] logs = [new double[Paths], new double[Paths]];
        for (var path = 0; path < Paths; path++)
        {
            var z = start.ToArray();
            foreach (var pair in policies)
            {
                Normal.Samples(random, normals, 0, 1);
                for (var i = 0; i < shocks.Length; i++)
                {
                    shocks[i] = Dot(root[i], normals);
                }

                for (var k = 0; k < pair.Length; k++)
                {
                    pair[k].Weights(z, pi);
                    for (var i = 0; i < d; i++)
                    {
                        logs[k][path] +=
                            pi[i] * (((mu[i] - (delta[i] * z[i]) - (0.5 * Dot(sigma1[i], pi))) * dt) + shocks[i]);
                    }
                }

                for (var i = 0; i < d; i++)
                {
                    z[i] += (delta[i] * (theta[i] - z[i]) * dt) + shocks[d + i];
                }
            }
        }

        double[] Utilities(int k) =>
            Array.ConvertAll(logs[k], log => Math.Exp(gamma * (log + (model.Rate * solution.Horizon))) / gamma);
        return (Utilities(0), Utilities(1));
    }

    private static double Dot(double[] x, double[] y)
    {
        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }
}

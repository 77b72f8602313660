using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Numerics;

/// <summary>The benchmark collection of Benner, Laub and Mehrmann.</summary>
public class CarexTests
{
    [Test]
    public void Is_solved_as_given([Range(1, 20)] int id)
    {
        var problem = Load(id);
        if (id == 11)
        {
            // Its closed loop has the eigenvalues ±i exactly.
            Assert.That(
                Assert.Throws<NoSolutionException>(() => problem.Solve())!.Kind,
                Is.EqualTo(NoSolutionKind.StabilityBoundary)
            );
            return;
        }

        var solution = problem.AssertSolved();
        var error = problem.X is { } x ? (solution.X - x).FrobeniusNorm() / x.FrobeniusNorm() : 0;
        TestContext.Out.WriteLine(
            $"CAREX {id}: n {problem.A.RowCount}, residual {solution.Residual:E1}, error {error:E1}"
        );
        Assert.That(error, Is.LessThan(1e-13));
    }

    [Test]
    public void Is_solved_in_other_units([Values(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 13, 15, 16, 17, 19)] int id)
    {
        var (problem, random) = (Load(id), new Random(id));
        var units = Matrix<double>.Build.DenseDiagonal(problem.A.RowCount, problem.A.RowCount, _ =>
            Math.Pow(10, (12 * random.NextDouble()) - 6)
        );
        var back = units.Inverse();
        AssertClose(back * problem.Transform(units, back).AssertSolved().X * back, problem.Solve().X, 1e-8);
    }

    [Test]
    public void Is_solved_in_rotated_axes([Values(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 13, 15, 16, 17, 18, 19)] int id)
    {
        var problem = Load(id);
        var axes = Gaussian(problem.A.RowCount, problem.A.RowCount, new Random(id)).QR().Q;

        // Rounding the rotated data moves the answer, by up to the problem's condition number times 1e-16.
        var tolerance = id switch
        {
            13 => 1e-2,
            6 or 8 or 17 => 1e-4,
            _ => 1e-7,
        };
        AssertClose(
            axes * problem.Transform(axes, axes.Transpose()).AssertSolved().X * axes.Transpose(),
            problem.Solve().X,
            tolerance
        );
    }

    [Test]
    public void Is_the_limit_of_the_differential_equation(
        [Values(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 13, 15, 17)] int id
    )
    {
        var problem = Load(id);
        var steady = problem.Solve();
        var horizon = -50 / steady.ClosedLoopEigenvalues[0].Real;
        AssertClose(
            Riccati.SolveDifferential(problem.A, problem.G, problem.Q, 0 * problem.Q, horizon).At(horizon),
            steady.X,
            id == 8 ? 1e-8 : 1e-10
        );
    }

    private static RiccatiProblem Load(int id)
    {
        using var json = JsonDocument.Parse(File.ReadAllBytes(Paths.Shared($"data/carex/carex_{id:00}.json")));
        Matrix<double>? Read(string name) =>
            json.RootElement.TryGetProperty(name, out var rows) && rows.ValueKind == JsonValueKind.Array
                ? Rows([
                    .. rows.EnumerateArray()
                        .Select(row => row.EnumerateArray().Select(cell => cell.GetDouble()).ToArray()),
                ])
                : null;

        var b = Read("B")!;
        return new(Read("A")!, RiccatiProblem.Symmetric(b * Read("R")!.Solve(b.Transpose())), Read("Q")!, Read("X"));
    }
}

using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Estimation;

public class CovarianceTests
{
    [Test]
    public void Ledoit_Wolf_agrees_with_scikit_learn([Range(0, 3)] int index)
    {
        static Matrix<double> Read(JsonNode? rows) => Rows([.. rows!.AsArray().Select(row => row.Numbers())]);
        var peer = Fixture.Peers["samples"]![index]!;

        AssertClose(new LedoitWolf().Estimate(Read(peer["rows"])), Read(peer["covariance"]), 1e-12);
        Assert.That(LedoitWolf.Shrinkage(Read(peer["rows"])), Is.EqualTo((double)peer["shrinkage"]!).Within(1e-12));
    }

    [Test]
    public void A_cross_worked_by_hand()
    {
        var rows = Rows([2, 0], [-2, 0], [0, 1], [0, -1]);
        Assert.That(LedoitWolf.Shrinkage(rows), Is.EqualTo(17.0 / 18).Within(1e-15));
        AssertClose(new LedoitWolf().Estimate(rows), Rows([31.0 / 24, 0], [0, 29.0 / 24]), 1e-15);
        AssertClose(new SampleCovariance().Estimate(rows + 7), Rows([8.0 / 3, 0], [0, 2.0 / 3]), 1e-15);
    }

    [Test]
    public void A_sample_already_on_target_does_not_divide_by_zero() =>
        AssertClose(new LedoitWolf().Estimate(Rows([1, 0], [-1, 0], [0, 1], [0, -1])), Rows([0.5, 0], [0, 0.5]), 0);

    [Test]
    public void Bad_observations_are_refused()
    {
        Assert.That(
            () => new LedoitWolf().Estimate(Rows([1, 2], [3, double.NaN])),
            Throws.ArgumentException.With.Message.Contain("observations[1, 1]")
        );
        Assert.That(
            () => new SampleCovariance().Estimate(Rows([1, 2])),
            Throws.ArgumentException.With.Message.Contain("at least 2 rows")
        );
    }
}

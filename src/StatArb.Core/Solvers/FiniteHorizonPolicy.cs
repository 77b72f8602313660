using StatArb.Core.Numerics.Equations;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Solvers;

/// <summary>The optimal policy before a horizon. Each call follows the exact flow to its own time.</summary>
internal sealed class FiniteHorizonPolicy(HjbSystem system, RiccatiFlow flow) : IPolicy
{
    public int StockCount => system.Investor.StockCount;

    public void Weights(double time, ReadOnlySpan<double> spreads, Span<double> weights)
    {
        var (d, remaining) = (StockCount, flow.Horizon - flow.Check(time));
        system.Investor.MyopicPolicy.Weights(spreads, weights);
        using var work = new Workspace(1, d + 2, d + 1);
        var bordered = flow.Evaluate(remaining, work[0].SliceRows(0, d + 1));
        var gradient = work[0].Row(d + 1)[..d];
        for (var i = 0; i < d; i++)
        {
            gradient[i] = 2 * (Vectors.Dot(spreads, bordered.Row(i)) + bordered[i, d]);
        }

        for (var i = 0; i < d; i++)
        {
            weights[i] += system.Investor.Gamma * Vectors.Dot(system.Hedge.Row(i), gradient);
        }
    }
}

using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Equations;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Solvers;

/// <summary>The optimal policy before a horizon. Each call follows the exact flow to its own time.</summary>
internal sealed class FiniteHorizonPolicy(HjbSystem system, RiccatiFlow flow) : IPolicy
{
    public int StockCount => system.Problem.StockCount;

    public void Weights(double time, ReadOnlySpan<double> spreads, Span<double> weights)
    {
        var d = StockCount;
        var remaining = flow.Horizon - flow.Check(time);
        system.Problem.MyopicPolicy.Weights(spreads, weights);

        using var work = new Workspace(1, d + 3, d + 1);
        var bordered = flow.Evaluate(remaining, work[0].SliceRows(0, d + 1));

        // The whitened spreads, and then the constant one.
        var state = work[0].Row(d + 1);
        state[d] = 1 / HjbSystem.Border;
        for (var i = 0; i < d; i++)
        {
            state[i] = Vectors.Dot(system.Whitening.Row(i), spreads);
        }

        // 2Xz + y, which is (2Cz + b)/γ.
        var gradient = work[0].Row(d + 2)[..d];
        for (var i = 0; i < d; i++)
        {
            gradient[i] = 2 * Vectors.Dot(bordered.Row(i), state);
        }

        for (var i = 0; i < d; i++)
        {
            weights[i] += system.Problem.Gamma * Vectors.Dot(system.Hedge.Row(i), gradient);
        }
    }
}

using StatArb.Core.Numerics.Equations;

namespace StatArb.Core.Solvers;

/// <summary>The solution of an HJB problem at every time from the start, t = 0, to the horizon T.</summary>
public sealed class FiniteHorizonSolution
{
    private readonly HjbSystem _system;
    private readonly RiccatiFlow _flow;

    internal FiniteHorizonSolution(HjbSystem system, double horizon)
    {
        (_system, _flow) = (system, system.Flow(horizon));
        Policy = new FiniteHorizonPolicy(system, _flow);
    }

    /// <summary>T, in years from the start.</summary>
    public double Horizon => _flow.Horizon;

    /// <summary>
    /// The optimal policy, π = M(μ − δz + Σ2(2C(t)z + b(t)))/(1 − γ), for t from 0 to T. It turns myopic at T. For many
    /// spreads at one time, <see cref="HjbSnapshot.Policy"/> is faster.
    /// </summary>
    public IPolicy Policy { get; }

    /// <summary>The myopic policy, π = M(μ − δz)/(1 − γ): the optimal one without its hedging demand.</summary>
    public LinearPolicy MyopicPolicy => _system.Problem.MyopicPolicy;

    /// <summary>a, b, C, the policy and the value function at one time.</summary>
    /// <param name="time">t, in years from the start: from 0 to <see cref="Horizon"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The time is outside that range.</exception>
    public HjbSnapshot At(double time) => new(_system, _flow, _flow.Check(time));
}

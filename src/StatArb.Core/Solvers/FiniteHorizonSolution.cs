using System.Text.Json.Serialization;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Equations;

namespace StatArb.Core.Solvers;

/// <summary>The solution of an HJB problem at every time from the start, t = 0, to the horizon T.</summary>
public sealed class FiniteHorizonSolution
{
    // Each time to the horizon that is sampled for t* is this share of the one before.
    private const double SampleRatio = 0.9;

    private readonly HjbSystem _system;
    private readonly RiccatiFlow _flow;

    internal FiniteHorizonSolution(HjbSystem system, double horizon)
    {
        _system = system;
        _flow = system.Flow(horizon);
        Policy = new FiniteHorizonPolicy(system, _flow);
    }

    /// <summary>T, in years from the start.</summary>
    public double Horizon => _flow.Horizon;

    /// <summary>
    /// The optimal policy, π = M(μ − δz + Σ2(2C(t)z + b(t)))/(1 − γ), for t from 0 to T. It turns myopic at T. For many
    /// spreads at one time, <see cref="HjbSnapshot.Policy"/> is faster.
    /// </summary>
    [JsonIgnore]
    public IPolicy Policy { get; }

    /// <summary>The solution at time 0.</summary>
    public HjbSnapshot AtStart => At(0);

    /// <summary>The myopic policy, π = M(μ − δz)/(1 − γ): the optimal one without its hedging demand.</summary>
    public LinearPolicy MyopicPolicy => _system.Problem.MyopicPolicy;

    /// <summary>a, b, C, the policy and the value function at one time.</summary>
    /// <param name="time">t, in years from the start: from 0 to <see cref="Horizon"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The time is outside that range.</exception>
    public HjbSnapshot At(double time) => new(_system, _flow, _flow.Check(time));

    /// <summary>
    /// t*: the first time at which an eigenvalue of R(t) has a real part of 0 or less, or T where there is none. Before
    /// it, the equation for b forgets its end value. It is 0 where the horizon is too short for that to begin.
    /// </summary>
    /// <remarks>
    /// R is sampled each time that T − t has shrunk by a tenth, and the first change is bisected. A loss of stability
    /// that begins and ends between two samples is missed.
    /// </remarks>
    public double FindStableUntil()
    {
        if (!IsStable(Horizon))
        {
            return 0;
        }

        // Both are times to the horizon.
        var stable = Horizon;
        var unstable = SampleRatio * Horizon;
        var negligible = 1e-6 / _system.Equation.A.Norm();
        while (IsStable(unstable))
        {
            if (unstable == 0)
            {
                return Horizon;
            }

            stable = unstable;
            unstable = stable > negligible ? SampleRatio * stable : 0;
        }

        for (var halvings = 0; halvings < 50; halvings++)
        {
            var middle = (stable + unstable) / 2;
            if (IsStable(middle))
            {
                stable = middle;
            }
            else
            {
                unstable = middle;
            }
        }

        return Horizon - stable;
    }

    private bool IsStable(double remaining) => At(Horizon - remaining).REigenvalues[0].Real > 0;
}

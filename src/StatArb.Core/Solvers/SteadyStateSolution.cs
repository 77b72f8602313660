using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;

namespace StatArb.Core.Solvers;

/// <summary>The limit of an HJB problem's solution as its horizon recedes.</summary>
public sealed class SteadyStateSolution
{
    private readonly HjbSystem _system;
    private readonly Dense _x;
    private readonly double[] _y;

    internal SteadyStateSolution(HjbSystem system)
    {
        (_x, _y, GrowthRate) = system.SteadyState();
        _system = system;
        Policy = system.OptimalPolicy(_x, _y);
        MyopicPolicy = system.Problem.MyopicPolicy;
    }

    /// <summary>
    /// C̄, d×d: the root of AᵀC + CA + CQC + P = 0 for which A + QC is stable. It has the sign of γ, and is 0 at γ = 0.
    /// </summary>
    public Matrix<double> C => _system.ToC(_x);

    /// <summary>b̄: the solution of (C̄Q + Aᵀ)b = h − C̄f.</summary>
    public Vector<double> B => _system.ToB(_y);

    /// <summary>
    /// The long-run growth rate of the certainty equivalent, annual and continuously compounded, interest included: the
    /// limit of a/(γτ). At γ = 0 it is the expected growth rate of log wealth.
    /// </summary>
    public double GrowthRate { get; }

    /// <summary>The optimal policy, π = M(μ − δz + Σ2(2C̄z + b̄))/(1 − γ).</summary>
    public LinearPolicy Policy { get; }

    /// <summary>The myopic policy, π = M(μ − δz)/(1 − γ): the optimal one without its hedging demand.</summary>
    public LinearPolicy MyopicPolicy { get; }
}

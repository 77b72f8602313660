using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;

namespace StatArb.Core.Solvers;

/// <summary>The limit of an HJB problem's solution as its horizon recedes.</summary>
public sealed class SteadyStateSolution
{
    private readonly HjbSystem _system;

    // C̄/γ and b̄/γ, for the whitened spreads.
    private readonly Dense _x;
    private readonly double[] _y;

    internal SteadyStateSolution(HjbSystem system)
    {
        _system = system;
        (_x, _y) = system.SteadyState();
        GrowthRate = system.GrowthRate(_x, _y);
        Policy = system.OptimalPolicy(_x, _y);
        MyopicPolicy = system.Problem.MyopicPolicy;
    }

    /// <summary>
    /// C̄, d×d: the root of AᵀC + CA + CQC + P = 0 for which A + QC is stable. It has the sign of γ, and is 0 at γ = 0.
    /// </summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> C => _system.ToC(_x);

    /// <summary>b̄: the solution of (C̄Q + Aᵀ)b = h − C̄f.</summary>
    public Vector<double> B => _system.ToB(_y);

    /// <summary>R = −(C̄Q + Aᵀ), d×d and per year. Its eigenvalues have real parts above 0.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> R => _system.PaperEquations.R(C);

    /// <summary>L̄: the limit of da/dt, which is −γ times <see cref="GrowthRate"/>.</summary>
    public double L => -_system.Problem.Gamma * GrowthRate;

    /// <summary>
    /// The long-run growth rate of the certainty equivalent, annual and continuously compounded, interest included: the
    /// limit of a/(γτ). At γ = 0 it is the expected growth rate of log wealth.
    /// </summary>
    public double GrowthRate { get; }

    /// <summary>The optimal policy, π = M(μ − δz + Σ2(2C̄z + b̄))/(1 − γ).</summary>
    public LinearPolicy Policy { get; }

    /// <summary>The myopic policy, π = M(μ − δz)/(1 − γ): the optimal one without its hedging demand.</summary>
    public LinearPolicy MyopicPolicy { get; }

    /// <summary>
    /// λ*/(γg) = (βᵀΣ1⁻¹β)⁻¹βᵀΣ1⁻¹(μ − δz + Σ2(2Cz + b)): for each factor, the annual return that neutrality forgoes on
    /// a first unit of exposure. Unlike λ*, it has a limit as the horizon recedes. It is 0 without the constraint.
    /// </summary>
    /// <remarks>Where β's columns are dependent, many multipliers serve, and this is one of them.</remarks>
    /// <param name="spreads">z: the d spreads, in units of cumulative return.</param>
    /// <exception cref="ArgumentException">The length is not d, or a spread is not finite.</exception>
    public Vector<double> ScaledMultiplier(Vector<double> spreads) =>
        _system.PaperEquations.ScaledMultiplier(B, C, spreads);
}

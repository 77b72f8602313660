using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Equations;
using StatArb.Core.Numerics.Kernels;
using Complex = System.Numerics.Complex;

namespace StatArb.Core.Solvers;

/// <summary>
/// A finite-horizon solution at one time t. Its value function is u(w, z) = w^γ·exp(a + bᵀz + zᵀCz)/γ.
/// </summary>
/// <remarks>At γ = 0, a, b and C are 0, and the value and certainty equivalent are those of log utility.</remarks>
public sealed class HjbSnapshot
{
    private readonly HjbSystem _system;

    // C/γ and b/γ for the whitened spreads, and a/γ.
    private readonly Dense _x;
    private readonly double[] _y;
    private readonly Lazy<double> _level;

    internal HjbSnapshot(HjbSystem system, RiccatiFlow flow, double time)
    {
        const double Border = HjbSystem.Border;
        var d = system.Problem.StockCount;
        var remaining = flow.Horizon - time;
        var bordered = flow.Evaluate(remaining, new(d + 1, d + 1));
        Time = time;
        _system = system;
        _x = bordered.Slice(0, d, 0, d);
        _y = (2 / Border * bordered.Slice(0, d, d, 1)).Column(0);
        _level = new(() => (bordered[d, d] / (Border * Border)) + system.Accrual(flow, remaining));
    }

    /// <summary>t, in years from the start.</summary>
    public double Time { get; }

    /// <summary>a(t): the value's exponent at z = 0. It is 0 at the horizon. Computed on first use.</summary>
    public double A => Gamma * _level.Value;

    /// <summary>b(t): the exponent's gradient at z = 0. It is 0 at the horizon.</summary>
    public Vector<double> B => _system.ToB(_y);

    /// <summary>
    /// C(t), d×d and symmetric: half the exponent's Hessian. It is semi-definite with the sign of γ, and 0 at the
    /// horizon.
    /// </summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> C => _system.ToC(_x);

    /// <summary>R(t) = −(CQ + Aᵀ), d×d and per year: db/dt = R(t)b − Cf + h.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> R => _system.PaperEquations.R(C);

    /// <summary>The eigenvalues of <see cref="R"/>, by rising real part.</summary>
    public IReadOnlyList<Complex> REigenvalues => _system.REigenvalues(_x);

    /// <summary>L(t) = da/dt, per year.</summary>
    public double L => -Gamma * _system.GrowthRate(_x, _y);

    /// <summary>The optimal weights at this time: the myopic ones plus <see cref="HedgingDemand"/>.</summary>
    public LinearPolicy Policy => _system.OptimalPolicy(_x, _y);

    /// <summary>
    /// The weights MΣ2(2Cz + b)/(1 − γ), held against changes in the spreads and so in later opportunities.
    /// </summary>
    public LinearPolicy HedgingDemand => _system.HedgingDemand(_x, _y);

    private double Gamma => _system.Problem.Gamma;

    /// <summary>
    /// u(w, z): the expected utility of final wealth under the optimal policy. For a large |γ|, w^γ soon leaves the
    /// range of a double; <see cref="CertaintyEquivalent"/> ranks alike and does not.
    /// </summary>
    /// <inheritdoc cref="CertaintyEquivalent"/>
    public double Value(double wealth, Vector<double> spreads)
    {
        var logarithm = Math.Log(Guard.Positive(wealth)) + LogGrowth(spreads);
        return Gamma == 0 ? logarithm : Math.Exp(Gamma * logarithm) / Gamma;
    }

    /// <summary>
    /// w·exp((a + bᵀz + zᵀCz)/γ): the sure wealth at the horizon that is as good as trading optimally until then.
    /// </summary>
    /// <param name="wealth">w, above 0, in any currency.</param>
    /// <param name="spreads">z: the d spreads, in units of cumulative return.</param>
    /// <exception cref="ArgumentException">
    /// The wealth is not above 0, the length is not d, or a value is not finite.
    /// </exception>
    public double CertaintyEquivalent(double wealth, Vector<double> spreads) =>
        Guard.Positive(wealth) * Math.Exp(LogGrowth(spreads));

    /// <summary>
    /// λ*: the Lagrange multiplier of βᵀπ = 0, as the paper scales it. It is γ·exp(a + bᵀz + zᵀCz) times
    /// <see cref="ScaledMultiplier"/>, so for a large |γ| and a long horizon it can round to 0.
    /// </summary>
    /// <param name="spreads">z: the d spreads, in units of cumulative return.</param>
    /// <exception cref="ArgumentException">The length is not d, or a spread is not finite.</exception>
    public Vector<double> Multiplier(Vector<double> spreads) =>
        Gamma * Math.Exp(Gamma * LogGrowth(spreads)) * ScaledMultiplier(spreads);

    /// <inheritdoc cref="SteadyStateSolution.ScaledMultiplier"/>
    public Vector<double> ScaledMultiplier(Vector<double> spreads) =>
        _system.PaperEquations.ScaledMultiplier(B, C, spreads);

    private double LogGrowth(Vector<double> spreads)
    {
        var z = _system.Whitening * Guard.Copy(spreads, _y.Length);
        return _level.Value + Vectors.Dot(_y, z) + Vectors.Dot(z, _x * z);
    }
}

using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Equations;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Solvers;

/// <summary>
/// A finite-horizon solution at one time t. Its value function is u(w, z) = w^γ·exp(a + bᵀz + zᵀCz)/γ.
/// </summary>
/// <remarks>At γ = 0, a, b and C are 0, and the value and certainty equivalent are those of log utility.</remarks>
public sealed class HjbSnapshot
{
    private readonly HjbSystem _system;
    private readonly Dense _x;
    private readonly double[] _y;
    private readonly Lazy<double> _level;

    internal HjbSnapshot(HjbSystem system, RiccatiFlow flow, double time)
    {
        var (d, remaining) = (system.Problem.StockCount, flow.Horizon - time);
        var bordered = flow.Evaluate(remaining, new(d + 1, d + 1));
        (_system, Time, _x, _y) = (
            system,
            time,
            bordered.Slice(0, d, 0, d),
            (2 / HjbSystem.Border * bordered.Slice(0, d, d, 1)).Column(0)
        );
        _level = new(() => (bordered[d, d] / (HjbSystem.Border * HjbSystem.Border)) + system.Accrual(flow, remaining));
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
    public Matrix<double> C => _system.ToC(_x);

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

    private double LogGrowth(Vector<double> spreads)
    {
        var z = _system.Whitening * Guard.Copy(spreads, _y.Length);
        return _level.Value + Vectors.Dot(_y, z) + Vectors.Dot(z, _x * z);
    }
}

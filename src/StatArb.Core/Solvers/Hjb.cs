using StatArb.Core.Models;
using StatArb.Core.Numerics;

namespace StatArb.Core.Solvers;

/// <summary>
/// Solves the Hamilton–Jacobi–Bellman equation of an investor who trades the stocks of a <see cref="SpreadModel"/> to
/// maximise the expected utility w^γ/γ of final wealth (ln w at γ = 0). The value is w^γ·exp(a + bᵀz + zᵀCz)/γ.
/// </summary>
/// <remarks>
/// M is Σ1⁻¹ without a constraint, and N(NᵀΣ1N)⁻¹Nᵀ when market neutral, where the columns of N span the null space of
/// βᵀ. With k = γ/(1 − γ): Q = 2kΣ2ᵀMΣ2 + 2Σ3, A = −kΣ2ᵀMδ − δ, P = (k/2)δMδ, f = 2kΣ2ᵀMμ + 2δθ and h = kδMμ.
/// </remarks>
public static class Hjb
{
    /// <summary>
    /// The myopic policy π = M(μ − δz)/(1 − γ), which is optimal for an instant's horizon. It exists for every γ.
    /// </summary>
    /// <param name="model">The stocks and their spreads.</param>
    /// <param name="gamma">γ, below 1. Relative risk aversion is 1 − γ.</param>
    /// <param name="constraint">The portfolios allowed.</param>
    /// <exception cref="ArgumentOutOfRangeException">γ is not a finite number below 1.</exception>
    public static LinearPolicy SolveMyopic(SpreadModel model, double gamma, Constraint constraint = Constraint.None) =>
        new ControlProblem(model, gamma, constraint).MyopicPolicy;

    /// <summary>The solution for a horizon that is infinitely far away. It exists for every γ ≤ 0.</summary>
    /// <inheritdoc cref="SolveMyopic"/>
    /// <exception cref="NoSolutionException">
    /// There is no steady state, which can happen for γ &gt; 0 and comes with a
    /// <see cref="NoSolutionException.BlowUpTime"/>, or rounding hides it.
    /// </exception>
    public static SteadyStateSolution SolveSteadyState(
        SpreadModel model,
        double gamma,
        Constraint constraint = Constraint.None
    ) => new(new HjbSystem(new ControlProblem(model, gamma, constraint)));

    /// <summary>
    /// The solution for a horizon T. The flow is exact, and its cost is logarithmic in T. It exists for every γ ≤ 0.
    /// </summary>
    /// <param name="model">The stocks and their spreads.</param>
    /// <param name="gamma">γ, below 1. Relative risk aversion is 1 − γ.</param>
    /// <param name="horizon">T, in years from the start: 0 or more.</param>
    /// <param name="constraint">The portfolios allowed.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// γ is not a finite number below 1, or T is negative or not finite.
    /// </exception>
    /// <exception cref="NoSolutionException">
    /// Expected utility is infinite, which can happen for γ &gt; 0. It is finite for horizons below
    /// <see cref="NoSolutionException.BlowUpTime"/>.
    /// </exception>
    public static FiniteHorizonSolution SolveFiniteHorizon(
        SpreadModel model,
        double gamma,
        double horizon,
        Constraint constraint = Constraint.None
    ) => new(new HjbSystem(new ControlProblem(model, gamma, constraint)), Guard.NotNegative(horizon));

    /// <summary>The coefficients of the equations for a, b and C, unsolved. They exist for every γ.</summary>
    /// <inheritdoc cref="SolveMyopic"/>
    public static HjbEquations Equations(SpreadModel model, double gamma, Constraint constraint = Constraint.None) =>
        new(new ControlProblem(model, gamma, constraint));

    /// <summary>
    /// Tests each condition for a steady state, and describes the approach to it. That there is none is a finding, not
    /// an error.
    /// </summary>
    /// <inheritdoc cref="SolveMyopic"/>
    public static StabilityReport AnalyzeStability(
        SpreadModel model,
        double gamma,
        Constraint constraint = Constraint.None
    ) => new(model, gamma, constraint);
}

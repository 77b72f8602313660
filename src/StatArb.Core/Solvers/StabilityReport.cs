using System.Numerics;
using StatArb.Core.Models;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Equations;
using StatArb.Core.Numerics.Kernels;
using static System.FormattableString;

namespace StatArb.Core.Solvers;

/// <summary>
/// Whether, why and how fast an HJB problem settles as its horizon recedes. <see cref="Hjb"/> defines the matrices.
/// What belongs to the steady state is null, or empty, where there is none.
/// </summary>
public sealed class StabilityReport
{
    private readonly string _title;
    private readonly string? _failure;
    private readonly int _hiddenModes;

    internal StabilityReport(SpreadModel model, double gamma, Constraint constraint)
    {
        var problem = new ControlProblem(model, gamma, constraint);
        var system = new HjbSystem(problem);
        var d = model.StockCount;
        var kind = problem.IsNeutral ? "market neutral" : "unconstrained";
        _title = Invariant($"Stability of {model}, gamma = {gamma}, {kind}");

        // P is congruent to γM, which has the same signs and is better conditioned.
        var gammaM = new Dense(d, d).AddTransposeProduct(gamma, problem.Root, problem.Root).Symmetrize();
        QDefiniteness = StabilityConditions.Signs(system.Q);
        PDefiniteness = StabilityConditions.Signs(gammaM);

        var fixedModes = Controllability.FixedModes(system.Equation.A, system.Q, 1e-14);
        IsControllable = fixedModes.Length == 0;
        IsStabilizable = fixedModes.All(mode => mode.Real < 0);

        var beta = Subspace.OfColumns(model.Parts.Beta);
        BetaRank = beta.Dimension;
        CouplingRank = StabilityConditions.CouplingRank(model.Parts.Delta, beta);

        // At γ = 0, P is 0 and sees no portfolio.
        var allowed = problem.IsNeutral ? beta.Complement : Dense.Identity(d);
        var hiddenModes = StabilityConditions.UnobservableModes(model.Parts.Delta, gamma == 0 ? new(0, d) : allowed);
        _hiddenModes = hiddenModes.Count;
        IsDetectable = hiddenModes.All(mode => mode < 0);

        try
        {
            var (x, y) = system.SteadyState();
            CDefiniteness = StabilityConditions.Signs(gamma * x);
            GrowthRate = system.GrowthRate(x, y);
            REigenvalues = system.REigenvalues(x);
        }
        catch (NoSolutionException failure)
        {
            _failure = failure.Message;
            BlowUpTime = failure.BlowUpTime;
            return;
        }

        var free = problem.IsNeutral ? TryGrowthRate(model, gamma, Constraint.None) : GrowthRate;
        var neutral = problem.IsNeutral ? GrowthRate : TryGrowthRate(model, gamma, Constraint.MarketNeutral);
        if (free - neutral is { } cost)
        {
            // Where neutrality is free, rounding could leave the difference just below 0.
            NeutralityCost = Math.Max(cost, 0);
        }
    }

    /// <summary>
    /// The signs of Q, the Riccati equation's quadratic coefficient. It is positive definite for every γ &lt; 1.
    /// </summary>
    public Definiteness QDefiniteness { get; }

    /// <summary>
    /// The signs of P, the constant term. It has the sign of γ, and is singular when neutrality rules out a portfolio.
    /// </summary>
    public Definiteness PDefiniteness { get; }

    /// <summary>
    /// The signs of C̄. It has the sign of γ, and is singular, or as good as singular, where P barely sees a mode of A.
    /// </summary>
    public Definiteness? CDefiniteness { get; }

    /// <summary>
    /// Whether feedback through Q can move every eigenvalue of A, by an orthogonal staircase reduction.
    /// </summary>
    public bool IsControllable { get; }

    /// <summary>Whether every eigenvalue of A that Q cannot move is stable.</summary>
    public bool IsStabilizable { get; }

    /// <summary>Whether P sees every mode of A, by Hautus's test. A steady state does not need this.</summary>
    public bool IsObservable => _hiddenModes == 0;

    /// <summary>
    /// Whether every mode that P does not see is stable. With <see cref="IsStabilizable"/>, it gives γ &lt; 0 a steady
    /// state.
    /// </summary>
    public bool IsDetectable { get; }

    /// <summary>The rank of β: the number of independent constraints that neutrality sets.</summary>
    public int BetaRank { get; }

    /// <summary>rank((I − ββ⁺)δβ), where β⁺ is the pseudo-inverse. It is 0 where all speeds are equal.</summary>
    public int CouplingRank { get; }

    /// <summary>
    /// Whether <see cref="CouplingRank"/> equals <see cref="BetaRank"/>. For γ ≠ 0, that suffices to make the neutral
    /// problem observable.
    /// </summary>
    public bool MeetsRankCondition => CouplingRank == BetaRank;

    /// <summary>Whether C and b have limits as the horizon recedes.</summary>
    public bool HasSteadyState => _failure is null;

    /// <summary>The horizon, in years, from which expected utility is infinite; null where there is none.</summary>
    public double? BlowUpTime { get; }

    /// <summary>
    /// The eigenvalues of R = −(C̄Q + Aᵀ), per year, by rising real part. All real parts are above 0.
    /// </summary>
    public IReadOnlyList<Complex> REigenvalues { get; } = [];

    /// <summary>
    /// λ, per year: the least real part in R's spectrum. With τ years to go, b − b̄ decays like exp(−λτ), and C − C̄
    /// like exp(−2λτ).
    /// </summary>
    public double? ConvergenceRate => HasSteadyState ? REigenvalues[0].Real : null;

    /// <inheritdoc cref="SteadyStateSolution.GrowthRate"/>
    public double? GrowthRate { get; }

    /// <summary>
    /// The unconstrained <see cref="GrowthRate"/> less the market-neutral one, per year; null unless both exist.
    /// </summary>
    public double? NeutralityCost { get; }

    /// <summary>The findings, one on each line.</summary>
    public override string ToString()
    {
        var lines = new List<string> { _title };
        void Add(string label, string finding) => lines.Add($"  {label.PadRight(18)}{finding}");

        var rank = $"{(MeetsRankCondition ? "met" : "not met")}: rank {CouplingRank} of {BetaRank}";
        Add("Q", Describe(QDefiniteness));
        Add("P", Describe(PDefiniteness));
        Add("(A, Q)", DescribeControl());
        Add("(P, A)", DescribeObservation());
        Add("Rank condition", $"{rank} (sufficient for neutral observability, not necessary)");
        Add("Steady state", _failure ?? $"exists; C is {Describe(CDefiniteness!.Value)}");
        if (ConvergenceRate is { } rate)
        {
            var cost = NeutralityCost is null
                ? "unknown: only one problem has a steady state"
                : Invariant($"{100 * NeutralityCost:F2}% a year");
            Add("Spectrum of R", Invariant($"real parts from {rate:G4} to {REigenvalues[^1].Real:G4} a year"));
            Add("Convergence", Invariant($"b halves its gap every {Math.Log(2) / rate:G3} years, C twice as fast"));
            Add("Long-run growth", Invariant($"{100 * GrowthRate:F2}% a year, of the certainty equivalent"));
            Add("Neutrality costs", cost);
        }

        return string.Join(Environment.NewLine, lines);
    }

    private string DescribeControl()
    {
        if (IsControllable)
        {
            return "controllable, so stabilisable";
        }

        return $"not controllable, {(IsStabilizable ? "but" : "nor")} stabilisable";
    }

    private string DescribeObservation()
    {
        if (IsObservable)
        {
            return "observable, so detectable";
        }

        return $"not observable (hidden modes: {_hiddenModes}), {(IsDetectable ? "but" : "nor")} detectable";
    }

    private static double? TryGrowthRate(SpreadModel model, double gamma, Constraint constraint)
    {
        try
        {
            return Hjb.SolveSteadyState(model, gamma, constraint).GrowthRate;
        }
        catch (NoSolutionException)
        {
            return null;
        }
    }

    private static string Describe(Definiteness definiteness) =>
        definiteness switch
        {
            Definiteness.Zero => "zero",
            Definiteness.PositiveDefinite => "positive definite",
            Definiteness.PositiveSemidefinite => "positive semi-definite",
            Definiteness.NegativeDefinite => "negative definite",
            Definiteness.NegativeSemidefinite => "negative semi-definite",
            _ => "indefinite",
        };
}

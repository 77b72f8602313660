using StatArb.Core.Numerics;
using StatArb.Core.Solvers;

namespace StatArb.Core.Backtesting;

/// <summary>
/// The strategies that solve the control problem for each window's model. Without a model or a solution they hold cash.
/// </summary>
public static partial class Strategy
{
    /// <summary>
    /// The paper's four: unconstrained-myopic, unconstrained-optimal, neutral-myopic and neutral-optimal.
    /// </summary>
    public static IReadOnlyList<IStrategy> Paper { get; } =
    [
        Myopic(Constraint.None),
        Optimal(Constraint.None),
        Myopic(Constraint.MarketNeutral),
        Optimal(Constraint.MarketNeutral),
    ];

    /// <summary>The policy of <see cref="Hjb.SolveMyopic"/>, named unconstrained-myopic or neutral-myopic.</summary>
    public static IStrategy Myopic(Constraint constraint) =>
        new Solved("myopic", constraint, window => window.Problem(constraint).MyopicPolicy);

    /// <summary>
    /// The policy of <see cref="Hjb.SolveSteadyState"/>, named unconstrained-optimal or neutral-optimal.
    /// </summary>
    public static IStrategy Optimal(Constraint constraint) =>
        new Solved("optimal", constraint, window => window.Problem(constraint).SteadyPolicy);

    /// <summary>
    /// The optimal policy for a horizon at the next fit, named unconstrained-finite or neutral-finite. Its hedging
    /// demand fades as that day nears.
    /// </summary>
    public static IStrategy FiniteHorizon(Constraint constraint) =>
        new Solved("finite", constraint, window =>
            Hjb.SolveFiniteHorizon(
                window.Fit.Model,
                window.Gamma,
                window.Test / window.Market.PeriodsPerYear,
                constraint
            ).Policy
        );

    private sealed class Solved(string kind, Constraint constraint, Func<TrainingWindow, IPolicy> solve) : IStrategy
    {
        public string Name { get; } =
            $"{(Guard.Defined(constraint) == Constraint.None ? "unconstrained" : "neutral")}-{kind}";

        public TradingRule Prepare(TrainingWindow window)
        {
            try
            {
                return (Guard.NotNull(window).Fit.Failure ?? NothingAllowed(window)) is { } reason
                    ? TradingRule.Cash(reason)
                    : TradingRule.Follow(window, solve(window));
            }
            catch (NoSolutionException cause)
            {
                return TradingRule.Cash(cause.Message);
            }
        }

        public override string ToString() => Name;

        private string? NothingAllowed(TrainingWindow window) =>
            window.Problem(constraint).Root.Rows == 0
                ? $"No portfolio of the {window.Fit.Tickers.Count} stocks chosen is neutral to "
                    + $"{window.Fit.Factors.Count} factors."
                : null;
    }
}

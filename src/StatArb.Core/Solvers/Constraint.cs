namespace StatArb.Core.Solvers;

/// <summary>The portfolios that a policy may hold.</summary>
public enum Constraint
{
    /// <summary>Any weights, long or short; the rest of the wealth is lent or borrowed at the interest rate.</summary>
    None,

    /// <summary>
    /// Only weights with βᵀπ = 0: no exposure to any factor. Where β has rank d, that leaves cash alone.
    /// </summary>
    MarketNeutral,
}

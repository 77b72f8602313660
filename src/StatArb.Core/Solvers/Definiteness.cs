namespace StatArb.Core.Solvers;

/// <summary>
/// The signs of a symmetric matrix's eigenvalues. One that is lost in rounding beside the largest counts as 0.
/// </summary>
public enum Definiteness
{
    /// <summary>All are 0.</summary>
    Zero,

    /// <summary>All are above 0.</summary>
    PositiveDefinite,

    /// <summary>Some are above 0, and the others are 0.</summary>
    PositiveSemidefinite,

    /// <summary>All are below 0.</summary>
    NegativeDefinite,

    /// <summary>Some are below 0, and the others are 0.</summary>
    NegativeSemidefinite,

    /// <summary>Some are above 0, and some below.</summary>
    Indefinite,
}

namespace StatArb.Core.Estimation;

/// <summary>
/// The deterministic terms of <see cref="Johansen"/>'s model. A restricted term appears only inside the spreads; an
/// unrestricted one is free in each series' equation.
/// </summary>
public enum JohansenTrend
{
    /// <summary>Δx = αβᵀx + …: spreads revert to zero. It is statsmodels' <c>det_order=-1</c>.</summary>
    None,

    /// <summary>Δx = α(βᵀx + c) + …: spreads revert to a mean, and the series do not drift.</summary>
    RestrictedConstant,

    /// <summary>
    /// Δx = αβᵀx + μ + …: spreads revert to a mean, and the series drift. It is statsmodels' <c>det_order=0</c>. Its
    /// critical values assume a strong drift, and without one it finds cointegration too often.
    /// </summary>
    UnrestrictedConstant,

    /// <summary>Δx = α(βᵀx + ct) + μ + …: spreads revert to a straight line, and the series may drift.</summary>
    RestrictedTrend,

    /// <summary>
    /// Δx = αβᵀx + μ + νt + …: the series have quadratic trends. Its critical values assume that they do, and
    /// otherwise it finds cointegration far too often.
    /// </summary>
    UnrestrictedTrend,

    /// <summary>
    /// A straight line is taken out of each series first, and then the constant is unrestricted. It is statsmodels'
    /// <c>det_order=1</c>, and serves to reproduce it. Its critical values are those of
    /// <see cref="UnrestrictedTrend"/>, with the same fault: prefer <see cref="RestrictedTrend"/>.
    /// </summary>
    Detrended,
}

namespace StatArb.Core.Estimation;

/// <summary>
/// The outcome of <see cref="Johansen"/>. Each list has an element for each series, and element r tests the hypothesis
/// of at most r cointegrating vectors. Unfit series have a <see cref="Failure"/> and empty lists.
/// </summary>
public sealed record JohansenResult
{
    /// <summary>λ: the squared canonical correlations of changes with levels, largest first.</summary>
    public IReadOnlyList<double> Eigenvalues { get; init; } = [];

    /// <summary>−n·Σ ln(1 − λᵢ) over i ≥ r: the statistic of rank r against full rank.</summary>
    public IReadOnlyList<double> Trace { get; init; } = [];

    /// <summary>−n·ln(1 − λᵣ): the statistic of rank r against r + 1.</summary>
    public IReadOnlyList<double> MaxEigenvalue { get; init; } = [];

    /// <summary>The asymptotic values above which <see cref="Trace"/> rejects rank r.</summary>
    public IReadOnlyList<CriticalValues> TraceCriticalValues { get; init; } = [];

    /// <summary>The asymptotic values above which <see cref="MaxEigenvalue"/> rejects rank r.</summary>
    public IReadOnlyList<CriticalValues> MaxEigenvalueCriticalValues { get; init; } = [];

    /// <summary>
    /// The number of cointegrating vectors: the first r that the trace statistic does not reject at 5%. A rank equal
    /// to the number of series says that each is stationary by itself, which for prices is a reason for doubt.
    /// </summary>
    public int? Rank { get; init; }

    /// <summary>
    /// β for each eigenvalue: a coefficient for each series, scaled so that the first is 1 (or, where that is 0, the
    /// largest). A restricted constant, or slope for each row, follows as one more element. Only the first
    /// <see cref="Rank"/> vectors give stationary spreads.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Vectors { get; init; } = [];

    /// <summary>
    /// α for each of the <see cref="Vectors"/>: each series' change in a row for a unit of that spread.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> AdjustmentSpeeds { get; init; } = [];

    /// <summary>The number of lagged changes used.</summary>
    public int Lags { get; init; }

    /// <summary>n: the number of rows in the regression.</summary>
    public int Observations { get; init; }

    /// <summary>Why there are no statistics, or null where there are.</summary>
    public string? Failure { get; init; }
}

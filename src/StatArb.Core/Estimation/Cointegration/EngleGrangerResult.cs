namespace StatArb.Core.Estimation;

/// <summary>
/// The outcome of <see cref="EngleGranger"/>. The spread is the first series less the <see cref="HedgeRatios"/> times
/// the others, less the <see cref="Intercept"/> and the slope. Unfit series have a <see cref="Failure"/> and no
/// numbers.
/// </summary>
public sealed record EngleGrangerResult
{
    /// <summary>The spread's Dickey–Fuller statistic. The further below zero, the stronger the evidence.</summary>
    public double? Statistic { get; init; }

    /// <summary>
    /// The asymptotic probability of a statistic this low from this many series that are not cointegrated. Null for
    /// more than six, where MacKinnon gives only <see cref="CriticalValues"/>.
    /// </summary>
    public double? PValue { get; init; }

    /// <summary>
    /// The statistics below which "not cointegrated" is rejected, for this many series of this length. Null for
    /// <see cref="Trend.None"/>, where MacKinnon gives none.
    /// </summary>
    public CriticalValues? CriticalValues { get; init; }

    /// <summary>
    /// The coefficient of each series after the first. On log prices it is the value to sell for each unit of value
    /// bought of the first, and not a number of shares.
    /// </summary>
    public IReadOnlyList<double> HedgeRatios { get; init; } = [];

    /// <summary>The regression's constant; 0 without one.</summary>
    public double? Intercept { get; init; }

    /// <summary>The coefficient of the row's number, counted from 0; 0 unless the trend is linear.</summary>
    public double? SlopePerPeriod { get; init; }

    /// <summary>
    /// The rows in which a deviation of the spread halves: −ln 2/ln ρ, with ρ its lag-one autocorrelation. Null unless
    /// ρ is between 0 and 1. A fitted spread looks faster than it is.
    /// </summary>
    public double? HalfLifePeriods { get; init; }

    /// <summary>The number of lags used.</summary>
    public int Lags { get; init; }

    /// <summary>The number of rows in the spread's regression.</summary>
    public int Observations { get; init; }

    /// <summary>Why there is no statistic, or null where there is one.</summary>
    public string? Failure { get; init; }
}

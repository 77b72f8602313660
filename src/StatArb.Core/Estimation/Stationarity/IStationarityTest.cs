namespace StatArb.Core.Estimation;

/// <summary>Tests whether a series has a unit root. A backtest calls it from several threads at once.</summary>
public interface IStationarityTest
{
    /// <summary>Tests one series. A small p-value is evidence that it reverts to a mean.</summary>
    /// <param name="series">The levels, oldest first.</param>
    UnitRootResult Test(ReadOnlySpan<double> series);

    /// <summary>
    /// A short cut for a test that needs only these sums, which an estimator takes for all its stocks in one pass. By
    /// default it gives null, and the estimator then calls <see cref="Test"/> with the series.
    /// </summary>
    /// <param name="sums">Those of the series times some positive number, which must not change the result.</param>
    UnitRootResult? TestFromSums(SeriesSums sums) => null;
}

/// <summary>The sums that describe a series x.</summary>
/// <param name="Count">The number of levels.</param>
/// <param name="First">The oldest level.</param>
/// <param name="Last">The latest level.</param>
/// <param name="Mean">x̄.</param>
/// <param name="Squares">Σ (xₜ − x̄)².</param>
/// <param name="ChangeSquares">Σ (xₜ − xₜ₋₁)².</param>
public readonly record struct SeriesSums(
    int Count,
    double First,
    double Last,
    double Mean,
    double Squares,
    double ChangeSquares
);

/// <summary>The deterministic terms in a unit-root regression.</summary>
public enum Trend
{
    /// <summary>None: the alternative is reversion to zero.</summary>
    None,

    /// <summary>A constant: the alternative is reversion to some mean.</summary>
    Constant,

    /// <summary>A constant and a slope: the alternative is reversion to some straight line.</summary>
    Linear,
}

/// <summary>
/// The outcome of a unit-root test. A degenerate series has a <see cref="Failure"/> and no statistic.
/// </summary>
public sealed record UnitRootResult
{
    /// <summary>The test statistic. The further below zero, the stronger the evidence of mean reversion.</summary>
    public double? Statistic { get; init; }

    /// <summary>The probability of a statistic this low from a series with a unit root.</summary>
    public double? PValue { get; init; }

    /// <summary>The number of lags used.</summary>
    public int Lags { get; init; }

    /// <summary>The number of rows in the regression.</summary>
    public int Observations { get; init; }

    /// <summary>The statistics below which the unit root is rejected, for this many observations.</summary>
    public CriticalValues? CriticalValues { get; init; }

    /// <summary>Why there is no statistic, or null where there is one.</summary>
    public string? Failure { get; init; }
}

/// <summary>The critical values of a test at three levels of significance.</summary>
/// <param name="OnePercent">The value at 1%.</param>
/// <param name="FivePercent">The value at 5%.</param>
/// <param name="TenPercent">The value at 10%.</param>
public readonly record struct CriticalValues(double OnePercent, double FivePercent, double TenPercent);

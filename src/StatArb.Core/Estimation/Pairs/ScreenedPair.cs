namespace StatArb.Core.Estimation;

/// <summary>
/// One pair of a <see cref="PairScreen"/>. Its spread is ln First − <see cref="HedgeRatio"/>·ln Second.
/// </summary>
public sealed record ScreenedPair
{
    /// <summary>The ticker that is regressed: the earlier of the two in the table.</summary>
    public required string First { get; init; }

    /// <summary>The ticker that it is regressed on.</summary>
    public required string Second { get; init; }

    /// <inheritdoc cref="EngleGrangerResult.Statistic"/>
    public double Statistic { get; init; }

    /// <summary>
    /// The asymptotic p-value that this pair would have if it were the only one tested. Among many pairs some are low
    /// by chance: judge by <see cref="QValue"/>.
    /// </summary>
    public double PValue { get; init; }

    /// <summary>
    /// Benjamini and Hochberg's adjusted p-value: the lowest false-discovery rate at which this pair is accepted.
    /// </summary>
    public double QValue { get; init; }

    /// <summary>The value of the second stock to sell for each unit of value bought of the first.</summary>
    public double HedgeRatio { get; init; }

    /// <inheritdoc cref="EngleGrangerResult.HalfLifePeriods"/>
    public double? HalfLifePeriods { get; init; }

    /// <summary>The number of prices of each stock in the test.</summary>
    public int Overlap { get; init; }
}

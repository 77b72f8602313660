using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>How a <see cref="RiskModel"/> is fitted.</summary>
public sealed record RiskModelOptions
{
    /// <summary>The most factors: 15 by default. A model of N stocks never has more than √N.</summary>
    public int MaxFactors
    {
        get;
        init => field = Guard.AtLeast(value, 1, nameof(MaxFactors));
    } = 15;

    /// <summary>
    /// No stock's specific risk is less than this share of the median stock's, so that a very quiet series cannot look
    /// riskless. The default is a half.
    /// </summary>
    public double SpecificRiskFloor
    {
        get;
        init => field = Guard.Fraction(value, nameof(SpecificRiskFloor));
    } = 0.5;
}

using StatArb.Core.Numerics;

namespace StatArb.Core.Models;

/// <summary>The size and character of a <see cref="SimulatedMarket"/>.</summary>
public sealed record SimulatedMarketOptions
{
    /// <summary>The number of stocks. The default is 100.</summary>
    public int Stocks
    {
        get;
        init => field = Guard.AtLeast(value, 1, nameof(Stocks));
    } = 100;

    /// <summary>
    /// The share of the stocks whose spreads revert; the others' are random walks. The default is 0.2.
    /// </summary>
    public double CointegratedShare
    {
        get;
        init => field = Guard.Fraction(value, nameof(CointegratedShare));
    } = 0.2;

    /// <summary>The number of factors: the market, and styles or sectors. The default is 6.</summary>
    public int Factors
    {
        get;
        init => field = Guard.AtLeast(value, 1, nameof(Factors));
    } = 6;

    /// <summary>The number of daily returns, on weekdays from 2010-01-05. The default is 2,520: ten years.</summary>
    public int Days
    {
        get;
        init => field = Guard.AtLeast(value, 1, nameof(Days));
    } = 2520;

    /// <summary>
    /// The mean of the co-integrated stocks' δ, per year. Each has from half to one and a half times it. The default is
    /// 10.
    /// </summary>
    public double MeanDelta
    {
        get;
        init => field = Guard.Positive(value, nameof(MeanDelta));
    } = 10;

    /// <summary>The same seed and options give the same market. The default is 1.</summary>
    public int Seed { get; init; } = 1;
}

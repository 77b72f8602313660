using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>What an estimator must know about a table beyond its returns.</summary>
public sealed record MarketSettings
{
    /// <summary>
    /// The ticker of the market index. It is not modelled as a stock; its mean return is taken as the first factor's
    /// drift.
    /// </summary>
    public string? Benchmark { get; init; }

    /// <summary>r: the annual interest rate on cash, as a fraction from −1 to 1. The default is 0.01: 1%.</summary>
    public double Rate
    {
        get;
        init => field = Guard.Between(value, -1, 1, nameof(Rate));
    } = 0.01;

    /// <summary>
    /// 1/Δt: the rows in a year, from 1 to 366. The default, 252, is for daily bars; use 52 for weekly ones and 12 for
    /// monthly.
    /// </summary>
    public double PeriodsPerYear
    {
        get;
        init => field = Guard.Between(value, 1, 366, nameof(PeriodsPerYear));
    } = 252;
}

namespace StatArb.Core.Estimation;

/// <summary>
/// Why a stock is, or is not, in a fitted model. A stock gets the first verdict below that applies to it.
/// </summary>
public enum Verdict
{
    /// <summary>It had no price when the window began.</summary>
    NotListed,

    /// <summary>It lacks a price on more than five days in a row.</summary>
    Gap,

    /// <summary>Its return is the same on every day.</summary>
    Constant,

    /// <summary>It was not in the universe on the window's last day.</summary>
    NotMember,

    /// <summary>The factors explain it exactly, or its spread has no noise to test.</summary>
    Degenerate,

    /// <summary>The factors explain too little of its variance.</summary>
    LowRSquared,

    /// <summary>The stationarity test cannot reject a unit root in its spread.</summary>
    NotStationary,

    /// <summary>Its spread's lag-one autocorrelation is not between 0 and 1.</summary>
    NotMeanReverting,

    /// <summary>It passed, but the model was filled by stocks that revert faster.</summary>
    Outranked,

    /// <summary>It passed, but its spread repeats those of stocks already chosen, as a twin's does.</summary>
    Redundant,

    /// <summary>It is in the model.</summary>
    Selected,
}

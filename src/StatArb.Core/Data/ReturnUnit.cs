namespace StatArb.Core.Data;

/// <summary>The unit of the simple returns in a file. A cell with a percent sign is in percent under either.</summary>
public enum ReturnUnit
{
    /// <summary>0.01 is a gain of 1%.</summary>
    Fraction,

    /// <summary>1 is a gain of 1%.</summary>
    Percent,
}

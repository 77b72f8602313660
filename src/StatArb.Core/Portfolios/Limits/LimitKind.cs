namespace StatArb.Core.Portfolios;

/// <summary>The kinds of limit in <see cref="PortfolioLimits"/>.</summary>
public enum LimitKind
{
    /// <summary>The size of one position.</summary>
    Position,

    /// <summary>A stock that may not be held short.</summary>
    NoShort,

    /// <summary>One trade, as a share of the stock's traded value.</summary>
    Participation,

    /// <summary>The sum of the positions' sizes.</summary>
    Leverage,

    /// <summary>The sum of the trades' sizes.</summary>
    Turnover,

    /// <summary>Longs less shorts.</summary>
    Net,

    /// <summary>Longs less shorts within one sector.</summary>
    Sector,

    /// <summary>An <see cref="ExposureLimit"/>.</summary>
    Exposure,
}

namespace StatArb.Core.Data;

/// <summary>How the tickers of a file are arranged.</summary>
public enum PriceFileLayout
{
    /// <summary>
    /// A column for each ticker. When this is asked for, a column named Close or Volume is a ticker like any other.
    /// </summary>
    Wide,

    /// <summary>A row for each date and ticker, with the ticker in a column.</summary>
    LongForm,

    /// <summary>One ticker, named by the file.</summary>
    OneTicker,
}

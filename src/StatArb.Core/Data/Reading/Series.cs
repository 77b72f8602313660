namespace StatArb.Core.Data.Reading;

/// <summary>What a column is read as. Several fields of a security can go into one value of the table.</summary>
internal enum Field
{
    Price,

    /// <summary>The next best price, for a ticker whose best one turns out to be empty.</summary>
    SparePrice,
    Return,
    DelistingReturn,

    /// <summary>A price divided by it is adjusted for splits.</summary>
    SplitFactor,

    /// <summary>A price multiplied by it is adjusted for dividends.</summary>
    DividendFactor,
    Volume,
    TradedValue,
}

/// <summary>What was read of one security.</summary>
/// <param name="ticker">Its name. Under a permanent identifier, the builder replaces it by the latest ticker.</param>
/// <param name="id">Its permanent identifier, where the source has one.</param>
internal sealed class Series(string ticker, string? id = null)
{
    public string Ticker { get; set; } = ticker;

    public string? Id => id;

    /// <summary>Each ticker that stood beside the identifier, with the id of a row on which it did.</summary>
    public List<(string Ticker, int Row)> Names { get; } = [];

    /// <summary>Whether every source marks its prices as adjusted for splits.</summary>
    public bool IsAdjusted { get; set; } = true;

    /// <summary>The values by <see cref="Field"/>; null for one that is not read.</summary>
    public SparseColumn?[] Fields { get; } = new SparseColumn?[(int)Field.TradedValue + 1];

    public SparseColumn this[Field field] => Fields[(int)field] ??= new();

    public bool Has(Field field) => Fields[(int)field] is { HasValues: true };
}

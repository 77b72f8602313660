namespace StatArb.Core.Data.Reading.Layout;

/// <summary>A column of values, and its ticker where the rows do not name one.</summary>
internal sealed record ValueColumn(int Index, string Ticker);

/// <summary>
/// A column of dates and the values that it dates. Terminals export a block for each ticker, side by side.
/// </summary>
internal sealed record Block(int DateColumn, List<ValueColumn> Values);

/// <summary>Which cells of a row to read.</summary>
internal sealed record TableLayout(List<Block> Blocks)
{
    /// <summary>The column of tickers in a long table.</summary>
    public Column? TickerColumn { get; init; }

    /// <summary>A permanent identifier beside the tickers, which shows when one passes to another company.</summary>
    public Column? IdColumn { get; init; }

    /// <summary>A code beside the tickers, which tells a company's shares from its other securities.</summary>
    public Column? SeriesColumn { get; init; }

    /// <summary>Whether the rows end in a column that the header does not name.</summary>
    public bool HasUnnamedEnd { get; init; }

    /// <summary>Columns of a wide table that were left out for their sample, and so must never hold a number.</summary>
    public List<Column> WithoutValues { get; init; } = [];

    /// <summary>Whether the one ticker is named by the source.</summary>
    public bool IsNamedBySource { get; init; }

    public bool NegativeIsQuote { get; init; }
}

using StatArb.Core.Data.Reading.Vendors;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>A column that may hold a security's values.</summary>
/// <param name="Column">The column.</param>
/// <param name="Ticker">Its ticker, where the rows do not name one.</param>
/// <param name="FieldName">What the header calls its field; null where that gives only the ticker.</param>
/// <param name="Term">What that name means.</param>
internal sealed record ValueColumn(Column Column, string Ticker, string? FieldName, Term Term)
{
    public int Index { get; } = Column.Index;

    /// <summary>What it is read as, once it has been chosen.</summary>
    public Field Field { get; init; }

    public Vendor? Vendor { get; init; }

    /// <summary>Whether these are returns from which prices are made, with no price beside them.</summary>
    public bool StandsForPrices { get; init; }

    public bool IsReturn => Field is Field.Return or Field.DelistingReturn;

    public string Label => string.IsNullOrEmpty(FieldName) ? Column.Label : Source.Quote(FieldName);
}

/// <summary>A column of dates and the values that it dates. Terminals export a block for each ticker.</summary>
internal sealed record Block(int DateColumn, List<ValueColumn> Values);

/// <summary>Which cells of a row to read.</summary>
internal sealed record TableLayout(List<Block> Blocks)
{
    /// <summary>The column of tickers in a long table.</summary>
    public int? TickerColumn { get; init; }

    /// <summary>The columns of an identifier that, unlike a ticker, stays with its security.</summary>
    public List<int> IdColumns { get; init; } = [];

    /// <summary>A code beside the tickers, which tells a company's shares from its other securities.</summary>
    public int? SeriesColumn { get; init; }

    /// <summary>The times of day that go with the first column of dates.</summary>
    public int? TimeColumn { get; init; }

    /// <summary>Whether the rows end in a column that the header does not name.</summary>
    public bool HasUnnamedEnd { get; init; }

    /// <summary>Columns of a wide table that were left out for their sample, and so must never hold a number.</summary>
    public List<Column> WithoutValues { get; init; } = [];

    /// <summary>Whether the one ticker is named by the source.</summary>
    public bool IsNamedBySource { get; init; }
}

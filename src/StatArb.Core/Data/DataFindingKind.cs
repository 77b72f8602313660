namespace StatArb.Core.Data;

/// <summary>The kinds of <see cref="DataFinding"/>.</summary>
public enum DataFindingKind
{
    /// <summary>
    /// A choice that the reader made, such as the price column or the sheet. It is no fault of the data.
    /// </summary>
    Convention,

    /// <summary>The prices come from a column that is not marked as adjusted for splits and dividends.</summary>
    Unadjusted,

    /// <summary>The reader left out a part of the source: a footer, an index column or a column of text.</summary>
    Skipped,

    /// <summary>Rows or columns that repeated others exactly were read once.</summary>
    Duplicates,

    /// <summary>
    /// Tickers that differ only in case, accents or punctuation, such as BRK.B and brk-b. They were kept apart.
    /// </summary>
    SimilarTickers,

    /// <summary>A move that looks like an unadjusted split, another corporate action or a change of unit.</summary>
    Jump,

    /// <summary>A price that stays the same for ten rows or more.</summary>
    StaleRun,

    /// <summary>Rows without a value between a ticker's first and last, or a long span without any row.</summary>
    Gap,

    /// <summary>A ticker whose values all equal another's.</summary>
    TwinColumns,

    /// <summary>A ticker without any value.</summary>
    EmptyColumn,

    /// <summary>A date on which at most a tenth of the tickers then listed have a value, as on a holiday.</summary>
    NearEmptyRow,

    /// <summary>The prices come from a simulator, not from a market.</summary>
    Simulated,

    /// <summary>The values were chosen or adjusted with knowledge of later dates.</summary>
    LookAhead,

    /// <summary>Time stamps that could stand for either of two days. The market's time zone settles it.</summary>
    UncertainDates,

    /// <summary>A ticker that moves with the others' next or previous day, as if its dates were a day off.</summary>
    LeadLag,
}

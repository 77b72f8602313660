namespace StatArb.Core.Data;

/// <summary>The order of the parts of a date such as 01/02/03.</summary>
public enum DateOrder
{
    /// <summary>Day, month, year: 1 February 2003.</summary>
    DayFirst,

    /// <summary>Month, day, year: 2 January 2003.</summary>
    MonthFirst,

    /// <summary>Year, month, day: 3 February 2001.</summary>
    YearFirst,
}

using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Layout;

namespace StatArb.Core.Data.SideFiles;

/// <summary>A column of a side file.</summary>
/// <param name="Label">Its documented name.</param>
/// <param name="Names">The names that it is known by, folded, the best first.</param>
internal sealed record SideField(string Label, string Names)
{
    /// <summary>Its names are those that a long table of prices may use.</summary>
    public static readonly SideField Ticker = new("ticker", "") { HoldsText = true };

    public static readonly SideField First = new(
        "first",
        "first firstdate firstday start startdate from fromdate validfrom begin begindate since added dateadded entry "
            + "entrydate joined mbrstartdt von"
    );

    public static readonly SideField Last = new(
        "last",
        "last lastdate lastday end enddate ending to todate validto thru through until removed dateremoved exit "
            + "exitdate left mbrenddt bis"
    )
    {
        IsOptional = true,
    };

    public static readonly SideField Sector = new(
        "sector",
        "sector gicssector gsector sectorname icbsector sektor secteur settore industry industrygroup branche group"
    )
    {
        HoldsText = true,
    };

    public static readonly SideField Cost = new("cost_bps", "cost costs tradingcost transactioncost tcost halfspread")
    {
        IsOptional = true,
    };

    public static readonly SideField BorrowFee = new(
        "borrow_fee",
        "borrowfee borrowfees borrow borrowrate borrowcost borrowingfee borrowingcost loanfee shortfee feerate"
    )
    {
        IsOptional = true,
    };

    public static readonly SideField Shares = new(
        "shares",
        "shares quantity qty sharesheld held units position pos holding holdings stuck stucke stueck anzahl quantite "
            + "cantidad aantal"
    );

    /// <summary>Some brokers give every quantity as positive, and say here which are short.</summary>
    public static readonly SideField Side = new("side", "side longshort direction")
    {
        IsOptional = true,
        GoesByNameOnly = true,
    };

    private static readonly string[] Units = ["", "bps", "bp", "inbps", "pct", "percent"];

    public bool HoldsText { get; private init; }

    public bool IsOptional { get; private init; }

    public bool GoesByNameOnly { get; private init; }

    /// <summary>
    /// How good a name is for this field, from 0 for the best; null where it is not one of its names.
    /// </summary>
    public int? RankOf(string name)
    {
        if (this == Ticker)
        {
            return Vocabulary.Of(name) is { Role: Role.Ticker } term ? term.Rank : null;
        }

        var folded = Folding.Fold(name);
        var rank = Array.FindIndex(Names.Split(' '), known => Array.Exists(Units, unit => known + unit == folded));
        return rank >= 0 ? rank : null;
    }
}

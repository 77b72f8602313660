using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Layout;

namespace StatArb.Core.Data.Reading.Vendors;

/// <summary>What a research database documents of its columns. Names are folded, the best first.</summary>
internal sealed record Vendor(string Id, string Prices, string Returns, string SplitFactors)
{
    private static readonly Vendor[] All =
    [
        // CRSP's new layout (CIZ), whose returns include the delisting return.
        new("permno", "dlyprc mthprc dlyclose", "dlyret mthret dlyretx mthretx", "dlycumfacpr mthcumfacpr")
        {
            HasCrspCodes = true,
        },
        // CRSP's old layout (SIZ).
        new("permno", "prc altprc", "ret retx", "cfacpr") { HasCrspCodes = true, DelistingReturns = "dlret dlretx" },
        // Compustat's daily and monthly security files.
        new("gvkey", "prccd prccm", "trt1m", "ajexdi ajexm")
        {
            Issues = "iid liid tic",
            DividendFactors = "trfd trfm",
            ReturnsAreInPercent = true,
        },
    ];

    /// <summary>What tells the securities of one company apart, where the identifier is the company's.</summary>
    public string Issues { get; private init; } = "";

    public string DelistingReturns { get; private init; } = "";

    public string DividendFactors { get; private init; } = "";

    public bool ReturnsAreInPercent { get; private init; }

    /// <summary>Whether a negative price is a bid-ask midpoint, 0 is no price, and returns have codes.</summary>
    public bool HasCrspCodes { get; private init; }

    /// <summary>The vendor whose names these are, or null.</summary>
    public static Vendor? Of(IEnumerable<string> names)
    {
        var folded = names.Select(name => Folding.Fold(name)).ToHashSet();
        bool Has(string known) => folded.Overlaps(known.Split(' '));
        return Array.Find(All, vendor => Has(vendor.Returns) && (Has(vendor.Id) || Has(vendor.Prices)))
            ?? Array.Find(All, vendor => Has(vendor.Prices));
    }

    /// <summary>The columns that together identify a security for good, if the table has any.</summary>
    public static List<Column> IdColumns(List<Column> columns)
    {
        List<Column> Named(string names) => Find(names, columns, column => column.Name);
        var own = Of(columns.Select(column => column.Name));
        var vendor = All.Prepend(own).FirstOrDefault(vendor => vendor is not null && Named(vendor.Id).Count > 0);
        return vendor is null ? [] : [.. Named(vendor.Id), .. Named(vendor.Issues)];
    }

    public static bool IsId(string name) => Array.Exists(All, vendor => vendor.Id == Folding.Fold(name));

    /// <summary>The item with the best of these names, if there is one.</summary>
    public static List<T> Find<T>(string names, List<T> items, Func<T, string> nameOf)
    {
        var known = names.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return [.. known.SelectMany(name => items.Where(item => Folding.Fold(nameOf(item)) == name)).Take(1)];
    }

    /// <summary>
    /// CRSP's letter for a missing return, or null for any other cell. SAS writes a point before the letter, and CRSP's
    /// own files have a negative number. C is a first price, or one after a long gap.
    /// </summary>
    public static char? MissingReturnCode(ReadOnlySpan<char> text)
    {
        var index = Array.IndexOf([-44.0, -55, -66, -77, -88, -99], WrittenNumber.Parse(text).Likely);
        char? ofNumber = index >= 0 ? "ESCBAP"[index] : null;
        return text.TrimStart('.') is [var letter and >= 'A' and <= 'Z'] ? letter : ofNumber;
    }

    /// <summary>Whether returns under this name leave out dividends, as RETX does.</summary>
    public static bool LacksDividends(string returnName) => Folding.Fold(returnName).EndsWith('x');

    /// <summary>India's NSE moves a share between these series as its trading is restricted.</summary>
    public static bool IsOrdinaryShare(ReadOnlySpan<char> series) =>
        series is "" or "EQ" or "BE" or "BZ" or "SM" or "ST" or "SZ";

    /// <summary>The field that one of Datastream's codes stands for, as in AAPL(RI); or null.</summary>
    public static string? DatastreamField(string code) =>
        code switch
        {
            "RI" => "Total Return Index",
            "P" or "P#S" or "P#T" or "PI" or "UP" => "Price",
            "PO" => "Open",
            "PH" => "High",
            "PL" => "Low",
            "VO" => "Thousands Traded",
            "MV" => "Market Cap",
            _ => null,
        };
}

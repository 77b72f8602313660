using System.Diagnostics.CodeAnalysis;
using StatArb.Core.Data.Reading;
using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.SideFiles;

namespace StatArb.Core.Data;

/// <summary>
/// Reads the files that go with prices, in every format, encoding and spelling that <see cref="PriceFile"/> reads.
/// Columns go by name where the header has a known one, and otherwise by position. Every fault of a file is a
/// <see cref="PriceFileException"/>.
/// </summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter.")]
public static class SideFile
{
    /// <summary>
    /// Reads <c>ticker,first,last</c>. Both dates are inclusive, an empty one is open, and a ticker may have several
    /// rows.
    /// </summary>
    public static Membership ReadMembership(string path, PriceFileOptions? options = null) =>
        new(SideList.Read(path, options, SideField.First, SideField.Last).SelectMany(Spells));

    /// <summary>
    /// Reads <c>ticker,sector</c>. A ticker with an empty sector is left out; one with two is refused. Sectors that
    /// differ only in case, spacing or punctuation are one, as first spelled.
    /// </summary>
    public static IReadOnlyDictionary<string, string> ReadSectors(string path, PriceFileOptions? options = null)
    {
        Dictionary<string, string> sectors = [];
        Dictionary<string, string> spellings = [];
        foreach (var list in SideList.Read(path, options, SideField.Sector))
        {
            var filled = list.Rows.FindAll(row => !list.IsMissing(row, SideField.Sector));
            if (filled.Count == 0 && list.Rows.Count > 0)
            {
                throw list.Error(list.Rows[0], SideField.Sector, "no ticker has a sector.");
            }

            foreach (var row in filled)
            {
                var ticker = list.Ticker(row);
                var written = list.Text(row, SideField.Sector);
                var key = Folding.Fold(written) is [_, ..] folded ? folded : written;
                spellings.TryAdd(key, written);
                var sector = spellings[key];
                if (!sectors.TryAdd(ticker, sector) && sectors[ticker] != sector)
                {
                    var both = Source.Quote([sectors[ticker], sector]);
                    throw list.Error(row, SideField.Sector, $"{Source.Quote(ticker)} has two sectors: {both}.");
                }
            }
        }

        return sectors;
    }

    /// <summary>
    /// Reads <c>ticker,cost_bps,borrow_fee</c>, where either figure may be empty or absent. A percent sign or "bps", in
    /// a cell or its column's name, sets the unit: 0.05% is a cost of 5, and 50 bps a fee of 0.005.
    /// </summary>
    public static IReadOnlyDictionary<string, TickerCosts> ReadCosts(string path, PriceFileOptions? options = null)
    {
        Dictionary<string, TickerCosts> costs = [];
        foreach (var list in SideList.Read(path, options, SideField.Cost, SideField.BorrowFee))
        {
            var numbers = new SideNumbers(list);
            foreach (var row in list.Rows)
            {
                var ticker = list.Ticker(row);
                var own = new TickerCosts(numbers.Rate(row, SideField.Cost), numbers.Rate(row, SideField.BorrowFee));
                if (!costs.TryAdd(ticker, own) && costs[ticker] != own)
                {
                    throw list.Error(row, SideField.Ticker, $"{Source.Quote(ticker)} has other costs above.");
                }
            }
        }

        return costs;
    }

    /// <summary>
    /// Reads <c>ticker,shares</c>, with short positions negative. A file without rows is no holdings. Rows of one
    /// ticker add up, as lots do; but a row that repeats another in every cell is refused, since it may be a lot or a
    /// slip.
    /// </summary>
    public static IReadOnlyDictionary<string, double> ReadHoldings(string path, PriceFileOptions? options = null)
    {
        Dictionary<string, double> holdings = [];
        foreach (var list in SideList.Read(path, options, SideField.Shares, SideField.Side))
        {
            var numbers = new SideNumbers(list);
            Dictionary<string, int> linesByCells = [];
            foreach (var row in list.Rows)
            {
                var ticker = list.Ticker(row);
                var shares = numbers.Shares(row);
                var cells = string.Join('\n', row.ToArray());
                if (shares != 0 && !linesByCells.TryAdd(cells, row.Line))
                {
                    var reason = $"this row repeats line {linesByCells[cells]}. Remove it, or add the two lots up.";
                    throw list.Error(row, SideField.Ticker, reason);
                }

                holdings[ticker] = holdings.GetValueOrDefault(ticker) + shares;
            }
        }

        return holdings;
    }

    /// <summary>
    /// Reads a list of tickers, down a column or along rows. Each is given once, in the file's order.
    /// </summary>
    public static IReadOnlyList<string> ReadTickers(string path, PriceFileOptions? options = null) =>
        [.. SideList.Read(path, options).SelectMany(list => list.AllTickers()).Distinct()];

    /// <summary>
    /// Reads traded values from a file or folder: a table of them in any layout that prices may have; or prices with
    /// volumes, which give the unadjusted close times the volume.
    /// </summary>
    public static TradedValueTable ReadTradedValue(
        string path,
        PriceFileOptions? options = null,
        CancellationToken cancellationToken = default
    ) => ReadTradedValue([path], options, cancellationToken);

    /// <summary>Reads the traded values in files and folders into one table.</summary>
    public static TradedValueTable ReadTradedValue(
        IEnumerable<string> paths,
        PriceFileOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new TableReader(new(Quantity.TradedValues, options, cancellationToken)).ReadPaths(paths).ToTradedValues();

    private static IEnumerable<MembershipSpell> Spells(SideList list)
    {
        var dates = list.Dates(SideField.First, SideField.Last);
        foreach (var row in list.Rows)
        {
            var first = dates(row, SideField.First) ?? DateOnly.MinValue;
            var last = dates(row, SideField.Last);
            if (last < first)
            {
                throw list.Error(row, SideField.Last, $"the span ends on {last:O}, before it starts on {first:O}.");
            }

            yield return new(list.Ticker(row), first, last);
        }
    }
}

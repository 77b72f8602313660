using System.Collections;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>Works out from a day's postings what few readers want, and a backtest therefore does not keep.</summary>
internal static class DayDetails
{
    public static IReadOnlyList<Position> Positions(Market market, in LedgerEntry entry) =>
        new PositionList(entry.Postings, market.Table.Tickers);

    public static CostBreakdown Costs(Market market, in LedgerEntry entry)
    {
        var postings = entry.Postings.Span;
        var columns = new int[postings.Length];
        var tickers = new string[postings.Length];
        for (var i = 0; i < postings.Length; i++)
        {
            columns[i] = postings[i].Column;
            tickers[i] = market.Table.Tickers[columns[i]];
        }

        var rates = new CostRates[postings.Length];
        var isWhole = market.WriteRates(entry.Close, columns, tickers, rates);
        var stated = default(CostBreakdown);
        for (var i = 0; i < postings.Length; i++)
        {
            stated = stated.Plus(entry.ShareBorne, CostOf(rates[i], postings[i].Trade, postings[i].Weight));
        }

        var rest = entry.Cost - stated.Proportional - stated.Impact - stated.Borrow;
        return isWhole ? stated : stated with { Other = rest };
    }

    /// <summary>The cost of one trade, and of holding the result for one row.</summary>
    public static CostBreakdown CostOf(CostRates rates, double trade, double weight)
    {
        var size = Math.Abs(trade);
        return new(
            rates.Proportional * size,
            rates.Impact * size * Math.Sqrt(size),
            rates.Borrow * Math.Max(-weight, 0),
            0
        );
    }

    public static IReadOnlyDictionary<string, double> SectorExposure(Market market, in LedgerEntry entry)
    {
        var exposures = new SortedDictionary<string, double>(StringComparer.Ordinal);
        if (market.Options.Sectors is { } sectors)
        {
            foreach (var posting in entry.Postings.Span)
            {
                var sector = sectors.GetValueOrDefault(market.Table.Tickers[posting.Column], PortfolioLimits.NoSector);
                exposures[sector] = exposures.GetValueOrDefault(sector) + posting.Weight;
            }
        }

        return exposures.AsReadOnly();
    }

    private sealed class PositionList(ReadOnlyMemory<Posting> postings, IReadOnlyList<string> tickers)
        : IReadOnlyList<Position>
    {
        public int Count => postings.Length;

        public Position this[int index]
        {
            get
            {
                Numerics.Guard.Range((uint)index < Count, index, "the index of one of the positions");
                var posting = postings.Span[index];
                return new(tickers[posting.Column], posting.Target, posting.Weight, posting.Trade);
            }
        }

        public IEnumerator<Position> GetEnumerator()
        {
            for (var i = 0; i < Count; i++)
            {
                yield return this[i];
            }
        }

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

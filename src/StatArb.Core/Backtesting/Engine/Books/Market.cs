using StatArb.Core.Data;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// The prices, liquidity and costs that every account of a run meets. The ledger and the optimizer both ask it.
/// </summary>
internal sealed class Market
{
    private readonly int _hedgeColumn;
    private readonly double _impactScale;

    /// <summary>Takes the <paramref name="liquidity"/> of an earlier run of the same table, if there is one.</summary>
    public Market(ReturnTable table, BacktestOptions options, Liquidity? liquidity = null)
    {
        Table = table;
        Options = options;
        Liquidity = liquidity ?? Liquidity.Of(table, options);
        Capital = options.Capital ?? BacktestOptions.DefaultCapital;
        Years = 1 / options.PeriodsPerYear;
        _impactScale = options.Impact * Math.Sqrt(Capital);
        _hedgeColumn = options is { Rebalancer: not null, Benchmark: { } ticker } ? table.Index.Find(ticker) : -1;
    }

    public ReturnTable Table { get; }

    public BacktestOptions Options { get; }

    public Liquidity? Liquidity { get; }

    public double Capital { get; }

    /// <summary>Δt.</summary>
    public double Years { get; }

    /// <summary>
    /// The benchmark's column once it is listed, so that a user's rebalancing rule can hedge with it.
    /// </summary>
    public int? HedgeColumnAt(int close) =>
        _hedgeColumn >= 0 && Table.Coverage.IsListed(_hedgeColumn, close - 1) ? _hedgeColumn : null;

    /// <summary>
    /// The closes in a row, up to this one, at which a column had no price; counted to one past the longest gap.
    /// </summary>
    public int ClosesWithoutPrice(int close, int column)
    {
        var count = 0;
        while (count <= Coverage.MaxGap && count < close && double.IsNaN(Table.Cells[close - 1 - count, column]))
        {
            count++;
        }

        return count;
    }

    /// <summary>Writes the cost model's rates plus market impact. The borrow fee is for one row.</summary>
    /// <returns>Whether they account for all that is charged.</returns>
    public bool WriteRates(int close, ReadOnlySpan<int> columns, ReadOnlySpan<string> tickers, Span<CostRates> rates)
    {
        rates.Clear();
        var isWhole = Options.Costs.AddRates(Table.Dates[close - 1], Years, tickers, rates);
        if (Liquidity is null)
        {
            return isWhole;
        }

        var unitImpact = Liquidity.UnitImpactAt(close);
        for (var i = 0; i < rates.Length; i++)
        {
            rates[i] = rates[i] with { Impact = rates[i].Impact + (_impactScale * unitImpact[columns[i]]) };
        }

        return isWhole;
    }

    /// <summary>Σ k|trade|^1.5, which is charged on top of the cost model.</summary>
    public double ImpactOf(int close, ReadOnlySpan<Posting> postings)
    {
        if (Liquidity is null)
        {
            return 0;
        }

        var unitImpact = Liquidity.UnitImpactAt(close);
        var sum = 0.0;
        foreach (ref readonly var posting in postings)
        {
            var size = Math.Abs(posting.Trade);
            sum += unitImpact[posting.Column] * size * Math.Sqrt(size);
        }

        return _impactScale * sum;
    }

    /// <summary>Writes each column's mean traded value over the capital, unless the run has no traded values.</summary>
    public bool TryWriteTradedValue(int close, ReadOnlySpan<int> columns, Span<double> multiples)
    {
        if (Liquidity is null)
        {
            return false;
        }

        var tradedValue = Liquidity.TradedValueAt(close);
        for (var i = 0; i < columns.Length; i++)
        {
            multiples[i] = tradedValue[columns[i]] / Capital;
        }

        return true;
    }
}

using StatArb.Core.Data;

namespace StatArb.Core.Estimation;

/// <summary>Which columns of a window are the factors' inputs, which the benchmark, and which stocks.</summary>
internal sealed class ColumnRoles
{
    public ColumnRoles(Universe universe, IReadOnlyList<string> inputs, string? benchmark)
    {
        var index = universe.Window.Index;
        Universe = universe;
        Inputs = index.Require(inputs);
        Benchmark = benchmark is null ? null : index.Require(benchmark, nameof(MarketSettings.Benchmark));
        NotStocks = Benchmark is { } column && !Inputs.Contains(column) ? [.. Inputs, column] : Inputs;
    }

    public Universe Universe { get; }

    public int[] Inputs { get; }

    public int? Benchmark { get; }

    /// <summary>The inputs and the benchmark.</summary>
    public int[] NotStocks { get; }

    /// <summary>
    /// The roles in a table. Where a backtest made that table, they are those in its whole window, which spares a copy
    /// and knows why the other tickers were left out.
    /// </summary>
    public static ColumnRoles Of(ReturnTable returns, IReadOnlyList<string> inputs, string? benchmark)
    {
        if (returns.Origin is not ColumnRoles whole)
        {
            return new(new Universe(returns), inputs, benchmark);
        }

        // The window has tickers that the table's reader must not learn of.
        returns.Index.Require(inputs);
        if (benchmark is not null)
        {
            returns.Index.Require(benchmark, nameof(MarketSettings.Benchmark));
        }

        // A benchmark without usable prices was withheld from the estimator, but is still no stock.
        return new(whole.Universe, inputs, benchmark ?? whole.UnusableBenchmark());
    }

    public int[] EligibleStocks() => Array.FindAll(Universe.Eligible, column => Array.IndexOf(NotStocks, column) < 0);

    /// <summary>The benchmark's ticker, where it lacks usable prices in this window; otherwise null.</summary>
    public string? UnusableBenchmark() =>
        Benchmark is { } column && !Universe.HasPrices(column) ? Universe.Window.Tickers[column] : null;

    /// <summary>The fit of a window that failed before any stock was tested.</summary>
    public SpreadFit Untested(string failure, MarketSettings market)
    {
        var reports = new StockReports(Universe, NotStocks, failure);
        return new(Universe.Window.Dates[^1], market.PeriodsPerYear, null, failure, reports.Build);
    }
}

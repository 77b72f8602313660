using StatArb.Core.Data;
using StatArb.Core.Numerics;
using static System.FormattableString;

namespace StatArb.Core.Estimation;

/// <summary>
/// Calls the replaceable parts of estimation through their public members, and checks their answers. The library's own
/// parts and a user's come this one way.
/// </summary>
/// <remarks>
/// A table made here is copied only if its cells are read. Its <see cref="DatedTable.Origin"/> lets the library's parts
/// work without that copy, also when a user's part hands the table on to them.
/// </remarks>
internal static class ComponentCalls
{
    /// <summary>Fits a backtest's window, of which the estimator sees the eligible tickers and its inputs.</summary>
    public static SpreadFit Fit(this IModelEstimator estimator, Universe universe, MarketSettings market)
    {
        var roles = new ColumnRoles(universe, estimator.Inputs, market.Benchmark);
        if (universe.Lacking(roles.Inputs) is { } lacking)
        {
            return roles.Untested(lacking, market);
        }

        var shown = universe.EligibleWith(market.Benchmark);
        var table = Deferred(universe, roles.Inputs.Length == 0 ? shown : [.. shown.Union(roles.Inputs)]);
        table.Origin = roles;
        var settings = roles.UnusableBenchmark() is null ? market : market with { Benchmark = null };
        var fit = estimator.Fit(table, settings);
        if (FindFault(fit, table, market) is { } fault)
        {
            throw new InvalidOperationException(
                $"For the window that ends on {table.Dates[^1]:O}, {estimator.GetType().Name} {fault}"
            );
        }

        return fit;
    }

    /// <summary>Builds the factors of a sample's stocks and these further columns of its window.</summary>
    public static FactorSet Build(this IFactorBuilder builder, StockSample stocks, int[] inputs)
    {
        var table = Deferred(stocks.Universe, [.. stocks.Columns, .. inputs]);
        table.Origin = inputs.Length == 0 ? stocks : null;
        try
        {
            return builder.Build(table)
                ?? throw new InvalidOperationException($"{builder.GetType().Name} returned no factors.");
        }
        finally
        {
            // The sample is about to be overwritten, and the builder may have kept the table.
            table.Origin = null;
        }
    }

    /// <summary>The covariance of the columns, checked to be finite, symmetric and of their size.</summary>
    public static Dense Estimate(this ICovarianceEstimator estimator, Dense observations) =>
        Guard.CopySymmetric(
            estimator.Estimate(observations.ToMatrix()),
            observations.Columns,
            $"The covariance from {estimator.GetType().Name}"
        );

    /// <summary>Some columns as a table without empty cells, and without notes, which may tell of later days.</summary>
    private static ReturnTable Deferred(Universe universe, int[] columns)
    {
        var complete = Coverage.Complete(columns.Length);
        return new(universe.Window.DateSegment, universe.Window.Index.Select(columns), default, complete)
        {
            DeferredCells = new(() => universe.Gather(columns)),
        };
    }

    private static string? FindFault(SpreadFit? fit, ReturnTable window, MarketSettings market)
    {
        if (fit is null)
        {
            return "returned no fit.";
        }

        if (fit.HasModel && fit.PeriodsPerYear != market.PeriodsPerYear)
        {
            return Invariant($"made a fit for {fit.PeriodsPerYear} periods a year, but the market has ")
                + Invariant($"{market.PeriodsPerYear}. Pass MarketSettings.PeriodsPerYear to the SpreadFit.");
        }

        if (fit.HasModel && fit.Date != window.Dates[^1])
        {
            return $"made a fit that ends on {fit.Date:O}. Build the SpreadFit on a table that ends with the window.";
        }

        return null;
    }
}

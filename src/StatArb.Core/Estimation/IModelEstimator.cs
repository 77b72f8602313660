using StatArb.Core.Data;

namespace StatArb.Core.Estimation;

/// <summary>
/// Chooses stocks and fits their model on one training window. A backtest calls it from several threads at once.
/// </summary>
public interface IModelEstimator
{
    /// <inheritdoc cref="IFactorBuilder.Inputs"/>
    IReadOnlyList<string> Inputs => [];

    /// <summary>Fits the window. Where no model can be had, the result says why.</summary>
    /// <param name="returns">
    /// The training window. A backtest passes only its eligible tickers and the <see cref="Inputs"/>, without empty
    /// cells.
    /// </param>
    /// <param name="market">The benchmark, interest rate and bar length; null for the defaults.</param>
    SpreadFit Fit(ReturnTable returns, MarketSettings? market = null);

    /// <summary>The backtest's way in, through which the library's estimators avoid copying the window.</summary>
    internal SpreadFit Fit(Universe universe, MarketSettings market)
    {
        var inputs = universe.Window.Index.Require(Inputs);
        if (universe.Lacking(inputs) is { } reason)
        {
            return SpreadFit.Failed(universe.Window, reason);
        }

        var table = universe.ToTable([.. universe.EligibleWith(market.Benchmark).Union(inputs)]);
        return Fit(
            table,
            market.Benchmark is { } name && table.Index.Find(name) < 0 ? market with { Benchmark = null } : market
        );
    }
}

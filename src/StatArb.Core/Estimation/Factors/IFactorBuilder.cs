using StatArb.Core.Data;

namespace StatArb.Core.Estimation;

/// <summary>Chooses the factors of a training window. A backtest calls it from several threads at once.</summary>
public interface IFactorBuilder
{
    /// <summary>
    /// The tickers that the factors need and that are not stocks to be modelled, such as sector funds. By default,
    /// none.
    /// </summary>
    IReadOnlyList<string> Inputs => [];

    /// <summary>Builds the factors, the market-like one first.</summary>
    /// <param name="returns">
    /// From an estimator: the window's eligible stocks and the <see cref="Inputs"/>, without empty cells.
    /// </param>
    FactorSet Build(ReturnTable returns);

    /// <summary>The estimator's way in, through which the library's builders avoid copying the window.</summary>
    internal FactorSet Build(StockSample stocks, int[] inputs) =>
        Build(stocks.Universe.ToTable([.. stocks.Columns, .. inputs]));
}

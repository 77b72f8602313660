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

    /// <summary>The number of factors as a setting, which a sweep shows; by default null, for none such.</summary>
    int? Count => null;

    /// <summary>
    /// The fewest factors that are built from the stocks themselves. A window needs more stocks than that. By default,
    /// none.
    /// </summary>
    int MinFactorsFromStocks => 0;

    /// <summary>Builds the factors, the market-like one first.</summary>
    /// <param name="returns">
    /// From an estimator: the window's eligible stocks and the <see cref="Inputs"/>, without empty cells.
    /// </param>
    FactorSet Build(ReturnTable returns);
}

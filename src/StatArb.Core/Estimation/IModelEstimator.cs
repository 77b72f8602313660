using System.Text.Json.Serialization;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// Chooses stocks and fits their model on one training window. A backtest calls it from several threads at once.
/// </summary>
[JsonConverter(typeof(DescriptionJsonConverter))]
public interface IModelEstimator
{
    /// <inheritdoc cref="IFactorBuilder.Inputs"/>
    IReadOnlyList<string> Inputs => [];

    /// <summary>The estimator's numbers of factors and stocks, which a sweep shows. By default both are null.</summary>
    ModelSize Size => new();

    /// <summary>Fits the window. Where no model can be had, the result says why.</summary>
    /// <param name="returns">
    /// The training window. A backtest passes only its eligible tickers and the <see cref="Inputs"/>, without empty
    /// cells.
    /// </param>
    /// <param name="market">The benchmark, interest rate and bar length; null for the defaults.</param>
    /// <returns>
    /// A fit that ends on the window's last date and has the market's <see cref="MarketSettings.PeriodsPerYear"/>. A
    /// backtest refuses any other model, since its spreads would be wrong.
    /// </returns>
    SpreadFit Fit(ReturnTable returns, MarketSettings? market = null);

    /// <summary>
    /// A copy of this estimator for another size, through which a sweep varies the factors and stocks. By default null:
    /// it has no such settings.
    /// </summary>
    /// <param name="size">The new settings. One that is null stays as it is.</param>
    IModelEstimator? WithSize(ModelSize size) => null;
}

/// <summary>The settings of an <see cref="IModelEstimator"/> that a sweep can vary.</summary>
public sealed record ModelSize
{
    /// <summary>m: the number of factors, or null.</summary>
    public int? Factors
    {
        get;
        init => field = value is { } count ? Guard.AtLeast(count, 1, nameof(Factors)) : null;
    }

    /// <summary>The most stocks in a model, or null.</summary>
    public int? MaxStocks
    {
        get;
        init => field = value is { } count ? Guard.AtLeast(count, 1, nameof(MaxStocks)) : null;
    }
}

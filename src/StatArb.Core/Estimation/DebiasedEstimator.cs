using StatArb.Core.Data;
using StatArb.Core.Models;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// Slows another estimator's speeds by the small-sample bias of an autocorrelation: on n returns, ρ = e^(−δΔt) comes out too low
/// by about (1 + 4ρ)/n. The correction takes at most half of the distance from ρ to 1, and keeps the drift μ − δθ.
/// </summary>
/// <remarks>It does not undo the further bias of choosing the fastest of many spreads.</remarks>
/// <param name="estimator">The estimator to correct.</param>
public sealed class DebiasedEstimator(IModelEstimator estimator) : IModelEstimator
{
    private readonly IModelEstimator _estimator = Guard.NotNull(estimator);

    /// <inheritdoc/>
    public SpreadFit Fit(ReturnTable returns, MarketSettings? market = null) => Correct(_estimator.Fit(returns, market));

    SpreadFit IModelEstimator.Fit(Universe universe, MarketSettings market) => Correct(_estimator.Fit(universe, market));

    private static SpreadFit Correct(SpreadFit fit)
    {
        if (fit.Chosen is not { Model: var old, Path.Rows: var days })
        {
            return fit;
        }

        var delta = old.Delta
            .Map(speed => Math.Exp(-speed / fit.PeriodsPerYear))
            .Map(rho => -Math.Log(rho + Math.Min((1 + (4 * rho)) / days, (1 - rho) / 2)) * fit.PeriodsPerYear);
        var mu = old.Mu + (delta - old.Delta).PointwiseMultiply(old.Theta);
        return fit.WithModel(new SpreadModel(old.Sigma1, old.Sigma2, old.Sigma3, old.Beta, delta, old.Theta, mu, old.Rate));
    }
}

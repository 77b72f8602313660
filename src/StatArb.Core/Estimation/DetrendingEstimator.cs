using MathNet.Numerics;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// Refits another estimator's chosen spreads about their least-squares line, whose slope goes into α. The paper's α
/// makes a spread end where it began, which leaves a ramp in it that lowers δ however long the window. This removes the
/// ramp.
/// </summary>
/// <remarks>
/// It suits windows of many half-lives; on short ones the fitted line raises δ, which is already too high there.
/// <see cref="SpreadFit.Stocks"/> keeps the statistics by which the stocks were chosen.
/// </remarks>
/// <param name="estimator">Chooses the stocks, and gives β and the covariances.</param>
public sealed class DetrendingEstimator(IModelEstimator estimator) : IModelEstimator
{
    /// <inheritdoc/>
    public IReadOnlyList<string> Inputs => Estimator.Inputs;

    internal IModelEstimator Estimator { get; } = Guard.NotNull(estimator);

    /// <inheritdoc/>
    public SpreadFit Fit(ReturnTable returns, MarketSettings? market = null) => Detrend(Estimator.Fit(returns, market));

    SpreadFit IModelEstimator.Fit(Universe universe, MarketSettings market) => Detrend(Estimator.Fit(universe, market));

    private static SpreadFit Detrend(SpreadFit fit)
    {
        if (fit.Chosen is not { Model: var model, Path.Rows: > 2 } chosen)
        {
            return fit;
        }

        var (alpha, delta, theta, mu, path) = (fit.Alpha, model.Delta, model.Theta, model.Mu, chosen.Path.Copy());
        var days = Generate.LinearRange(1, path.Rows);
        for (var i = 0; i < model.StockCount; i++)
        {
            var slope = MathNet.Numerics.Fit.Line(days, path.Column(i)).B;
            double[] spread = [.. days.Select((day, t) => path[t, i] - (slope * day))];
            if (OrnsteinUhlenbeck.Fit(spread, fit.PeriodsPerYear) is { } process)
            {
                mu[i] += (slope * fit.PeriodsPerYear) + (process.Delta * process.Theta) - (delta[i] * theta[i]);
                (alpha[i], delta[i], theta[i]) = (
                    alpha[i] + (slope * fit.PeriodsPerYear),
                    process.Delta,
                    process.Theta
                );
                Dense.RowOf(spread).Transpose().CopyTo(path.Slice(0, path.Rows, i, 1));
            }
        }

        chosen = chosen with
        {
            Model = new(model.Sigma1, model.Sigma2, model.Sigma3, model.Beta, delta, theta, mu, model.Rate),
            Alpha = [.. alpha],
            Path = path,
        };
        return new(fit.Date, fit.PeriodsPerYear, chosen, null, () => fit.Stocks)
        {
            PassedCount = fit.PassedCount,
            Loadings = fit.Loadings,
        };
    }
}

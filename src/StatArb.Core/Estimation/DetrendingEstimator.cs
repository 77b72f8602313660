using MathNet.Numerics;
using StatArb.Core.Data;
using StatArb.Core.Models;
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
public sealed class DetrendingEstimator(IModelEstimator estimator) : IModelEstimator, IDescribed
{
    /// <inheritdoc/>
    public IReadOnlyList<string> Inputs => Estimator.Inputs;

    /// <inheritdoc/>
    public ModelSize Size => Estimator.Size;

    /// <summary>The estimator whose spreads are detrended.</summary>
    public IModelEstimator Estimator { get; } = Guard.NotNull(estimator);

    string IDescribed.Settings => $"{Inner.Settings ?? "custom"} detrended";

    IReadOnlyDictionary<string, object?> IDescribed.NamedSettings => Inner.NamedSettings;

    string IDescribed.Summary => Inner.Summary is { } inner ? $"{inner}, detrended" : "detrended";

    string? IDescribed.Remark => Inner.Remark;

    /// <summary>Files of format version 1 say nothing of what is detrended twice, and they must still open.</summary>
    private IDescribed Inner => Estimator is DetrendingEstimator ? Described.Nothing : Described.Of(Estimator);

    /// <inheritdoc/>
    public SpreadFit Fit(ReturnTable returns, MarketSettings? market = null) => Detrend(Estimator.Fit(returns, market));

    /// <inheritdoc/>
    public IModelEstimator? WithSize(ModelSize size) =>
        Estimator.WithSize(size) is { } resized ? new DetrendingEstimator(resized) : null;

    /// <summary>The other estimator's description, marked as detrended.</summary>
    public override string ToString() => $"detrended {Estimator}";

    private static SpreadFit Detrend(SpreadFit fit)
    {
        // A line fits two days exactly, and leaves no spread.
        if (!fit.HasModel || fit.TrainingSpreads is not { RowCount: > 2 } spreads)
        {
            return fit;
        }

        var model = fit.Model;
        var alpha = fit.Alpha;
        var delta = model.Delta;
        var theta = model.Theta;
        var mu = model.Mu;
        var days = Generate.LinearRange(1, spreads.RowCount);
        for (var i = 0; i < model.StockCount; i++)
        {
            var spread = spreads.Column(i).ToArray();
            var slope = MathNet.Numerics.Fit.Line(days, spread).B;
            var level = Generate.Map2(spread, days, (value, day) => value - (slope * day));
            if (OrnsteinUhlenbeck.Fit(level, fit.PeriodsPerYear) is not { } process)
            {
                continue;
            }

            // μ = α + βη + δθ − r, in which βη stays.
            var annualSlope = slope * fit.PeriodsPerYear;
            mu[i] += annualSlope + (process.Delta * process.Theta) - (delta[i] * theta[i]);
            alpha[i] += annualSlope;
            delta[i] = process.Delta;
            theta[i] = process.Theta;
        }

        var detrended = new SpreadModel(
            model.Sigma1,
            model.Sigma2,
            model.Sigma3,
            model.Beta,
            delta,
            theta,
            mu,
            model.Rate
        );
        return fit.WithModel(detrended, alpha);
    }
}

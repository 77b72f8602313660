// Runs your own strategy beside the library's, on fits that use your own covariance estimator.
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Backtesting;
using StatArb.Core.Estimation;
using StatArb.Core.Models;
using StatArb.Core.Solvers;

Console.WriteLine(
    Backtest.Run(
        new SimulatedMarket().Prices,
        new()
        {
            Benchmark = SimulatedMarket.Benchmark,
            Estimator = new SpreadModelEstimator { SpreadCovariance = new DampedCorrelations(keep: 0.5) },
            Strategies = [new Contrarian(), new SScoreStrategy(), Strategy.Optimal(Constraint.MarketNeutral)],
        }
    )
);

/// <summary>Bets against each chosen spread's distance from its mean, with a gross leverage of 1.</summary>
internal sealed class Contrarian : IStrategy
{
    public string Name => "contrarian";

    public TradingRule Prepare(TrainingWindow window)
    {
        if (!window.Fit.HasModel)
        {
            return TradingRule.Cash(window.Fit.Failure);
        }

        var means = window.Fit.Model.Theta;
        return new(window.Fit.Tickers, (day, weights) =>
        {
            var distances = means - CreateVector.Dense(day.Spreads.ToArray());
            distances.Normalize(1).ToArray().CopyTo(weights);
        });
    }
}

/// <summary>The sample covariance, with only a share of each correlation kept.</summary>
internal sealed class DampedCorrelations(double keep) : ICovarianceEstimator
{
    public Matrix<double> Estimate(Matrix<double> observations) =>
        new SampleCovariance()
            .Estimate(observations)
            .MapIndexed((row, column, value) => row == column ? value : keep * value);
}

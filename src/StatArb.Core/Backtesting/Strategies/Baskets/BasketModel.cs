using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Estimation;
using StatArb.Core.Models;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Backtesting;

/// <summary>Makes each spread one asset of a <see cref="SpreadModel"/> without factors.</summary>
/// <remarks>
/// The asset holds vᵢ of wealth in leg i, and the rest in cash. As z = Σ vᵢ·ln Pᵢ has mean θ = 0, Itô's formula gives
/// it the excess return dz + Σ vᵢ(σᵢ²/2 − r) dt. So μ = Σ vᵢ(σᵢ²/2 − r), and Σ1 = Σ2 = Σ3 is the covariance of dz.
/// Hedge risk then gives each stock an independent risk that does not revert, and adds it to Σ1.
/// </remarks>
internal static class BasketModel
{
    public static SpreadModel Of(IReadOnlyList<BasketSpread> spreads, double hedgeRisk, MarketSettings market)
    {
        var count = spreads.Count;
        var perYear = market.PeriodsPerYear;
        var sigma3 = CreateMatrix.Dense(count, count, (i, j) => perYear * Covariance(spreads[i], spreads[j]));
        var unrelated = CreateMatrix.Dense(count, count, (i, j) => perYear * IfUnrelated(spreads[i], spreads[j]));
        return new(
            sigma1: sigma3 + (hedgeRisk * unrelated),
            sigma2: sigma3,
            sigma3: sigma3,
            beta: CreateMatrix.Dense<double>(count, 0),
            delta: CreateVector.Dense(count, i => perYear * spreads[i].Speed),
            theta: CreateVector.Dense<double>(count),
            mu: CreateVector.Dense(count, i => Drift(spreads[i], market)),
            market.Rate
        );
    }

    private static double Covariance(BasketSpread one, BasketSpread other) =>
        Vectors.Dot(one.CenteredChanges, other.CenteredChanges) / (one.CenteredChanges.Length - 1);

    /// <summary>The covariance that two spreads would have if no two stocks were correlated.</summary>
    private static double IfUnrelated(BasketSpread one, BasketSpread other)
    {
        var covariance = 0.0;
        for (var i = 0; i < one.Tickers.Count; i++)
        {
            for (var j = 0; j < other.Tickers.Count; j++)
            {
                if (one.Tickers[i] == other.Tickers[j])
                {
                    covariance += one.Vector[i] * other.Vector[j] * one.LegVariances[i];
                }
            }
        }

        return covariance;
    }

    private static double Drift(BasketSpread spread, MarketSettings market)
    {
        var convexity = 0.5 * market.PeriodsPerYear * Vectors.Dot(spread.Vector, spread.LegVariances);
        return convexity - (market.Rate * spread.Vector.Sum());
    }
}

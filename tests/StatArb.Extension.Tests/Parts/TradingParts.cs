using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Backtesting;
using StatArb.Core.Models;
using StatArb.Core.Solvers;

namespace StatArb.Extension.Tests.Parts;

/// <summary>π = Σ1⁻¹(μ − δz)/(1 − γ).</summary>
internal sealed class PlainMyopicPolicy(SpreadModel model, double gamma) : IPolicy
{
    public int StockCount => model.StockCount;

    public void Weights(double time, ReadOnlySpan<double> spreads, Span<double> weights)
    {
        var z = Vector<double>.Build.Dense(spreads.ToArray());
        var drift = model.Mu - model.Delta.PointwiseMultiply(z);
        (model.Sigma1.Solve(drift) / (1 - gamma)).ToArray().CopyTo(weights);
    }
}

internal sealed class PlainMyopicStrategy : IStrategy
{
    public string Name => "unconstrained-myopic";

    public TradingRule Prepare(TrainingWindow window) =>
        window.Fit.HasModel
            ? TradingRule.Follow(window, new PlainMyopicPolicy(window.Fit.Model, window.Gamma))
            : TradingRule.Cash(window.Fit.Failure);
}

/// <summary>A cost on each trade, and an annual fee on short positions.</summary>
internal sealed class PlainCosts(double basisPoints, double borrowFee) : ICostModel
{
    public double Charge(Rebalance rebalance)
    {
        var cost = 0.0;
        foreach (var position in rebalance.Positions)
        {
            cost += basisPoints / 1e4 * Math.Abs(position.Trade);
            cost += borrowFee * rebalance.Years * Math.Max(-position.Weight, 0);
        }

        return cost;
    }
}

using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;
using StatArb.Core.Portfolios;

namespace StatArb.Extension.Tests.Parts;

/// <summary>Trades to the targets, all shrunk by one factor until the caps hold.</summary>
internal sealed class PlainCaps : IRebalancer
{
    public void Rebalance(RebalancingDay day, Span<double> weights)
    {
        var sizes = day.Targets.ToArray().Select(Math.Abs).ToArray();
        var overLeverage = sizes.Sum() / day.Limits.MaxLeverage ?? 0;
        var overPosition = sizes.DefaultIfEmpty().Max() / day.Limits.MaxPosition ?? 0;
        var divisor = Math.Max(1, Math.Max(overLeverage, overPosition));
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = day.Targets[i] / divisor;
        }
    }
}

/// <summary>Optimizes the risk model's stocks from a cold start each day, and sells the rest.</summary>
internal sealed class PlainOptimizing : IRebalancer
{
    public bool UsesRiskModel => true;

    public void Rebalance(RebalancingDay day, Span<double> weights)
    {
        var risk = day.Risk!;
        var count = risk.Tickers.Count;
        var costs = day.Costs[..count].ToArray();
        var horizon = day.Horizon;
        var problem = new PortfolioProblem
        {
            Target = day.Targets[..count].ToArray(),
            Held = day.Held[..count].ToArray(),
            Frozen = day.Unpriced[..count].ToArray(),
            Costs = Array.ConvertAll(costs, rates => rates with { Borrow = rates.Borrow * horizon }),
        };
        weights.Clear();
        new Optimizer(risk, day.RiskAversion, day.Limits).Solve(problem).Weights.Span.CopyTo(weights);
    }
}

/// <summary>Hands each day to another rule.</summary>
internal sealed class ForwardingRebalancer(IRebalancer inner) : IRebalancer
{
    public bool UsesRiskModel => inner.UsesRiskModel;

    public IRebalancer ForAccount() => new ForwardingRebalancer(inner.ForAccount());

    public void Rebalance(RebalancingDay day, Span<double> weights) => inner.Rebalance(day, weights);
}

/// <summary>A strategy that is nothing but its parts.</summary>
internal sealed class PartsOnly(string name, params StrategyPart[] parts) : IStrategy
{
    public string Name => name;

    public IReadOnlyList<StrategyPart> Parts => parts;

    public TradingRule Prepare(TrainingWindow window) => throw new InvalidOperationException("Run the parts.");
}

/// <summary>The broad strategy's direction, −Σ⁻¹(σ ∘ z), with Σ written out in full.</summary>
internal sealed class PlainBroadDirection : IStrategy
{
    public string Name => "direction";

    public TradingRule Prepare(TrainingWindow window)
    {
        var risk = window.Risk!;
        var sigma = risk.SpecificRisk;
        var covariance = risk.Loadings.TransposeAndMultiply(risk.Loadings);
        covariance.SetDiagonal(covariance.Diagonal() + sigma.PointwisePower(2));

        // An eigenportfolio's weights are its loadings over the stocks' variances, scaled to load 1 on itself.
        var training = window.Returns.Select(risk.Tickers).ToMatrix();
        var variances = training.EnumerateColumns().Select(column => column.Variance()).ToArray();
        var unscaled = risk.Loadings.MapIndexed((stock, _, loading) => loading / variances[stock]);
        var portfolios = unscaled * unscaled.TransposeThisAndMultiply(risk.Loadings).Inverse();

        var z = Vector<double>.Build.Dense(sigma.Count);
        void Add(Vector<double> returns)
        {
            var explained = risk.Loadings * portfolios.TransposeThisAndMultiply(returns);
            var surprises = (returns - explained).PointwiseDivide(sigma);
            z = (Math.Pow(2, -1.0 / 5) * z) + surprises.PointwiseMinimum(3).PointwiseMaximum(-3);
        }

        foreach (var row in training.EnumerateRows())
        {
            Add(row);
        }

        return new(risk.Tickers, (day, direction) =>
        {
            if (day.Elapsed > 0)
            {
                Add(Vector<double>.Build.Dense(day.Returns.ToArray()));
            }

            covariance.Solve(-sigma.PointwiseMultiply(z)).ToArray().CopyTo(direction);
        });
    }
}

/// <summary>Costs by ticker that the optimizer can see: basis points on each trade, and a fee on shorts.</summary>
internal sealed class StatedCosts(Dictionary<string, double> basisPoints, double otherwise, double fee) : ICostModel
{
    public IEnumerable<string> Tickers => basisPoints.Keys;

    public double Charge(Rebalance rebalance)
    {
        var cost = 0.0;
        foreach (var position in rebalance.Positions)
        {
            cost += RateOf(position.Ticker) * Math.Abs(position.Trade);
            cost += fee * rebalance.Years * Math.Max(-position.Weight, 0);
        }

        return cost;
    }

    public bool AddRates(DateOnly tradeDate, double years, ReadOnlySpan<string> tickers, Span<CostRates> rates)
    {
        for (var i = 0; i < rates.Length; i++)
        {
            var before = rates[i];
            rates[i] = new(before.Proportional + RateOf(tickers[i]), before.Impact, before.Borrow + (fee * years));
        }

        return true;
    }

    private double RateOf(string ticker) => basisPoints.GetValueOrDefault(ticker, otherwise) / 1e4;
}

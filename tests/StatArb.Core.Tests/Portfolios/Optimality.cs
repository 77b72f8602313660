using StatArb.Core.Portfolios;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Portfolios;

/// <summary>
/// Measures an answer against the problem's definition, with the full Σ and none of the solver's code.
/// </summary>
internal static class Optimality
{
    private const double Touch = 1e-9;

    /// <summary>The largest excess over any limit; 0 or less where all hold.</summary>
    public static double Excess(RandomProblem random, double[] weights)
    {
        var limits = random.Limits;
        var held = random.Problem.Held.ToArray();
        List<double> excesses =
        [
            weights.Sum(Math.Abs) - limits.MaxLeverage ?? 0,
            weights.Zip(held, (weight, before) => Math.Abs(weight - before)).Sum() - limits.MaxTurnover ?? 0,
        ];
        foreach (var (_, _, row, max) in random.LinearLimits())
        {
            excesses.Add((Math.Abs(Vec(row) * Vec(weights)) - max) / row.Max(Math.Abs));
        }

        for (var i = 0; i < weights.Length; i++)
        {
            var (low, high) = Bounds(random, i);
            excesses.Add(Math.Max(low - weights[i], weights[i] - high));
        }

        return excesses.Max();
    }

    /// <summary>
    /// How far any stock is from its Karush-Kuhn-Tucker condition, as a weight. The limits' multipliers are the
    /// solver's, which is sound: any that pass are a proof. One on a limit with room is not counted.
    /// </summary>
    public static double Error(RandomProblem random, OptimizedPortfolio answer)
    {
        var weights = Vec(answer.Weights.ToArray());
        var held = Vec(random.Problem.Held.ToArray());
        var covariance = random.Covariance;
        var gradient = random.Kappa * covariance * (weights - Vec(random.Problem.Target.ToArray()));
        foreach (var (kind, name, row, max) in random.LinearLimits())
        {
            var multiplier = Multiplier(answer, kind, name);
            var room = max - (Math.Sign(multiplier) * (Vec(row) * weights));
            gradient += Vec(row) * (room < Touch * row.Max(Math.Abs) ? multiplier : 0);
        }

        var leverageBinds = weights.L1Norm() > random.Limits.MaxLeverage - Touch;
        var turnoverBinds = (weights - held).L1Norm() > random.Limits.MaxTurnover - Touch;
        var leverage = leverageBinds ? Math.Max(Multiplier(answer, LimitKind.Leverage, null), 0) : 0;
        var turnover = turnoverBinds ? Math.Max(Multiplier(answer, LimitKind.Turnover, null), 0) : 0;
        var error = 0.0;
        for (var i = 0; i < weights.Count; i++)
        {
            var rates = random.Problem.Costs.Span[i];
            double Slope(double weight)
            {
                var trade = weight - held[i];
                var trading = rates.Proportional + turnover + (1.5 * rates.Impact * Math.Sqrt(Math.Abs(trade)));
                var holding = weight < 0 ? -leverage - rates.Borrow : leverage;
                return gradient[i] + (Math.Sign(trade) * trading) + holding;
            }

            var (low, high) = Bounds(random, i);
            var gainUpwards = weights[i] + Touch < high ? -Slope(weights[i] + Touch) : 0;
            var gainDownwards = weights[i] - Touch > low ? Slope(weights[i] - Touch) : 0;
            error = Math.Max(error, Math.Max(gainUpwards, gainDownwards) / (random.Kappa * covariance[i, i]));
        }

        return error;
    }

    /// <summary>The largest trade that a stock may make.</summary>
    public static double MostTrade(RandomProblem random, int stock)
    {
        var problem = random.Problem;
        var most = random.Limits.MaxParticipation * problem.TradedValue.Span[stock] ?? double.PositiveInfinity;
        return !problem.Frozen.IsEmpty && problem.Frozen.Span[stock] ? 0 : most;
    }

    private static (double Low, double High) Bounds(RandomProblem random, int stock)
    {
        var cap = random.Limits.MaxPosition ?? double.PositiveInfinity;
        var floor = random.Limits.NoShort.Contains(random.Tickers[stock]) ? 0 : -cap;
        var held = random.Problem.Held.Span[stock];
        var most = MostTrade(random, stock);
        return (Math.Max(floor, held - most), Math.Min(cap, held + most));
    }

    private static double Multiplier(OptimizedPortfolio answer, LimitKind kind, string? name)
    {
        var layout = answer.Layout;
        var place = Enumerable
            .Range(layout.Factors, layout.Count - layout.Factors)
            .Single(j => layout.LimitOf(j).Kind == kind && layout.LimitOf(j).Name == name);
        return answer.Multipliers[place] / layout.LimitOf(place).Unit;
    }
}

using System.Collections.Frozen;
using System.Runtime.CompilerServices;
using StatArb.Core.Numerics;
using static System.FormattableString;

namespace StatArb.Core.Backtesting;

/// <summary>
/// The library's cost models. Each throws <see cref="ArgumentOutOfRangeException"/> for a figure that is not from 0 to
/// 10,000.
/// </summary>
public static class Costs
{
    /// <summary>No costs.</summary>
    public static ICostModel None { get; } = new Total([]);

    /// <summary>
    /// A cost on every purchase and sale: basis points × Σ|trade|. It stands for commission, half the spread and
    /// impact.
    /// </summary>
    public static ICostModel BasisPoints(double basisPoints) => new Proportional(Figure(basisPoints), null);

    /// <summary>The same with a figure for each ticker, and <paramref name="otherwise"/> for those not named.</summary>
    public static ICostModel BasisPoints(IReadOnlyDictionary<string, double> byTicker, double otherwise) =>
        new Proportional(
            Figure(otherwise),
            Guard
                .NotNull(byTicker)
                .ToFrozenDictionary(pair => pair.Key, pair => Figure(pair.Value, $"{nameof(byTicker)}[{pair.Key}]"))
        );

    /// <summary>An annual fee on the value of short positions: fee × Δt × Σ max(−π, 0).</summary>
    public static ICostModel BorrowFee(double fee) => new Borrow(Figure(fee));

    /// <summary>
    /// An annual spread over the interest rate on borrowed cash: spread × Δt × max(Σπ − 1, 0). Short sales fund
    /// purchases.
    /// </summary>
    public static ICostModel FinancingSpread(double spread) => new Financing(Figure(spread));

    /// <summary>The sum of several models.</summary>
    public static ICostModel Sum(params IEnumerable<ICostModel> models) =>
        new Total([.. Guard.NotNull(models).Select(model => Guard.NotNull(model))]);

    /// <summary>The tickers for which a model of the library's has figures of their own.</summary>
    internal static IEnumerable<string> Tickers(ICostModel model) =>
        (model as Proportional)?.Tickers ?? (model as Total)?.Tickers ?? [];

    private static double Figure(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Guard.Between(value, 0, 1e4, name);

    private sealed class Proportional(double flat, FrozenDictionary<string, double>? byTicker) : ICostModel
    {
        public IEnumerable<string> Tickers => byTicker?.Keys ?? [];

        public double Charge(Rebalance rebalance)
        {
            var cost = 0.0;
            foreach (var position in rebalance.Positions)
            {
                cost += (byTicker?.GetValueOrDefault(position.Ticker, flat) ?? flat) * Math.Abs(position.Trade);
            }

            return cost / 1e4;
        }

        public override string ToString() =>
            byTicker is null ? Invariant($"{flat} bp a trade") : "trading costs by ticker";
    }

    private sealed class Borrow(double fee) : ICostModel
    {
        public double Charge(Rebalance rebalance)
        {
            var shorts = 0.0;
            foreach (var position in rebalance.Positions)
            {
                shorts += Math.Max(-position.Weight, 0);
            }

            return fee * rebalance.Years * shorts;
        }

        public override string ToString() => Invariant($"a borrow fee of {fee:0.##%}");
    }

    private sealed class Financing(double spread) : ICostModel
    {
        public double Charge(Rebalance rebalance)
        {
            var invested = 0.0;
            foreach (var position in rebalance.Positions)
            {
                invested += position.Weight;
            }

            return spread * rebalance.Years * Math.Max(invested - 1, 0);
        }

        public override string ToString() => Invariant($"a financing spread of {spread:0.##%}");
    }

    private sealed class Total(ICostModel[] models) : ICostModel
    {
        public IEnumerable<string> Tickers => models.SelectMany(Costs.Tickers);

        public double Charge(Rebalance rebalance)
        {
            var cost = 0.0;
            foreach (var model in models)
            {
                cost += model.Charge(rebalance);
            }

            return cost;
        }

        public override string ToString() =>
            models.Length == 0 ? "no costs" : string.Join(" and ", models.AsEnumerable());
    }
}

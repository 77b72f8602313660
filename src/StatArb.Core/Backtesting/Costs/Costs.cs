using System.Collections.Frozen;
using System.Runtime.CompilerServices;
using StatArb.Core.Numerics;
using StatArb.Core.Portfolios;
using static System.FormattableString;

namespace StatArb.Core.Backtesting;

/// <summary>
/// The library's cost models. Each throws <see cref="ArgumentOutOfRangeException"/> for a figure that is not from 0 to
/// 10,000. Market impact comes from <see cref="BacktestOptions.TradedValue"/>.
/// </summary>
public static class Costs
{
    /// <summary>No costs.</summary>
    public static ICostModel None { get; } = new Total([]);

    /// <summary>
    /// A cost on every purchase and sale: basis points × Σ|trade|. It stands for commission and half the spread, and
    /// for impact where there are no traded values.
    /// </summary>
    public static ICostModel BasisPoints(double basisPoints) => new Proportional(new(Figure(basisPoints), null));

    /// <summary>The same with a figure for each ticker, and <paramref name="otherwise"/> for those not named.</summary>
    public static ICostModel BasisPoints(IReadOnlyDictionary<string, double> byTicker, double otherwise) =>
        new Proportional(Figures(byTicker, otherwise));

    /// <summary>An annual fee on the value of short positions: fee × Δt × Σ max(−π, 0).</summary>
    public static ICostModel BorrowFee(double fee) => new Borrow(new(Figure(fee), null));

    /// <summary>The same with a fee for each ticker, and <paramref name="otherwise"/> for those not named.</summary>
    public static ICostModel BorrowFee(IReadOnlyDictionary<string, double> byTicker, double otherwise) =>
        new Borrow(Figures(byTicker, otherwise));

    /// <summary>
    /// An annual spread over the interest rate on borrowed cash: spread × Δt × max(Σπ − 1, 0). Short sales fund
    /// purchases. It has no rate by ticker, so the optimizer does not see it.
    /// </summary>
    public static ICostModel FinancingSpread(double spread) => new Financing(Figure(spread));

    /// <summary>The sum of several models.</summary>
    public static ICostModel Sum(params IEnumerable<ICostModel> models) =>
        new Total([.. Guard.NotNull(models).Select(model => Guard.NotNull(model))]);

    private static double Figure(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Guard.Between(value, 0, 1e4, name);

    private static TickerFigures Figures(IReadOnlyDictionary<string, double> byTicker, double otherwise)
    {
        double Checked(KeyValuePair<string, double> pair) => Figure(pair.Value, $"{nameof(byTicker)}[{pair.Key}]");
        return new(Figure(otherwise), Guard.NotNull(byTicker).ToFrozenDictionary(pair => pair.Key, Checked));
    }

    private readonly record struct TickerFigures(double Flat, FrozenDictionary<string, double>? ByTicker)
    {
        public IEnumerable<string> Tickers => ByTicker?.Keys ?? [];

        public double Of(string ticker) => ByTicker?.GetValueOrDefault(ticker, Flat) ?? Flat;
    }

    private sealed class Proportional(TickerFigures basisPoints) : ICostModel
    {
        public IEnumerable<string> Tickers => basisPoints.Tickers;

        public double Charge(Rebalance rebalance)
        {
            var cost = 0.0;
            foreach (ref readonly var position in rebalance.Positions)
            {
                cost += basisPoints.Of(position.Ticker) * Math.Abs(position.Trade);
            }

            return cost / 1e4;
        }

        public bool AddRates(DateOnly tradeDate, double years, ReadOnlySpan<string> tickers, Span<CostRates> rates)
        {
            for (var i = 0; i < rates.Length; i++)
            {
                rates[i] = rates[i] with { Proportional = rates[i].Proportional + (basisPoints.Of(tickers[i]) / 1e4) };
            }

            return true;
        }

        public override string ToString() =>
            basisPoints.ByTicker is null ? Invariant($"{basisPoints.Flat} bp a trade") : "trading costs by ticker";
    }

    private sealed class Borrow(TickerFigures fees) : ICostModel
    {
        public IEnumerable<string> Tickers => fees.Tickers;

        public double Charge(Rebalance rebalance)
        {
            var annual = 0.0;
            foreach (ref readonly var position in rebalance.Positions)
            {
                annual += fees.Of(position.Ticker) * Math.Max(-position.Weight, 0);
            }

            return annual * rebalance.Years;
        }

        public bool AddRates(DateOnly tradeDate, double years, ReadOnlySpan<string> tickers, Span<CostRates> rates)
        {
            for (var i = 0; i < rates.Length; i++)
            {
                rates[i] = rates[i] with { Borrow = rates[i].Borrow + (fees.Of(tickers[i]) * years) };
            }

            return true;
        }

        public override string ToString() =>
            fees.ByTicker is null ? Invariant($"a borrow fee of {fees.Flat:0.##%}") : "borrow fees by ticker";
    }

    private sealed class Financing(double spread) : ICostModel
    {
        public double Charge(Rebalance rebalance)
        {
            var invested = 0.0;
            foreach (ref readonly var position in rebalance.Positions)
            {
                invested += position.Weight;
            }

            return spread * rebalance.Years * Math.Max(invested - 1, 0);
        }

        public override string ToString() => Invariant($"a financing spread of {spread:0.##%}");
    }

    private sealed class Total(ICostModel[] models) : ICostModel
    {
        public IEnumerable<string> Tickers => models.SelectMany(model => model.Tickers);

        public double Charge(Rebalance rebalance)
        {
            var cost = 0.0;
            foreach (var model in models)
            {
                cost += model.Charge(rebalance);
            }

            return cost;
        }

        public bool AddRates(DateOnly tradeDate, double years, ReadOnlySpan<string> tickers, Span<CostRates> rates)
        {
            var isWhole = true;
            foreach (var model in models)
            {
                isWhole &= model.AddRates(tradeDate, years, tickers, rates);
            }

            return isWhole;
        }

        public override string ToString() =>
            models.Length == 0 ? "no costs" : string.Join(" and ", models.AsEnumerable());
    }
}

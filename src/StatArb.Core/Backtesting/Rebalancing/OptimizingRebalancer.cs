using StatArb.Core.Estimation;
using StatArb.Core.Portfolios;
using static System.FormattableString;

namespace StatArb.Core.Backtesting;

/// <inheritdoc cref="Rebalancer.Optimizer"/>
internal sealed class OptimizingRebalancer : IRebalancer
{
    public bool UsesRiskModel => true;

    public IRebalancer ForAccount() => new Account();

    public void Rebalance(RebalancingDay day, Span<double> weights) => new Account().Rebalance(day, weights);

    public override string ToString() => "optimizer";

    /// <summary>Keeps one account's optimizer from fit to fit, and yesterday's answer as today's start.</summary>
    private sealed class Account : IRebalancer
    {
        /// <summary>The share of the gross target that may lie outside the risk model without an event.</summary>
        private const double MostDropped = 0.25;

        private readonly List<OutsidePosition> _outside = [];
        private Optimizer? _optimizer;
        private OptimizedPortfolio? _latest;
        private double[] _targets = [];
        private double[] _held = [];
        private double[] _tradedValue = [];
        private bool[] _frozen = [];
        private CostRates[] _costs = [];

        public bool UsesRiskModel => true;

        public void Rebalance(RebalancingDay day, Span<double> weights)
        {
            var modelled = day.Risk?.Tickers.Count ?? 0;
            ReportDroppedTargets(day, modelled);
            SellOutside(day, modelled, weights);
            if (day.Risk is not { } risk)
            {
                return;
            }

            var optimizer = OptimizerFor(risk, day);
            _latest = optimizer.Solve(ProblemOf(day, modelled), _latest);
            _latest.Weights.Span.CopyTo(weights);
            Report(_latest, day);
        }

        private static void ReportDroppedTargets(RebalancingDay day, int modelled)
        {
            var dropped = Gross(day.Targets[modelled..]);
            if (dropped == 0)
            {
                return;
            }

            var share = dropped / Gross(day.Targets);
            if (share > MostDropped)
            {
                day.Report(
                    BacktestEventKind.TargetDropped,
                    Invariant($"{share:0%} of the target is in tickers outside the risk model, which the optimizer ")
                        + "does not hold: the benchmark, and stocks that were not eligible at its last fit."
                );
            }
        }

        private static double Gross(ReadOnlySpan<double> weights)
        {
            var gross = 0.0;
            foreach (var weight in weights)
            {
                gross += Math.Abs(weight);
            }

            return gross;
        }

        private static void Report(OptimizedPortfolio portfolio, RebalancingDay day)
        {
            foreach (var limit in portfolio.Binding)
            {
                day.ReportBinding(LimitText.Name(limit));
            }

            if (portfolio.Breaches.Count > 0)
            {
                day.Report(BacktestEventKind.LimitBreach, LimitText.Of(portfolio.Breaches));
            }

            if (!portfolio.IsOptimal)
            {
                day.Report(
                    BacktestEventKind.OptimizerFallback,
                    "The optimizer's answer failed its check, "
                        + "so only what the limits on single stocks demand was traded."
                );
            }
        }

        /// <summary>
        /// Sells what the risk model lacks, as fast as the limits on participation and turnover allow.
        /// </summary>
        private void SellOutside(RebalancingDay day, int modelled, Span<double> weights)
        {
            var held = day.Held;
            var sales = weights[modelled..];
            for (var line = modelled; line < held.Length; line++)
            {
                var most = MostTradable(day, line);
                sales[line - modelled] = Math.Clamp(held[line], -most, most);
            }

            var divisor = Math.Max(Gross(sales) / day.Limits.MaxTurnover ?? 0, 1);
            _outside.Clear();
            for (var line = modelled; line < held.Length; line++)
            {
                weights[line] = held[line] - (sales[line - modelled] / divisor);
                if (held[line] != 0)
                {
                    _outside.Add(new(day.Tickers[line], held[line], weights[line]));
                }
            }
        }

        private static double MostTradable(RebalancingDay day, int line)
        {
            if (day.Unpriced[line] || day.Held[line] == 0)
            {
                return 0;
            }

            return day.Limits.MaxParticipation is { } share ? share * day.TradedValue[line] : double.PositiveInfinity;
        }

        private Optimizer OptimizerFor(RiskModel risk, RebalancingDay day)
        {
            if (_optimizer is null || _optimizer.Risk != risk)
            {
                _optimizer = new(risk, day.RiskAversion, day.Limits);
                var count = risk.Tickers.Count;
                Array.Resize(ref _targets, count);
                Array.Resize(ref _held, count);
                Array.Resize(ref _frozen, count);
                Array.Resize(ref _costs, count);
                Array.Resize(ref _tradedValue, day.Limits.MaxParticipation is null ? 0 : count);
            }

            return _optimizer;
        }

        private PortfolioProblem ProblemOf(RebalancingDay day, int modelled)
        {
            day.Targets[..modelled].CopyTo(_targets);
            day.Held[..modelled].CopyTo(_held);
            day.Unpriced[..modelled].CopyTo(_frozen);
            if (_tradedValue.Length > 0)
            {
                day.TradedValue[..modelled].CopyTo(_tradedValue);
            }

            // A short position pays its fee on every row of the horizon, and a trade its cost only once.
            var rates = day.Costs;
            var horizon = day.Horizon;
            for (var i = 0; i < modelled; i++)
            {
                _costs[i] = rates[i] with { Borrow = rates[i].Borrow * horizon };
            }

            return new()
            {
                Target = _targets,
                Held = _held,
                Costs = _costs,
                TradedValue = _tradedValue,
                Frozen = _frozen,
                Outside = _outside,
            };
        }
    }
}

using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Portfolios;

/// <summary>One call of the <see cref="Optimizer"/>: decides which limits give way, and describes the answer.</summary>
internal sealed class SolveAttempts(PortfolioProblem problem, DualProblem dual, DualSolver solver)
{
    private const double PriceRise = 30;
    private const int MostPriceRises = 4;

    // A position or a trade below this is what the iteration left of an exact 0.
    private const double Dust = 1e-12;

    private readonly DualLayout _layout = dual.Layout;
    private readonly StockResponses _stocks = dual.Stocks;
    private readonly double[] _weights = new double[dual.Layout.Stocks];
    private readonly List<BindingLimit> _binding = [];

    public OptimizedPortfolio Solve(double[] multipliers, bool skipNewton)
    {
        var affordable = AffordableShareOfForcedTrades();
        if (affordable < 1)
        {
            MakeForcedTrades(affordable);
            return Describe(multipliers, isOptimal: true, arePrices: false);
        }

        var price = FirstBreachPrice();
        dual.SetBreachPrice(price);
        var isSolved = (!skipNewton && solver.TryNewton(multipliers)) || solver.TryCoordinateDescent(multipliers);
        if (!isSolved)
        {
            MakeForcedTrades(1);
            return Describe(new double[multipliers.Length], isOptimal: false, arePrices: false);
        }

        TakeWeights();
        var withinLimits = dual.TotalExcess() <= LimitSet.Tolerance || ReduceExcess(multipliers, price);
        return Describe(multipliers, isOptimal: true, withinLimits);
    }

    /// <summary>
    /// How much of the trades that the stocks' bounds demand fits in the turnover limit: 1 if all do.
    /// </summary>
    private double AffordableShareOfForcedTrades()
    {
        if (_layout.Turnover < 0)
        {
            return 1;
        }

        var forced = 0.0;
        for (var i = 0; i < _weights.Length; i++)
        {
            forced += Math.Abs(_stocks.Nearest(i) - _stocks.Held[i]);
        }

        return dual.TurnoverBudget <= 0 ? 0 : Math.Min(dual.TurnoverBudget / forced, 1);
    }

    private void MakeForcedTrades(double share)
    {
        for (var i = 0; i < _weights.Length; i++)
        {
            _weights[i] = _stocks.Held[i] + (share * (_stocks.Nearest(i) - _stocks.Held[i]));
        }
    }

    /// <summary>
    /// A price for a breach that is well above what a unit of any weight can gain, so that a limit is breached only
    /// where it must be. A far higher one would cost accuracy, as multipliers of that size cancel each other.
    /// </summary>
    private double FirstBreachPrice()
    {
        if (_layout.Count == _layout.Factors)
        {
            return 0;
        }

        var dearest = 0.0;
        foreach (var rates in problem.Costs.Span)
        {
            if (rates.Proportional + rates.Borrow > dearest)
            {
                dearest = rates.Proportional + rates.Borrow;
            }
        }

        var targetRisk = Math.Sqrt(_layout.Risk.Variance(problem.Target.Span));
        var heldRisk = Math.Sqrt(_layout.Risk.Variance(problem.Held.Span));
        var risk = targetRisk + heldRisk + (0.1 * _layout.LargestDeviation);
        return 4 * (dearest + (_layout.RiskAversion * _layout.LargestDeviation * risk));
    }

    /// <summary>
    /// Raises the price of a breach for as long as that shrinks the excess, or is less than the impact of some trade
    /// that might. True where no excess is left.
    /// </summary>
    private bool ReduceExcess(double[] multipliers, double price)
    {
        var excess = dual.TotalExcess();
        double[] raised = [.. multipliers];
        for (var rises = 0; rises < MostPriceRises; rises++)
        {
            price *= PriceRise;
            dual.SetBreachPrice(price);

            // A high price costs accuracy, which must not go at the expense of the turnover limit.
            if (!solver.TryNewton(raised) || dual.TurnoverExcess > LimitSet.Tolerance / 2)
            {
                return false;
            }

            if (dual.TotalExcess() < excess - (LimitSet.Tolerance / 2))
            {
                TakeWeights();
                excess = dual.TotalExcess();
            }
            else if (price > DearestImpact(excess))
            {
                return false;
            }

            if (excess <= LimitSet.Tolerance)
            {
                raised.CopyTo(multipliers, 0);
                return true;
            }
        }

        return false;
    }

    /// <summary>Twice the highest marginal impact, were any one stock to trade this much more than it does.</summary>
    private double DearestImpact(double more)
    {
        var costs = problem.Costs.Span;
        var dearest = 0.0;
        for (var i = 0; i < costs.Length; i++)
        {
            var trade = Math.Abs(_weights[i] - _stocks.Held[i]) + more;
            dearest = Math.Max(dearest, 3 * costs[i].Impact * Math.Sqrt(trade));
        }

        return dearest;
    }

    /// <summary>Keeps the weights of the last evaluation, and counts the stocks that their bounds hold back.</summary>
    private void TakeWeights()
    {
        var weights = _stocks.Weights;
        var unbounded = _stocks.Unbounded;
        var held = _stocks.Held;
        var frozen = problem.Frozen.Span;
        Span<int> heldBack = stackalloc int[(int)LimitKind.Participation + 1];
        for (var i = 0; i < _weights.Length; i++)
        {
            // Which stocks trade cannot be predicted, but dust is rare. So this is one test, not two.
            var trade = Math.Abs(weights[i] - held[i]);
            var weight = trade > 0 & trade < Dust ? held[i] : weights[i];
            var isFrozen = !frozen.IsEmpty && frozen[i];
            _weights[i] = Math.Abs(weight) < Dust && !isFrozen ? 0 : weight;
            if (Math.Abs(unbounded[i] - weights[i]) > LimitSet.Tolerance && !isFrozen)
            {
                heldBack[(int)BoundAt(i, weights[i])]++;
            }
        }

        _binding.Clear();
        for (var kind = 0; kind < heldBack.Length; kind++)
        {
            if (heldBack[kind] > 0)
            {
                _binding.Add(new((LimitKind)kind, null, null, heldBack[kind]));
            }
        }
    }

    private LimitKind BoundAt(int stock, double weight)
    {
        if (Math.Abs(weight) == _layout.Limits.MaxPosition)
        {
            return LimitKind.Position;
        }

        var isAtFloor = weight == _layout.Limits.Floors[stock] && _stocks.Unbounded[stock] < weight;
        return isAtFloor ? LimitKind.NoShort : LimitKind.Participation;
    }

    private OptimizedPortfolio Describe(double[] multipliers, bool isOptimal, bool arePrices)
    {
        var held = problem.Held.Span;
        var sums = _layout.Limits.Measure(_weights, held, problem.Outside);
        for (var j = _layout.Factors; j < _layout.Count; j++)
        {
            var limit = _layout.LimitOf(j);
            if (limit.Excess(sums[_layout.SumOf(j)]) >= -LimitSet.Tolerance)
            {
                _binding.Add(new(limit.Kind, limit.Name, arePrices ? Math.Abs(multipliers[j]) / limit.Unit : null, 0));
            }
        }

        return new(_layout)
        {
            Weights = _weights,
            Objective = Objective(),
            Binding = _binding.AsReadOnly(),
            Breaches = _layout.Limits.Breaches(_weights, held, problem.TradedValue.Span, problem.Outside).AsReadOnly(),
            IsOptimal = isOptimal,
            Multipliers = multipliers,
            Evaluations = dual.Evaluations,
        };
    }

    private double Objective()
    {
        // The solver is done with this row.
        var miss = _stocks.Weights[.._weights.Length];
        _weights.CopyTo(miss);
        Vectors.AddScaled(-1, problem.Target.Span, miss);
        var objective = _layout.RiskAversion / 2 * _layout.Risk.Variance(miss);
        var costs = problem.Costs.Span;
        var held = problem.Held.Span;
        for (var i = 0; i < costs.Length; i++)
        {
            objective += costs[i].Cost(held[i], _weights[i]);
        }

        return objective;
    }
}

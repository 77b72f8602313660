using System.Numerics;
using System.Runtime.InteropServices;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Portfolios;

/// <summary>
/// The dual of one close's problem: minimize f(z) + Σ max·|z| over the multipliers z, each between its bounds, where f
/// is convex and has a continuous gradient. A cap on a limit's multiplier is the price of breaching that limit.
/// </summary>
internal sealed class DualProblem
{
    private readonly Dense _freeStocks;

    // The part of each gradient that does not depend on the multipliers.
    private readonly double[] _constants;

    /// <param name="layout">The multipliers.</param>
    /// <param name="problem">The target and the outside positions.</param>
    /// <param name="stocks">The stocks' own terms.</param>
    /// <param name="memory">Scratch of the shape of <see cref="DualLayout.ByStock"/>.</param>
    public DualProblem(DualLayout layout, PortfolioProblem problem, StockResponses stocks, Dense memory)
    {
        Layout = layout;
        Stocks = stocks;
        _freeStocks = memory;
        _constants = new double[layout.Count];
        Max = new double[layout.Count];
        Lower = new double[layout.Count];
        Upper = new double[layout.Count];
        Gradient = new double[layout.Count];
        Array.Fill(Lower, double.NegativeInfinity);
        Array.Fill(Upper, double.PositiveInfinity);
        MatrixVector.Multiply(layout.Risk.LoadingRows, problem.Target.Span, _constants);
        var outside = layout.Limits.Measure(problem.Outside);
        for (var j = layout.Factors; j < layout.Count; j++)
        {
            var limit = layout.LimitOf(j);
            Max[j] = limit.Max / limit.Unit;
            _constants[j] = -outside[layout.SumOf(j)] / limit.Unit;
        }
    }

    public DualLayout Layout { get; }

    public StockResponses Stocks { get; }

    /// <summary>Each multiplier's limit; 0 for a factor.</summary>
    public double[] Max { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The gradient of f at the last multipliers. For a limit it is minus the book's sum.</summary>
    public double[] Gradient { get; }

    public int Evaluations { get; private set; }

    /// <summary>What the outside positions leave of the turnover limit; infinite without one.</summary>
    public double TurnoverBudget =>
        Layout.Turnover < 0 ? double.PositiveInfinity : Max[Layout.Turnover] + _constants[Layout.Turnover];

    /// <summary>How far the last evaluation is beyond the turnover limit; negative where there is room.</summary>
    public double TurnoverExcess => Stocks.Turnover - TurnoverBudget;

    /// <summary>Sets the price of a unit of excess over any limit but turnover, which is never breached.</summary>
    public void SetBreachPrice(double price)
    {
        for (var j = Layout.Factors; j < Layout.Count; j++)
        {
            Lower[j] = j < Layout.LinearRows.Rows ? -price : 0;
            Upper[j] = j == Layout.Turnover ? double.PositiveInfinity : price;
        }
    }

    /// <summary>Computes the weights and the gradient at these multipliers.</summary>
    public void Evaluate(ReadOnlySpan<double> multipliers)
    {
        Evaluations++;
        Stocks.Respond(multipliers);
        MatrixVector.Multiply(Layout.LinearRows, Stocks.Weights, Gradient);
        for (var j = Layout.LinearRows.Rows; j < Layout.Count; j++)
        {
            Gradient[j] = j == Layout.Leverage ? Stocks.Leverage : Stocks.Turnover;
        }

        for (var j = 0; j < Gradient.Length; j++)
        {
            var own = j < Layout.Factors ? multipliers[j] / Layout.RiskAversion : 0;
            Gradient[j] = own + _constants[j] - Gradient[j];
        }
    }

    /// <summary>
    /// The slope of the whole dual along one multiplier, given that of f: 0 where moving it gains nothing.
    /// </summary>
    public double Slope(int j, double multiplier, double gradient)
    {
        var upwards = gradient + (multiplier >= 0 ? Max[j] : -Max[j]);
        var downwards = gradient + (multiplier > 0 ? Max[j] : -Max[j]);
        if (upwards < 0 && multiplier < Upper[j])
        {
            return upwards;
        }

        return downwards <= 0 || multiplier <= Lower[j] ? 0 : downwards;
    }

    /// <summary>
    /// How far the last evaluation is from the optimality conditions, as a weight. Each stock's own condition holds by
    /// construction. The rest say that the factors' multipliers match the book's exposures, that every limit holds or
    /// pays the full price of a breach, and that a limit with room has no multiplier.
    /// </summary>
    public double Error(ReadOnlySpan<double> multipliers)
    {
        var error = 0.0;
        for (var j = 0; j < multipliers.Length; j++)
        {
            if (!double.IsFinite(Gradient[j]))
            {
                return double.PositiveInfinity;
            }

            var unit = j < Layout.Factors ? Layout.FactorUnit : 1;
            error = Math.Max(error, Math.Abs(Slope(j, multipliers[j], Gradient[j])) / unit);
        }

        return error;
    }

    /// <summary>The sum of the excesses over the limits at the last evaluation.</summary>
    public double TotalExcess()
    {
        var total = 0.0;
        for (var j = Layout.Factors; j < Layout.Count; j++)
        {
            total += Math.Max(Math.Abs(Gradient[j]) - Max[j], 0);
        }

        return total;
    }

    /// <summary>
    /// The Hessian of f at the last evaluation, into a square of the padded size. Only the stocks that are free to move
    /// add to it.
    /// </summary>
    public void SetHessian(Dense hessian)
    {
        var rootOfGive = Stocks.RootOfGive;
        var weights = Stocks.Weights;
        var held = Stocks.Held;
        var byStock = Layout.ByStock;
        var free = Stocks.ListFree();
        for (var place = 0; place < free.Length; place++)
        {
            var i = free[place];
            var row = _freeStocks.Row(place);
            var source = MemoryMarshal.Cast<double, Vector<double>>(byStock.Row(i));
            var target = MemoryMarshal.Cast<double, Vector<double>>(row);
            for (var k = 0; k < target.Length; k++)
            {
                target[k] = source[k] * rootOfGive[i];
            }

            if (Layout.Leverage >= 0)
            {
                row[Layout.Leverage] = Math.CopySign(rootOfGive[i], weights[i]);
            }

            if (Layout.Turnover >= 0)
            {
                row[Layout.Turnover] = Math.CopySign(rootOfGive[i], weights[i] - held[i]);
            }
        }

        hessian.SetGramOfColumns(_freeStocks.SliceRows(0, free.Length));
        for (var j = 0; j < Layout.Factors; j++)
        {
            hessian[j, j] += 1 / Layout.RiskAversion;
        }
    }
}

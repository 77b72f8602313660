using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Portfolios;

/// <summary>
/// Given the multipliers, the problem falls apart by stock. This holds each stock's own terms in borrowed memory, and
/// computes its best weight in closed form.
/// </summary>
internal sealed class StockResponses
{
    /// <summary>The rows of memory needed, each as long as the padded number of stocks.</summary>
    public const int MemoryRows = 13;

    // Keeps 0/0 out of the closed form where a stock has neither impact nor a reason to trade.
    private const double Tiny = 1e-100;

    private readonly DualLayout _layout;
    private readonly Dense _memory;

    public StockResponses(DualLayout layout, PortfolioProblem problem, Dense memory)
    {
        _layout = layout;
        _memory = memory.Clear();
        problem.Held.Span.CopyTo(Held);
        problem.Target.Span.CopyTo(Pull);
        Vectors.AddScaled(-1, Held, Pull);
        Vectors.Scale(layout.Stiffness, Pull);
        SetCosts(problem.Costs.Span);
        SetBounds(problem.TradedValue.Span, problem.Frozen.Span);
    }

    public Span<double> Held => _memory.Row(0);

    /// <summary>The lowest weight that each stock may take today.</summary>
    public Span<double> Low => _memory.Row(1);

    /// <summary>The highest weight that each stock may take today.</summary>
    public Span<double> High => _memory.Row(2);

    /// <summary>The best weights at the last multipliers.</summary>
    public Span<double> Weights => _memory.Row(3);

    /// <summary>What those would be without the bounds.</summary>
    public Span<double> Unbounded => _memory.Row(4);

    /// <summary>The root of how fast each weight follows the force on it: 0 at a bound or a kink.</summary>
    public Span<double> RootOfGive => _memory.Row(5);

    /// <summary>Σ|π| at the last multipliers.</summary>
    public double Leverage { get; private set; }

    /// <summary>Σ|π − h| at the last multipliers.</summary>
    public double Turnover { get; private set; }

    /// <summary>κσ²(t − h): the force towards the target on a stock that has not yet moved.</summary>
    private Span<double> Pull => _memory.Row(6);

    /// <summary>The pull less the forces of the factors and the linear limits.</summary>
    private Span<double> Force => _memory.Row(7);

    private Span<double> Proportional => _memory.Row(8);

    /// <summary>1.5k: the marginal impact of a trade x is this times √x.</summary>
    private Span<double> Impact => _memory.Row(9);

    private Span<double> Borrow => _memory.Row(10);

    /// <summary>The force that closes each position, but for the proportional cost.</summary>
    private Span<double> Closing => _memory.Row(11);

    /// <summary>The weight nearest to the one held that a stock's bounds allow.</summary>
    public double Nearest(int stock) => Clamp(Held[stock], Low[stock], High[stock]);

    /// <summary>Computes every stock's best weight at these multipliers.</summary>
    public void Respond(ReadOnlySpan<double> multipliers)
    {
        var rows = _layout.LinearRows;
        Pull.CopyTo(Force);
        MatrixVector.AddTransposeProduct(-1, rows, multipliers, Force);

        var leveragePrice = _layout.Leverage < 0 ? 0 : multipliers[_layout.Leverage];
        var turnoverPrice = _layout.Turnover < 0 ? 0 : multipliers[_layout.Turnover];
        Respond(new Vector<double>(leveragePrice), new Vector<double>(turnoverPrice));
    }

    /// <summary>The stocks that are at no bound or kink. The list lasts until the next call.</summary>
    public ReadOnlySpan<int> ListFree()
    {
        var free = MemoryMarshal.Cast<double, int>(_memory.Row(12));
        var rootOfGive = RootOfGive[.._layout.Stocks];
        var count = 0;
        for (var i = 0; i < rootOfGive.Length; i++)
        {
            // Which stocks are free cannot be predicted, so this is written without a branch.
            free[count] = i;
            count += rootOfGive[i] > 0 ? 1 : 0;
        }

        return free[..count];
    }

    private static double Clamp(double value, double low, double high)
    {
        var raised = value < low ? low : value;
        return raised > high ? high : raised;
    }

    private static Span<Vector<double>> Lanes(Span<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> WithSignOf(Vector<double> sign, Vector<double> size) =>
        size ^ (sign & new Vector<double>(-0.0));

    private void Respond(Vector<double> leveragePrice, Vector<double> turnoverPrice)
    {
        var held = Lanes(Held);
        var force = Lanes(Force);
        var stiffness = Lanes(_layout.Stiffness);
        var rootOfFullGive = Lanes(_layout.RootOfFullGive);
        var proportional = Lanes(Proportional);
        var impact = Lanes(Impact);
        var borrow = Lanes(Borrow);
        var closing = Lanes(Closing);
        var low = Lanes(Low);
        var high = Lanes(High);
        var weights = Lanes(Weights);
        var unbounded = Lanes(Unbounded);
        var rootOfGive = Lanes(RootOfGive);
        var zero = Vector<double>.Zero;
        var tiny = new Vector<double>(Tiny);
        var leverage = zero;
        var turnover = zero;
        for (var i = 0; i < held.Length; i++)
        {
            // The side of 0 on which the stock ends decides how leverage and borrowing push it.
            var friction = proportional[i] + turnoverPrice;
            var isLong = Vector.GreaterThan(force[i], closing[i] - WithSignOf(held[i], friction));
            var push = force[i] + Vector.ConditionalSelect(isLong, -leveragePrice, leveragePrice + borrow[i]);

            var surplus = Vector.Abs(push) - friction;
            var rootOfFreeGive = rootOfFullGive[i];
            var size = Simd.Larger(surplus, zero) * rootOfFreeGive * rootOfFreeGive;
            if (impact[i] != zero)
            {
                // The trade x solves stiffness·x + impact·√x = surplus, a quadratic in √x.
                var twice = 2 * Simd.Larger(surplus, zero);
                var radical = Vector.SquareRoot((impact[i] * impact[i]) + (2 * stiffness[i] * twice));
                var root = twice / (impact[i] + radical + tiny);
                var give = (root + tiny) / ((stiffness[i] * (root + tiny)) + (0.5 * impact[i]));
                size = root * root;
                rootOfFreeGive = Vector.SquareRoot(give);
            }

            var traded = held[i] + WithSignOf(push, size);
            var onItsSide = Vector.ConditionalSelect(isLong, Simd.Larger(traded, zero), Simd.Smaller(traded, zero));
            var weight = Simd.Smaller(Simd.Larger(onItsSide, low[i]), high[i]);

            var isFree = Vector.GreaterThanOrEqual(surplus, zero) & Vector.Equals(weight, traded);
            rootOfGive[i] = Vector.ConditionalSelect(isFree, rootOfFreeGive, zero);
            unbounded[i] = onItsSide;
            weights[i] = weight;
            leverage += Vector.Abs(weight);
            turnover += Vector.Abs(weight - held[i]);
        }

        Leverage = Vector.Sum(leverage);
        Turnover = Vector.Sum(turnover);
    }

    private void SetCosts(ReadOnlySpan<CostRates> costs)
    {
        var proportional = Proportional;
        var impact = Impact;
        var borrow = Borrow;
        for (var i = 0; i < costs.Length; i++)
        {
            proportional[i] = costs[i].Proportional;
            impact[i] = 1.5 * costs[i].Impact;
            borrow[i] = costs[i].Borrow;
        }

        var held = Lanes(Held);
        var impacts = Lanes(impact);
        var stiffness = Lanes(_layout.Stiffness);
        var closing = Lanes(Closing);
        for (var i = 0; i < held.Length; i++)
        {
            var size = Vector.Abs(held[i]);
            closing[i] = -WithSignOf(held[i], (stiffness[i] * size) + (impacts[i] * Vector.SquareRoot(size)));
        }
    }

    private void SetBounds(ReadOnlySpan<double> tradedValue, ReadOnlySpan<bool> frozen)
    {
        var limits = _layout.Limits;
        var floors = limits.Floors;
        var held = Held;
        var low = Low;
        var high = High;
        for (var i = 0; i < floors.Length; i++)
        {
            // What can be traded comes first: a position beyond its limit goes only as far towards it as it can.
            var most = !frozen.IsEmpty && frozen[i] ? 0 : limits.MaxTrade(tradedValue, i);
            low[i] = Clamp(floors[i], held[i] - most, held[i] + most);
            high[i] = Clamp(limits.MaxPosition, held[i] - most, held[i] + most);
        }
    }
}

using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// A stretch of the solution of a differential Riccati equation, held as its first value plus the solution from 0 of
/// the balanced equation around that value. It is as long as doubling stays accurate and provably meets no pole.
/// </summary>
internal sealed class FlowSegment
{
    private readonly Dense _origin;
    private readonly Balancing _balancing;
    private readonly DoubledFlows _flows;

    /// <exception cref="NoSolutionException">The solution blows up, or overflows.</exception>
    public FlowSegment(RiccatiEquation equation, Dense origin, double start, double horizon, Poles poles)
    {
        _origin = origin;
        Start = start;
        _balancing = Balancing.Of(origin.Norm() == 0 ? equation : equation.Around(origin));
        var (a, g, q) = _balancing.Equation;
        var span = horizon - start;

        // An X that is exactly at rest stays there, however unstable: its equation may as well be all zeros.
        var isAtRest = q.Norm() == 0;
        _flows = new(isAtRest ? new RiccatiEquation(q, q, q) : _balancing.Equation, span);

        // −Z ⪯ X − origin ⪯ Z for the Z of this equation, whose G has one sign: X has no pole before Z has.
        DoubledFlows? bound = null;
        if (poles == Poles.Unknown)
        {
            bound = new(new RiccatiEquation(a, -1 * g.DiagonalBound(), q.DiagonalBound()), span);
        }

        Func<RiccatiMap, bool> keepsDigits = next => !Cancels(next) && !Drifts(next);
        while (Length < span && IsWellConditioned(_flows.Longest))
        {
            if (bound is not null && !TryCover(bound, 2 * Length))
            {
                break;
            }

            if (poles is Poles.Above or Poles.Below)
            {
                ThrowAtPole(poles == Poles.Below ? 1 : -1);
            }

            if (!_flows.TryDouble(keepsDigits))
            {
                break;
            }
        }

        End = Length < span ? start + Length : horizon;
    }

    public double Start { get; }

    public double End { get; }

    private double Length => _flows.LongestSteps * _flows.Step;

    /// <summary>Writes X at this time, without allocating.</summary>
    public Dense Evaluate(double time, Dense x)
    {
        var steps = Steps(time);
        if (steps == _flows.LongestSteps)
        {
            _flows.Longest.H.CopyTo(x);
        }
        else
        {
            _flows.Advance(steps, x.Clear());
        }

        return _balancing.Undo(x).Add(1, _origin);
    }

    /// <summary>∫ tr(WX) dt from the start to this time, for a symmetric W.</summary>
    public double Integrate(Dense weight, double time)
    {
        var steps = Steps(time);
        var ofOrigin = weight.Inner(_origin) * steps * _flows.Step;
        return ofOrigin + FlowQuadrature.Integrate(_flows, _balancing.Undo(weight.Copy()), steps);
    }

    /// <summary>
    /// The rounding in I + GH grows with the size of its terms. That matters most while a mode is still growing.
    /// </summary>
    private static bool IsWellConditioned(RiccatiMap map)
    {
        var terms = 0.0;
        for (var i = 0; i < map.G.Rows; i++)
        {
            terms += DenseOperations.AbsoluteSum(map.G.Row(i)) * DenseOperations.AbsoluteSum(map.H.Row(i));
        }

        return terms < 1e4 || (terms < 1e10 && map.E.Norm() < 100);
    }

    /// <summary>
    /// Whether the flow from X meets no pole. Where sign·G grows with time, the eigenvalues of I + GX are real, and one
    /// that has passed 0 stays below it, so the end of the flow tells for all of it.
    /// </summary>
    private static bool Survives(RiccatiMap map, Dense x, int sign)
    {
        var root = Semidefinite.Factor(sign * map.G);
        return Cholesky.TryFactor((sign * root * x * root.Transpose()).AddToDiagonal(1));
    }

    private static bool TryCover(DoubledFlows bound, double time)
    {
        while (bound.LongestSteps * bound.Step < time)
        {
            if (
                !IsWellConditioned(bound.Longest)
                || !Survives(bound.Longest, bound.Longest.H, -1)
                || !bound.TryDouble()
            )
            {
                return false;
            }
        }

        return true;
    }

    private double Steps(double time) =>
        time >= End ? _flows.LongestSteps : Math.Min((time - Start) / _flows.Step, _flows.LongestSteps);

    /// <summary>Whether X has fallen so far below the origin that adding the two would cancel its digits.</summary>
    private bool Cancels(RiccatiMap map)
    {
        for (var i = 0; i < _origin.Rows; i++)
        {
            var origin = _origin[i, i];
            var change = map.H[i, i] * _balancing.Reciprocals[i] * _balancing.Reciprocals[i];
            if (Math.Abs(origin + change) < (0.01 * Math.Abs(origin)) - 1e-200)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether X still moves after a million steps, over which the first step's rounding adds up. A new segment starts
    /// from the true residual, and so mends that. Each must be far longer than all before it, which keeps them few.
    /// </summary>
    private bool Drifts(RiccatiMap next) =>
        _flows.LongestSteps > 1e6
        && Length > 64 * Start
        && (next.H - _flows.Longest.H).Norm() > 1e-12 * _balancing.Apply(_origin.Copy()).Add(1, next.H).Norm();

    /// <summary>If the next doubling would pass a pole, finds it by bisection.</summary>
    private void ThrowAtPole(int sign)
    {
        if (Survives(_flows.Longest, _flows.Longest.H, sign))
        {
            return;
        }

        var x = new Dense(_origin.Rows, _origin.Rows);
        var before = 0.0;
        var finest = DenseOperations.Epsilon * _flows.LongestSteps;
        for (var width = _flows.LongestSteps / 2; width > finest; width /= 2)
        {
            _flows.Advance(before + width, x.Clear());
            if (Survives(_flows.Longest, x, sign))
            {
                before += width;
            }
        }

        throw RiccatiFlow.BlowUp(Start + Length + (before * _flows.Step));
    }
}

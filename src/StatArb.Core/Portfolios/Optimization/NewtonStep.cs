using System.Runtime.CompilerServices;
using StatArb.Core.Numerics;

namespace StatArb.Core.Portfolios;

/// <summary>
/// Minimizes the dual's quadratic model, with the multipliers' kinks at 0 and their bounds, by an active-set method.
/// Each multiplier is either pinned at a kink or a bound, or loose on one side of 0.
/// </summary>
internal sealed class NewtonStep(DualProblem dual, Dense hessian, Dense factor)
{
    // A pivot below this share of its diagonal is rounding: the limits imply each other.
    private const double LeastPivot = 1e-14;

    // The side of 0 that each loose multiplier is on, as ±1; 0 for one that is pinned.
    private readonly int[] _sides = new int[dual.Layout.Count];
    private readonly int[] _loose = new int[dual.Layout.Count];
    private readonly double[] _moves = new double[dual.Layout.Count];
    private int _looseCount;

    // How many leading rows of the Cholesky factor of the loose multipliers' Hessian are up to date.
    private int _factored;

    /// <summary>Finds the model's minimum, given the dual's gradient and the Hessian at the current point.</summary>
    public void Propose(ReadOnlySpan<double> current, Span<double> proposal)
    {
        current.CopyTo(proposal);
        Array.Clear(_sides);
        _looseCount = 0;
        _factored = 0;
        for (var j = 0; j < current.Length; j++)
        {
            var isAtKink = current[j] == 0 && dual.Max[j] > 0;
            if (!isAtKink && current[j] > dual.Lower[j] && current[j] < dual.Upper[j])
            {
                Loosen(j, current[j] < 0 ? -1 : 1);
            }
        }

        // Every pass lowers the model, so stopping early, should rounding make it cycle, still gives a descent.
        for (var pass = 0; pass < 10 + (5 * current.Length); pass++)
        {
            SolveLoose(current, proposal);
            if (MoveUnlessBlocked(proposal) && !LoosenSteepest(current, proposal))
            {
                return;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    private void Loosen(int j, int side)
    {
        _sides[j] = side;
        _loose[_looseCount++] = j;
    }

    private void Pin(int place)
    {
        _sides[_loose[place]] = 0;
        _looseCount--;
        Array.Copy(_loose, place + 1, _loose, place, _looseCount - place);
        _factored = Math.Min(_factored, place);
    }

    private double ModelGradient(int j, ReadOnlySpan<double> current, ReadOnlySpan<double> proposal)
    {
        var row = hessian.Row(j);
        var change = 0.0;
        for (var k = 0; k < current.Length; k++)
        {
            change += row[k] * (proposal[k] - current[k]);
        }

        return dual.Gradient[j] + change;
    }

    /// <summary>Extends the lower triangular factor row by row. Its diagonal holds the reciprocals.</summary>
    private void Factor()
    {
        while (_factored < _looseCount)
        {
            var source = hessian.Row(_loose[_factored]);
            var row = factor.Row(_factored);
            for (var k = 0; k < _factored; k++)
            {
                var earlier = factor.Row(k);
                row[k] = (source[_loose[k]] - Dot(row[..k], earlier)) * earlier[k];
            }

            var diagonal = source[_loose[_factored]];
            var pivot = diagonal - Dot(row[.._factored], row);
            row[_factored] = 1 / Math.Sqrt(Math.Max(pivot, LeastPivot * diagonal));
            _factored++;
        }
    }

    /// <summary>
    /// Sets the moves that take the loose multipliers to the model's minimum, were none of them bounded.
    /// </summary>
    private void SolveLoose(ReadOnlySpan<double> current, ReadOnlySpan<double> proposal)
    {
        Factor();
        var moves = _moves.AsSpan(0, _looseCount);
        for (var place = 0; place < moves.Length; place++)
        {
            var j = _loose[place];
            var row = factor.Row(place);
            var slope = ModelGradient(j, current, proposal) + (_sides[j] * dual.Max[j]);
            moves[place] = (-slope - Dot(moves[..place], row)) * row[place];
        }

        for (var place = moves.Length - 1; place >= 0; place--)
        {
            var row = factor.Row(place);
            moves[place] *= row[place];
            for (var k = 0; k < place; k++)
            {
                moves[k] -= row[k] * moves[place];
            }
        }
    }

    /// <summary>Makes the moves as far as the first kink or bound. False where it met one, and pinned it.</summary>
    private bool MoveUnlessBlocked(Span<double> proposal)
    {
        var share = 1.0;
        var blocked = -1;
        for (var place = 0; place < _looseCount; place++)
        {
            var room = Math.Abs(StopOf(place) - proposal[_loose[place]]);
            if (room < share * Math.Abs(_moves[place]))
            {
                share = room / Math.Abs(_moves[place]);
                blocked = place;
            }
        }

        for (var place = 0; place < _looseCount; place++)
        {
            var j = _loose[place];
            proposal[j] = Math.Clamp(proposal[j] + (share * _moves[place]), dual.Lower[j], dual.Upper[j]);
        }

        if (blocked < 0)
        {
            return true;
        }

        proposal[_loose[blocked]] = StopOf(blocked);
        Pin(blocked);
        return false;
    }

    /// <summary>The kink or bound towards which a loose multiplier moves.</summary>
    private double StopOf(int place)
    {
        var j = _loose[place];
        if (dual.Max[j] > 0 && _sides[j] * _moves[place] < 0)
        {
            return 0;
        }

        return _moves[place] > 0 ? dual.Upper[j] : dual.Lower[j];
    }

    /// <summary>
    /// Loosens the pinned multiplier along which the model falls fastest. False where it falls along none.
    /// </summary>
    private bool LoosenSteepest(ReadOnlySpan<double> current, ReadOnlySpan<double> proposal)
    {
        var steepest = -1;
        var steepestSlope = 0.0;
        for (var j = 0; j < current.Length; j++)
        {
            var slope = _sides[j] == 0 ? dual.Slope(j, proposal[j], ModelGradient(j, current, proposal)) : 0;
            if (Math.Abs(slope) > Math.Max(Math.Abs(steepestSlope), 1e-14))
            {
                steepest = j;
                steepestSlope = slope;
            }
        }

        if (steepest >= 0)
        {
            var side = proposal[steepest] == 0 ? -steepestSlope : proposal[steepest];
            Loosen(steepest, side < 0 ? -1 : 1);
        }

        return steepest >= 0;
    }
}

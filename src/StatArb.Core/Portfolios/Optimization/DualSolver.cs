using StatArb.Core.Numerics;

namespace StatArb.Core.Portfolios;

/// <summary>
/// Minimizes a <see cref="DualProblem"/> by a damped Newton method, and by coordinate descent where that fails.
/// </summary>
internal sealed class DualSolver
{
    // Errors in the optimality conditions, for weights up to 1: the aim, and the most that passes the check.
    private const double Aim = 1e-12;
    private const double Acceptable = 5e-10;

    private const int MostSteps = 200;
    private const int FreelyDampedSteps = 20;
    private const int MostStalls = 10;
    private const int MostSweeps = 100;

    // Where no stock is free to answer a limit's multiplier, the dual is flat and Newton's step endless. Damping adds
    // this share of the curvature that the limit would have if every stock were free.
    private const double FirstDamping = 1e-4;
    private const double LeastDamping = 1e-15;

    private readonly DualProblem _dual;
    private readonly double _scale;
    private readonly Dense _hessian;
    private readonly NewtonStep _step;
    private readonly double[] _proposal;
    private readonly double[] _trial;
    private readonly double[] _best;

    /// <param name="dual">The problem.</param>
    /// <param name="scale">The size of the largest weights, but at least 1.</param>
    /// <param name="hessian">A square of scratch, of the padded number of multipliers.</param>
    /// <param name="factor">Another.</param>
    public DualSolver(DualProblem dual, double scale, Dense hessian, Dense factor)
    {
        _dual = dual;
        _scale = scale;
        _hessian = hessian;
        _step = new NewtonStep(dual, hessian, factor);
        _proposal = new double[dual.Layout.Count];
        _trial = new double[dual.Layout.Count];
        _best = new double[dual.Layout.Count];
    }

    /// <summary>
    /// Improves the multipliers in place, and leaves the dual evaluated there. True where they pass the check.
    /// </summary>
    public bool TryNewton(double[] multipliers)
    {
        for (var j = 0; j < multipliers.Length; j++)
        {
            multipliers[j] = Math.Clamp(multipliers[j], _dual.Lower[j], _dual.Upper[j]);
        }

        _dual.Evaluate(multipliers);
        multipliers.CopyTo(_best, 0);
        var leastError = _dual.Error(multipliers);
        var damping = FirstDamping;
        var stalls = 0;
        for (var steps = 0; steps < MostSteps && stalls < MostStalls && leastError > Aim * _scale; steps++)
        {
            var length = Step(multipliers, damping, leastError);
            damping = Math.Clamp(length == 1 ? damping / 30 : damping / length, LeastDamping, MostDamping(steps));
            var error = _dual.Error(multipliers);
            stalls = leastError <= Acceptable * _scale && error > leastError / 2 ? stalls + 1 : 0;
            if (error < leastError)
            {
                leastError = error;
                multipliers.CopyTo(_best, 0);
            }
        }

        var passes = leastError <= Acceptable * _scale;
        if (passes && !_best.AsSpan().SequenceEqual(multipliers))
        {
            _best.CopyTo(multipliers, 0);
            _dual.Evaluate(multipliers);
        }

        return passes;
    }

    /// <summary>
    /// The slow way, from nothing. Exact minimization along one multiplier after another converges on any such dual,
    /// and needs no Hessian; Newton's method then tries to finish from each sweep's end.
    /// </summary>
    public bool TryCoordinateDescent(double[] multipliers)
    {
        var descent = new double[multipliers.Length];
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            CoordinateDescent.Sweep(_dual, descent);
            descent.CopyTo(multipliers, 0);
            if (TryNewton(multipliers))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Where limits cannot hold, the way to the minimum is a long and narrow valley, down which damped steps zigzag. So
    /// a search that drags on is allowed ever less damping.
    /// </summary>
    private static double MostDamping(int steps) => Math.Clamp(Math.ScaleB(1, FreelyDampedSteps - steps), 1e-10, 1);

    /// <summary>Takes one damped step, and returns the share of it that was taken.</summary>
    private double Step(double[] multipliers, double damping, double leastError)
    {
        _dual.SetHessian(_hessian);
        for (var j = 0; j < multipliers.Length; j++)
        {
            _hessian[j, j] += damping * _dual.Layout.Reach[j];
        }

        _step.Propose(multipliers, _proposal);
        var firstSlope = SlopeTowardsProposal(multipliers);
        _dual.Evaluate(_proposal);
        var lastSlope = SlopeTowardsProposal(multipliers);
        if (lastSlope <= 0 || !(firstSlope < 0) || _dual.Error(_proposal) < leastError / 2)
        {
            _proposal.CopyTo(multipliers, 0);
            return 1;
        }

        var length = LineSearch.Find(share => SlopeAt(multipliers, share), firstSlope, lastSlope);
        _trial.CopyTo(multipliers, 0);
        return length;
    }

    /// <summary>Evaluates the dual at a share of the way to the proposal, and returns the slope there.</summary>
    private double SlopeAt(double[] from, double length)
    {
        for (var j = 0; j < from.Length; j++)
        {
            _trial[j] = from[j] + (length * (_proposal[j] - from[j]));
        }

        _dual.Evaluate(_trial);
        return SlopeTowardsProposal(from);
    }

    /// <summary>
    /// The slope at the last evaluation, with the kinked terms replaced by their chord, which lies above.
    /// </summary>
    private double SlopeTowardsProposal(double[] from)
    {
        var slope = 0.0;
        for (var j = 0; j < from.Length; j++)
        {
            var smooth = _dual.Gradient[j] * (_proposal[j] - from[j]);
            slope += smooth + (_dual.Max[j] * (Math.Abs(_proposal[j]) - Math.Abs(from[j])));
        }

        return slope;
    }
}

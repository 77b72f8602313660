using static System.FormattableString;

namespace StatArb.Core.Numerics.Equations;

/// <summary>Where the solution of a differential Riccati equation could escape to in a finite time.</summary>
internal enum Poles
{
    /// <summary>Nowhere: G, Q and the initial value are all semi-definite, with one sign.</summary>
    None,

    /// <summary>To +∞ only: G is negative semi-definite.</summary>
    Above,

    /// <summary>To −∞ only: G is positive semi-definite.</summary>
    Below,

    /// <summary>Either way: G is indefinite.</summary>
    Unknown,
}

/// <summary>
/// The solution of dX/dt = AᵀX + XA − XGX + Q up to a horizon. As a rule it is a single <see cref="FlowSegment"/>.
/// </summary>
internal sealed class RiccatiFlow
{
    private const int MaxSegments = 20_000;

    private readonly List<FlowSegment> _segments = [];

    /// <exception cref="NoSolutionException">
    /// The solution blows up by the horizon, or cannot be followed that far.
    /// </exception>
    public RiccatiFlow(RiccatiEquation equation, Dense initial, double horizon, Poles poles)
    {
        Size = equation.Size;
        Horizon = horizon;
        var segment = new FlowSegment(equation, initial, 0, horizon, poles);
        _segments.Add(segment);
        while (segment.End < horizon)
        {
            // With an indefinite G, the segments close in on a pole and never pass it.
            if (poles != Poles.None && segment.End - segment.Start < 1e-14 * segment.End)
            {
                throw BlowUp(segment.End);
            }

            if (_segments.Count == MaxSegments)
            {
                throw new NoSolutionException(
                    NoSolutionKind.IllConditioned,
                    Invariant($"The solution does not settle, and could be followed only to t = {segment.End:G6}.")
                );
            }

            var reached = segment.Evaluate(segment.End, new Dense(Size, Size));
            segment = new(equation, reached, segment.End, horizon, poles);
            _segments.Add(segment);
        }

        if (!double.IsFinite(Evaluate(horizon, new(Size, Size)).Norm()))
        {
            throw DoubledFlows.Overflow();
        }
    }

    public int Size { get; }

    public double Horizon { get; }

    public static Poles Classify(RiccatiEquation equation, Dense initial)
    {
        var sign = Semidefinite.IsPositive(equation.G) ? 1 : -1;
        if (!Semidefinite.IsPositive(sign * equation.G))
        {
            return Poles.Unknown;
        }

        if (Semidefinite.IsPositive(sign * equation.Q) && Semidefinite.IsPositive(sign * initial))
        {
            return Poles.None;
        }

        return sign > 0 ? Poles.Below : Poles.Above;
    }

    public static NoSolutionException BlowUp(double time) =>
        new(
            NoSolutionKind.BlowUp,
            Invariant($"The solution of the Riccati equation blows up at t = {time:G10}."),
            time
        );

    /// <summary>
    /// A caller's time, which must lie between 0 and the horizon. One that rounding has put just beyond is the horizon.
    /// </summary>
    public double Check(double time)
    {
        if (!(time >= 0 && time <= Horizon * (1 + 1e-12)))
        {
            Guard.Range(false, time, Invariant($"between 0 and the horizon, {Horizon}"));
        }

        return Math.Min(time, Horizon);
    }

    /// <summary>Writes X at this time, without allocating.</summary>
    public Dense Evaluate(double time, Dense x)
    {
        var index = 0;
        while (_segments[index].End < time)
        {
            index++;
        }

        return _segments[index].Evaluate(time, x);
    }

    /// <summary>∫ tr(WX) dt from 0 to this time, for a symmetric W.</summary>
    public double Integrate(Dense weight, double time) =>
        _segments.TakeWhile(segment => segment.Start < time).Sum(segment => segment.Integrate(weight, time));
}

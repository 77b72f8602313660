namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// The exact flow of dX/dt = AᵀX + XA − XGX + Q over 1, 2, 4, … steps. Any other time is a sum of these flows and a
/// fraction of a step, so stiffness limits only the first, and the cost is logarithmic in the time.
/// </summary>
internal sealed class DoubledFlows
{
    private readonly Dense _hamiltonian;
    private readonly List<RiccatiMap> _flows;

    /// <summary>Builds the flow over one step, which divides <paramref name="span"/> by a power of two.</summary>
    public DoubledFlows(RiccatiEquation equation, double span)
    {
        Equation = equation;
        _hamiltonian = equation.Hamiltonian();
        var steps = 2 * _hamiltonian.LargestRowSum() * span;
        if (!(steps < 1e300))
        {
            throw Overflow();
        }

        Step = steps > 1 ? Math.ScaleB(span, -1 - Math.ILogB(steps)) : span;
        _flows = [RiccatiMap.Allocate(equation.Size)];
        WriteShortFlow(Step, Longest);
    }

    public RiccatiEquation Equation { get; }

    /// <summary>
    /// The shortest flow's time. Its product with the Hamiltonian's norm is at most ½, too short for a blow-up from 0.
    /// </summary>
    public double Step { get; }

    /// <summary>The longest flow so far. Its H is the solution from 0.</summary>
    public RiccatiMap Longest => _flows[^1];

    /// <summary>The longest flow's time, in steps.</summary>
    public double LongestSteps => Math.ScaleB(1, _flows.Count - 1);

    public static NoSolutionException Overflow() =>
        new(
            NoSolutionKind.IllConditioned,
            "The solution of the Riccati equation leaves the range of double precision."
        );

    /// <summary>Adds a flow over twice the time, if it is finite and <paramref name="accept"/> agrees.</summary>
    public bool TryDouble(Func<RiccatiMap, bool>? accept = null)
    {
        var next = RiccatiMap.Allocate(Equation.Size);
        var loop = Longest.Double(next);
        var isFinite = double.IsFinite(loop + next.G.Norm() + next.H.Norm());
        if (!isFinite || accept?.Invoke(next) == false)
        {
            return false;
        }

        _flows.Add(next);
        return true;
    }

    /// <summary>
    /// Moves X, and dX/dt where given, forward by at most <see cref="LongestSteps"/> steps, in place and without
    /// allocating.
    /// </summary>
    public void Advance(double steps, Dense x, Dense? slope = null)
    {
        var fraction = steps - Math.Floor(steps);
        if (fraction > 0)
        {
            using var work = new Workspace(3, x.Rows, x.Rows);
            var map = new RiccatiMap(work[0], work[1], work[2]);
            WriteShortFlow(fraction * Step, map);
            map.Apply(x, slope);
        }

        steps -= fraction;
        while (steps > 0)
        {
            var doublings = Math.Min(Math.ILogB(steps), _flows.Count - 1);
            _flows[doublings].Apply(x, slope);
            steps -= Math.ScaleB(1, doublings);
        }
    }

    /// <summary>With Φ = exp(−time·Hamiltonian) in blocks, the flow has E = Φ₁₁⁻¹, G = EΦ₁₂ and H = Φ₂₁E.</summary>
    private void WriteShortFlow(double time, RiccatiMap map)
    {
        var n = Equation.Size;
        using var work = new Workspace(5, 2 * n, 2 * n);

        // Taylor's series to degree 14, which is exact to rounding at a norm of ½, by Horner's rule in the cube.
        var first = work[0].Clear().Add(-time, _hamiltonian);
        var square = work[1].SetProduct(first, first);
        var cube = work[2].SetProduct(square, first);
        var sum = work[3].Clear();
        var spare = work[4];
        for (var k = 12; k >= 0; k -= 3)
        {
            sum.Add(1.0 / (k + 1), first).Add(1.0 / ((k + 1) * (k + 2)), square).AddToDiagonal(1);
            if (k > 0)
            {
                spare.SetProduct(sum, cube, 1.0 / (k * (k - 1) * (k - 2)));
                (sum, spare) = (spare, sum);
            }
        }

        if (!GaussJordan.TryInvert(sum.Slice(0, n, 0, n).CopyTo(map.E)))
        {
            throw Overflow();
        }

        map.G.SetProduct(map.E, sum.Slice(0, n, n, n)).Symmetrize();
        map.H.SetProduct(sum.Slice(n, n, 0, n), map.E).Symmetrize();
    }
}

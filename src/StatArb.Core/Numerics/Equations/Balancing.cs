namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// A change of units that evens out a Riccati equation: A becomes D⁻¹AD, G becomes D⁻¹GD⁻¹, Q becomes DQD and X becomes
/// DXD. D is diagonal and holds powers of two, so the change is exact.
/// </summary>
internal readonly record struct Balancing(RiccatiEquation Equation, double[] Units, double[] Reciprocals)
{
    private const int MaxSweeps = 100;

    /// <summary>Balances each unit to within a factor of about two of its neighbours, in a few sweeps.</summary>
    public static Balancing Of(RiccatiEquation original)
    {
        var units = new double[original.Size];
        var reciprocals = new double[original.Size];
        units.AsSpan().Fill(1);
        reciprocals.AsSpan().Fill(1);
        var changed = true;
        for (var sweep = 0; changed && sweep < MaxSweeps; sweep++)
        {
            changed = false;
            for (var i = 0; i < units.Length; i++)
            {
                var factor = SumEntries(original, i, units, reciprocals).BestPowerOfTwo();
                units[i] *= factor;
                reciprocals[i] /= factor;
                changed |= factor != 1;
            }
        }

        return With(original, units, reciprocals);
    }

    /// <summary>
    /// Goes on with fractional factors, and rounds only at the end. Along a chain of couplings, such as a series of
    /// integrators, the factors of two that <see cref="Of"/> leaves between neighbours multiply up.
    /// </summary>
    public Balancing Polish(RiccatiEquation original)
    {
        double[] units = [.. Units];
        double[] reciprocals = [.. Reciprocals];
        var largest = 1.0;
        for (var sweep = 0; largest > 1e-3 && sweep < 10 * MaxSweeps; sweep++)
        {
            largest = 0;
            for (var i = 0; i < units.Length; i++)
            {
                var step = SumEntries(original, i, units, reciprocals).NewtonStep();
                units[i] *= Math.Exp(step);
                reciprocals[i] = 1 / units[i];
                largest = Math.Max(largest, Math.Abs(step));
            }
        }

        units = Array.ConvertAll(units, unit => Math.ScaleB(1, (int)Math.Round(Math.Log2(unit))));
        return With(original, units, Array.ConvertAll(units, unit => 1 / unit));
    }

    /// <summary>Takes X, or a residual, to the balanced units, in place.</summary>
    public Dense Apply(Dense x) => x.Scale(Units, Units);

    /// <summary>Takes X, or a residual, back to the original units, in place.</summary>
    public Dense Undo(Dense x) => x.Scale(Reciprocals, Reciprocals);

    private static Balancing With(RiccatiEquation original, double[] units, double[] reciprocals)
    {
        var a = original.A.Copy().Scale(reciprocals, units);
        var g = original.G.Copy().Scale(reciprocals, reciprocals);
        var q = original.Q.Copy().Scale(units, units);
        return new(new RiccatiEquation(a, g, q), units, reciprocals);
    }

    private static EntrySums SumEntries(
        RiccatiEquation equation,
        int i,
        ReadOnlySpan<double> units,
        ReadOnlySpan<double> reciprocals
    )
    {
        var a = equation.A;
        var row = a.Row(i);
        var g = equation.G.Row(i);
        var q = equation.Q.Row(i);
        var rising = 0.0;
        var falling = 0.0;
        for (var j = 0; j < row.Length; j++)
        {
            if (j != i)
            {
                rising += (Math.Abs(a[j, i]) * reciprocals[j]) + (Math.Abs(q[j]) * units[j]);
                falling += (Math.Abs(row[j]) * units[j]) + (Math.Abs(g[j]) * reciprocals[j]);
            }
        }

        return new(
            Rising: 2 * rising * units[i],
            RisingTwice: Math.Abs(q[i]) * units[i] * units[i],
            Falling: 2 * falling * reciprocals[i],
            FallingTwice: Math.Abs(g[i]) * reciprocals[i] * reciprocals[i],
            Diagonal: 2 * Math.Abs(row[i])
        );
    }

    /// <summary>
    /// The sums of the Hamiltonian's absolute entries that vary as f, f², 1/f and 1/f² when one unit is multiplied by
    /// f. A's diagonal counts on both sides: entries already below it need no shrinking, and a triangular problem would
    /// be scaled without end.
    /// </summary>
    private readonly record struct EntrySums(
        double Rising,
        double RisingTwice,
        double Falling,
        double FallingTwice,
        double Diagonal
    )
    {
        private bool HasMinimum => Rising + RisingTwice + Diagonal > 0 && Falling + FallingTwice + Diagonal > 0;

        public double BestPowerOfTwo()
        {
            var factor = 1.0;
            var step = Cost(2) < Cost(1) ? 2 : 0.5;
            while (HasMinimum && Cost(factor * step) < 0.95 * Cost(factor))
            {
                factor *= step;
            }

            return factor;
        }

        /// <summary>Towards the best ln f. A step that the diagonal damps to nearly nothing is not taken.</summary>
        public double NewtonStep()
        {
            var curvature = Rising + Falling + (4 * (RisingTwice + FallingTwice)) + (2 * Diagonal);
            var slope = Rising - Falling + (2 * (RisingTwice - FallingTwice));
            var isWorthTaking = HasMinimum && double.IsFinite(curvature) && Math.Abs(slope) > 0.1 * Diagonal;
            return isWorthTaking ? -slope / curvature : 0;
        }

        private double Cost(double f) =>
            ((Rising + Diagonal + (RisingTwice * f)) * f) + ((Falling + Diagonal + (FallingTwice / f)) / f);
    }
}

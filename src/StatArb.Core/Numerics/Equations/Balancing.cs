namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// A change of units that evens out a Riccati equation: A becomes D⁻¹AD, G becomes D⁻¹GD⁻¹, Q becomes DQD and X becomes DXD.
/// D is diagonal and holds powers of two, so the change is exact.
/// </summary>
internal readonly record struct Balancing(RiccatiEquation Equation, double[] Units, double[] Reciprocals)
{
    private const int MaxSweeps = 100;

    public static Balancing Of(RiccatiEquation original)
    {
        var n = original.Size;
        double[] units = new double[n], reciprocals = new double[n];
        units.AsSpan().Fill(1);
        reciprocals.AsSpan().Fill(1);
        var changed = true;
        for (var sweep = 0; changed && sweep < MaxSweeps; sweep++)
        {
            changed = false;
            for (var i = 0; i < n; i++)
            {
                var factor = BestFactor(original, i, units, reciprocals);
                (units[i], reciprocals[i]) = (units[i] * factor, reciprocals[i] / factor);
                changed |= factor != 1;
            }
        }

        var (a, g, q) = original;
        return new(new(a.Copy().Scale(reciprocals, units), g.Copy().Scale(reciprocals, reciprocals), q.Copy().Scale(units, units)), units, reciprocals);
    }

    /// <summary>Takes X, or a residual, to the balanced units, in place.</summary>
    public Dense Apply(Dense x) => x.Scale(Units, Units);

    /// <summary>Takes X, or a residual, back to the original units, in place.</summary>
    public Dense Undo(Dense x) => x.Scale(Reciprocals, Reciprocals);

    /// <summary>The power of two for unit i that makes the sum of the Hamiltonian's absolute entries about least.</summary>
    private static double BestFactor(RiccatiEquation equation, int i, ReadOnlySpan<double> units, ReadOnlySpan<double> reciprocals)
    {
        var a = equation.A;
        ReadOnlySpan<double> row = a.Row(i), g = equation.G.Row(i), q = equation.Q.Row(i);
        double rising = 0, falling = 0;
        for (var j = 0; j < row.Length; j++)
        {
            if (j != i)
            {
                rising += (Math.Abs(a[j, i]) * reciprocals[j]) + (Math.Abs(q[j]) * units[j]);
                falling += (Math.Abs(row[j]) * units[j]) + (Math.Abs(g[j]) * reciprocals[j]);
            }
        }

        // A's diagonal counts on both sides: entries that are already below it need no shrinking, and a triangular
        // problem would otherwise be scaled without end.
        (rising, falling) = (2 * ((rising * units[i]) + Math.Abs(row[i])), 2 * ((falling * reciprocals[i]) + Math.Abs(row[i])));
        double risingTwice = Math.Abs(q[i]) * units[i] * units[i], fallingTwice = Math.Abs(g[i]) * reciprocals[i] * reciprocals[i];
        var factor = 1.0;
        if (rising + risingTwice > 0 && falling + fallingTwice > 0)
        {
            var step = Cost(2) < Cost(1) ? 2 : 0.5;
            while (Cost(factor * step) < 0.95 * Cost(factor))
            {
                factor *= step;
            }
        }

        return factor;

        double Cost(double f) => ((rising + (risingTwice * f)) * f) + ((falling + (fallingTwice / f)) / f);
    }
}

namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// Integrates tr(WX) along the flow from X = 0. Each panel has five evenly spaced points, so that one of the doubled
/// flows leads from each to the next, and uses two derivatives at each, which makes Hermite's rule exact to degree 15.
/// Panels double as X settles.
/// </summary>
internal static class FlowQuadrature
{
    // What the rule of degree 9 may miss by, as a share of the integral so far. The rule of degree 15 then misses by
    // about 1e-12.
    private const double Tolerance = 2e-8;

    /// <summary>∫ tr(WX) dt over this many of the flows' steps, for a symmetric W.</summary>
    public static double Integrate(DoubledFlows flows, Dense weight, double steps)
    {
        using var work = new Workspace(4, weight.Rows, weight.Rows);
        var x = work[0].Clear();
        var slope = flows.Equation.Q.CopyTo(work[1]);
        var nextX = work[2];
        var nextSlope = work[3];
        Span<Point> points = stackalloc Point[5];
        points[0] = Point.At(flows.Equation, weight, x, slope);
        var total = 0.0;
        var done = 0.0;
        var width = 8.0;

        // The tolerance creeps up, so that an integrand that is all rounding noise ends after some thousands of panels.
        for (var tolerance = Tolerance; done < steps; tolerance *= 1.002)
        {
            var length = Math.Min(width, steps - done);
            x.CopyTo(nextX);
            slope.CopyTo(nextSlope);
            for (var i = 1; i < points.Length; i++)
            {
                flows.Advance(length / 4, nextX, nextSlope);
                points[i] = Point.At(flows.Equation, weight, nextX, nextSlope);
            }

            var (area, rough) = Areas(points, length / 4 * flows.Step);
            var isTooRough = Math.Abs(area - rough) > tolerance * (Math.Abs(total) + Math.Abs(area));
            if (isTooRough && width > 1e-15 * Math.Max(done, 1))
            {
                width /= 2;
                continue;
            }

            total += area;
            done = length < width ? steps : done + width;
            points[0] = points[4];
            (x, nextX) = (nextX, x);
            (slope, nextSlope) = (nextSlope, slope);
            if (done % (2 * width) == 0)
            {
                width *= 2;
            }
        }

        return total;
    }

    /// <summary>The integrals of the polynomials that match two derivatives, and one, at points h apart.</summary>
    private static (double Fine, double Rough) Areas(ReadOnlySpan<Point> p, double h)
    {
        var outer = p[0].Value + p[4].Value;
        var inner = p[1].Value + p[3].Value;
        var middle = p[2].Value;
        var outerSlope = h * (p[0].Slope - p[4].Slope);
        var innerSlope = h * (p[1].Slope - p[3].Slope);

        var values = (1257482 * outer) + (6848512 * inner) - (1617408 * middle);
        var slopes = (157656 * outerSlope) + (872448 * innerSlope);
        var bends = (7224 * (p[0].Bend + p[4].Bend)) + (380928 * (p[1].Bend + p[3].Bend)) - (549504 * p[2].Bend);
        var fine = values + slopes + (h * (h * bends));
        var rough = (3202 * outer) + (8192 * inner) + (11232 * middle) + (348 * outerSlope) - (1536 * innerSlope);
        return (h / 3648645 * fine, h / 8505 * rough);
    }

    /// <summary>tr(WX) and its first two derivatives in time.</summary>
    private readonly record struct Point(double Value, double Slope, double Bend)
    {
        // With Ā = A − GX, the second derivative of X is ĀᵀX′ + X′Ā.
        public static Point At(RiccatiEquation equation, Dense weight, Dense x, Dense slope)
        {
            using var work = new Workspace(2, x.Rows, x.Rows);
            var loop = equation.ClosedLoop(x, work[0]);
            return new(weight.Inner(x), weight.Inner(slope), 2 * work[1].SetProduct(loop, weight).Inner(slope));
        }
    }
}

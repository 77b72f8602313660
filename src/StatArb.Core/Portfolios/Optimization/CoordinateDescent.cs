namespace StatArb.Core.Portfolios;

/// <summary>Minimizes a <see cref="DualProblem"/> exactly along one multiplier after another.</summary>
internal static class CoordinateDescent
{
    /// <summary>Moves each multiplier once, in order.</summary>
    public static void Sweep(DualProblem dual, double[] multipliers)
    {
        for (var j = 0; j < multipliers.Length; j++)
        {
            MinimizeAlong(dual, multipliers, j);
        }
    }

    /// <summary>Brackets the minimum by ever longer strides, and then halves the bracket.</summary>
    private static void MinimizeAlong(DualProblem dual, double[] multipliers, int j)
    {
        var near = multipliers[j];
        var direction = -SlopeSignAt(near);
        if (direction == 0)
        {
            return;
        }

        var far = near;
        for (var stride = 1e-9; stride < 1e30 && SlopeSignAt(far) == -direction; stride *= 8)
        {
            near = far;
            far = Math.Clamp(near + (direction * stride), dual.Lower[j], dual.Upper[j]);
        }

        for (var halvings = 0; halvings < 60; halvings++)
        {
            // The kink is tried first, since halving would never land on it.
            var middle = near * far < 0 ? 0 : (near + far) / 2;
            if (SlopeSignAt(middle) == -direction)
            {
                near = middle;
            }
            else
            {
                far = middle;
            }
        }

        multipliers[j] = far;

        int SlopeSignAt(double value)
        {
            multipliers[j] = value;
            dual.Evaluate(multipliers);
            var slope = dual.Slope(j, value, dual.Gradient[j]);
            return double.IsNaN(slope) ? 0 : Math.Sign(slope);
        }
    }
}

using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// A unit-root test whose p-values hold for a fitted spread. A regression's intercept makes the summed residuals end
/// where they began, which <see cref="DickeyFuller"/> takes for reversion. This test pins every series in that way, by
/// taking out the line through its ends, and compares it with a random walk that was pinned likewise.
/// </summary>
/// <remarks>
/// The n pinned levels form a circle. The statistic is n(ρ − 1) for their lag-one autocorrelation ρ around it. The
/// p-value is exact, at every length, for independent normal steps with any drift; there are no tabulated critical
/// values.
/// </remarks>
public sealed record PinnedSpreadTest : IStationarityTest, IDescribed
{
    private const int LeastLength = 5;

    string IDescribed.Settings => "pinned";

    /// <inheritdoc/>
    /// <exception cref="ArgumentException">The series has fewer than five levels, or one is not finite.</exception>
    public UnitRootResult Test(ReadOnlySpan<double> series)
    {
        if (series.Length < LeastLength)
        {
            throw new ArgumentException(
                $"A unit-root test of a pinned spread needs at least {LeastLength} points, but has {series.Length}."
            );
        }

        Guard.Finite(series);
        var steps = series.Length - 1;
        var slope = (series[^1] - series[0]) / steps;
        var sum = 0.0;
        var squares = 0.0;
        var stepSquares = 0.0;
        for (var t = 1; t <= steps; t++)
        {
            var level = series[t] - series[0] - (slope * t);
            var step = series[t] - series[t - 1] - slope;
            sum += level;
            squares += level * level;
            stepSquares += step * step;
        }

        var rawStepSquares = stepSquares + (steps * slope * slope);
        if (UnitRootRegression.IsLine(rawStepSquares, slope, steps, steps * series[0] * series[0]))
        {
            return UnitRootRegression.Failed;
        }

        // Around a circle, Σ step² = 2(1 − ρ) Σ (level − mean)².
        var ratio = (squares - (sum * sum / steps)) / stepSquares;
        return new()
        {
            Statistic = -steps / (2 * ratio),
            PValue = ChanceOfAtMost(ratio, steps),
            Observations = steps,
        };
    }

    /// <summary>
    /// The distribution of Σ (level − mean)²/Σ step² for a pinned random walk. In Fourier terms the ratio is a mean of
    /// the values 1/(4 sin²(πk/n)), with weights that are uniform on a simplex. Partial fractions then give
    /// 1 + 2 Σ (−1)ᵏ cos(πk/n) (1 − 4 ratio sin²(πk/n))^((n − 3)/2), over the k ≥ 1 whose base is positive.
    /// </summary>
    private static double ChanceOfAtMost(double ratio, int steps)
    {
        var chance = 1.0;
        for (var k = 1; 2 * k < steps; k++)
        {
            var (sin, cos) = Math.SinCos(Math.PI * k / steps);
            var term = 2 * cos * Math.Pow(Math.Max(0, 1 - (4 * ratio * sin * sin)), (steps - 3) / 2.0);
            chance += k % 2 == 0 ? term : -term;

            // The terms alternate and shrink, so the rest add up to less than this one.
            if (term < 1e-17)
            {
                break;
            }
        }

        return Math.Clamp(chance, 0, 1);
    }
}

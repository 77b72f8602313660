using MathNet.Numerics.Distributions;

namespace StatArb.Core.Estimation;

/// <summary>
/// The distribution of the Dickey–Fuller statistic of one series, from MacKinnon's response surfaces: 1994 for
/// p-values, and 2010 for critical values. The coefficients are those that statsmodels uses, in ascending powers.
/// </summary>
internal static class MacKinnon
{
    private static readonly Surface[] ByTrend =
    [
        new(
            -19.04,
            -1.04,
            double.PositiveInfinity,
            [0.6344, 1.2378, 0.032496],
            [0.4797, 0.93557, -0.06999, 0.033066],
            [
                [-2.56574, -2.2358, -3.627],
                [-1.941, -0.2686, -3.365, 31.223],
                [-1.61682, 0.2656, -2.714, 25.364],
            ]
        ),
        new(
            -18.83,
            -1.61,
            2.74,
            [2.1659, 1.4412, 0.038269],
            [1.7339, 0.93202, -0.12745, -0.010368],
            [
                [-3.43035, -6.5393, -16.786, -79.433],
                [-2.86154, -2.8903, -4.234, -40.04],
                [-2.56677, -1.5384, -2.809],
            ]
        ),
        new(
            -16.18,
            -2.89,
            0.7,
            [3.2512, 1.6047, 0.049588],
            [2.5261, 0.61654, -0.37956, -0.060285],
            [
                [-3.95877, -9.0531, -28.428, -134.155],
                [-3.41049, -4.3904, -9.036, -45.374],
                [-3.12705, -2.5856, -3.925, -22.38],
            ]
        ),
    ];

    public static double PValue(double statistic, Trend trend)
    {
        var surface = ByTrend[(int)trend];
        if (statistic < surface.Lowest)
        {
            return 0;
        }

        if (statistic > surface.Highest)
        {
            return 1;
        }

        var coefficients = statistic <= surface.Switch ? surface.Tail : surface.Body;
        return Normal.CDF(0, 1, Evaluate(coefficients, statistic));
    }

    public static UnitRootResult Result(double statistic, Trend trend, int lags, int observations)
    {
        double Critical(int level) => Evaluate(ByTrend[(int)trend].Critical[level], 1.0 / observations);
        return new()
        {
            Statistic = statistic,
            PValue = PValue(statistic, trend),
            Lags = lags,
            Observations = observations,
            CriticalValues = new(Critical(0), Critical(1), Critical(2)),
        };
    }

    // Math.NET's Polynomial.Evaluate is not inlined, and a window calls this for every stock four times.
    private static double Evaluate(double[] coefficients, double x)
    {
        var sum = 0.0;
        for (var power = coefficients.Length - 1; power >= 0; power--)
        {
            sum = (sum * x) + coefficients[power];
        }

        return sum;
    }

    private sealed record Surface(
        double Lowest,
        double Switch,
        double Highest,
        double[] Tail,
        double[] Body,
        double[][] Critical
    );
}

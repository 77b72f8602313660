using MathNet.Numerics.Distributions;
using StatArb.Core.Data;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Estimation;

/// <summary>Seeded log prices whose cointegration is known.</summary>
internal static class Walks
{
    /// <summary>xₜ = ρxₜ₋₁ + drift + noise from 0, which is a random walk at ρ = 1.</summary>
    public static double[] Path(Random random, int rows, double rho = 1, double drift = 0, double noise = 0.01)
    {
        var path = new double[rows];
        for (var t = 1; t < rows; t++)
        {
            path[t] = (rho * path[t - 1]) + drift + Normal.Sample(random, 0, noise);
        }

        return path;
    }

    public static double[][] Unrelated(Random random, int count, int rows, double drift = 0) =>
        [.. Enumerable.Range(0, count).Select(_ => Path(random, rows, drift: drift))];

    /// <summary>Random walks, after a first series that is their sum by these ratios plus a spread.</summary>
    public static double[][] Cointegrated(Random random, int rows, double rho, params double[] ratios)
    {
        double[][] others = [.. ratios.Select(_ => Path(random, rows, noise: 0.02))];
        var spread = Path(random, rows, rho);
        double[] first = [.. spread.Select((z, t) => z + ratios.Select((ratio, j) => ratio * others[j][t]).Sum())];
        return [first, .. others];
    }

    /// <summary>Prices named A, B, C and so on. NaN is a day without one.</summary>
    public static PriceTable Prices(params double[][] logPrices) =>
        Fixture.Prices([.. logPrices.Select(series => Array.ConvertAll(series, Price))]);

    public static double[] Without(this double[] series, Range rows)
    {
        double[] copy = [.. series];
        copy.AsSpan(rows).Fill(double.NaN);
        return copy;
    }

    private static double? Price(double level) => double.IsNaN(level) ? null : 50 * Math.Exp(level);
}

using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StatArb.Core.Data;
using StatArb.Core.Estimation;

namespace StatArb.Benchmarks;

/// <summary>How often the cointegration tests reject at 5%, on seeded series whose truth is known.</summary>
internal static class CointegrationRates
{
    private const int Trials = 4000;
    private const int Window = 220;

    [Comparison("cointegration-rates", Order = 32)]
    public static void Print(Bench _)
    {
        Size();
        Power();
        ScreenOfNoise();
    }

    private static void Size()
    {
        var trends = Enum.GetValues<JohansenTrend>();
        Table.Start(
            "Unrelated walks without drift that pass",
            ["series", "rows", "Engle–Granger", .. trends.Select(trend => $"`{trend}`")]
        );
        foreach (var (count, rows) in new[] { (2, Window), (2, 1000), (6, Window), (12, Window), (12, 1000) })
        {
            string Rate(Func<double[][], bool> passes) => Share(random => passes(Walks(random, count, rows)));
            var johansen = trends.Select(trend => Rate(series => PassesJohansen(series, trend)));
            Table.Row([$"{count}", $"{rows}", Rate(PassesEngleGranger), .. johansen]);
        }
    }

    private static void Power()
    {
        Table.Start(
            $"True pairs over {Window} rows",
            "half-life in rows",
            "Engle–Granger finds it",
            "Johansen (`RestrictedConstant`) finds it",
            "KPSS wrongly rejects the true spread"
        );
        foreach (var halfLife in new[] { 2, 5, 10, 20 })
        {
            var rho = Math.Pow(0.5, 1.0 / halfLife);
            Table.Row(
                $"{halfLife}",
                Share(random => PassesEngleGranger(Pair(random, rho))),
                Share(random => PassesJohansen(Pair(random, rho), JohansenTrend.RestrictedConstant)),
                Share(random => new Kpss().Test(Path(random, Window, rho)).PValue < 0.05)
            );
        }
    }

    private static void ScreenOfNoise()
    {
        var random = new Random(1);
        var screens = Enumerable.Range(0, 400).Select(_ => Screen(Walks(random, 100, Window))).ToList();
        double[] passed = [.. screens.Select(screen => (double)screen.PassedCount)];
        Table.Start(
            $"{screens.Count} screens of 100 unrelated walks over {Window} rows",
            "expected by chance",
            "mean passed",
            "95% of the screens",
            "median lowest p-value",
            "screens with a discovery"
        );
        Table.Row(
            $"{screens[0].ExpectedByChance:0}",
            $"{passed.Average():0}",
            $"{passed.Quantile(0.025):0} to {passed.Quantile(0.975):0}",
            $"{screens.Select(screen => screen.Pairs[0].PValue).Median():0.00000}",
            $"{screens.Average(screen => Math.Sign(screen.DiscoveryCount)):0.0%}"
        );
    }

    private static bool PassesEngleGranger(double[][] series)
    {
        var result = new EngleGranger().Test(series);
        return result.PValue is { } p ? p <= 0.05 : result.Statistic < result.CriticalValues?.FivePercent;
    }

    private static bool PassesJohansen(double[][] series, JohansenTrend trend)
    {
        var test = new Johansen { Trend = trend };
        return test.Test(series).Rank > 0;
    }

    private static PairScreenResult Screen(double[][] levels)
    {
        var dates = Enumerable.Range(0, Window).Select(new DateOnly(2020, 1, 1).AddDays);
        var tickers = levels.Select((_, stock) => $"S{stock}");
        var prices = new PriceTable(dates, tickers, CreateMatrix.DenseOfColumnArrays(levels).PointwiseExp());
        return new PairScreen().Run(prices);
    }

    private static string Share(Func<Random, bool> rejects)
    {
        var random = new Random(1);
        return $"{(double)Enumerable.Range(0, Trials).Count(_ => rejects(random)) / Trials:0.0%}";
    }

    private static double[][] Walks(Random random, int count, int rows) =>
        [.. Enumerable.Range(0, count).Select(_ => Path(random, rows, rho: 1))];

    /// <summary>A walk plus a spread whose shocks are half as large, and that walk.</summary>
    private static double[][] Pair(Random random, double rho)
    {
        var walk = Path(random, Window, rho: 1);
        return
        [
            [.. walk.Zip(Path(random, Window, rho), (level, spread) => level + (0.5 * spread))],
            walk,
        ];
    }

    private static double[] Path(Random random, int rows, double rho)
    {
        var path = new double[rows];
        for (var t = 1; t < rows; t++)
        {
            path[t] = (rho * path[t - 1]) + Normal.Sample(random, 0, 0.02);
        }

        return path;
    }
}

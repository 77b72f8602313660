using MathNet.Numerics.Providers.LinearAlgebra;
using StatArb.Core.Backtesting;
using StatArb.Core.Models;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Equations;
using StatArb.Core.Numerics.Kernels;
using StatArb.Core.Tests.Numerics;

namespace StatArb.Benchmarks;

/// <summary>
/// Our kernels against a native provider, copies included, by CPU time. This sets
/// <see cref="HandOverSizes.Measured"/>. The provider is MKL in a build with it, and otherwise the system's OpenBLAS.
/// </summary>
internal static class ProviderComparison
{
    private const int Rounds = 3;
    private const double SecondsPerRound = 0.1;

    private static readonly int[] Orders = [128, 256, 384, 512, 768, 1024, 1536];

    [Comparison("providers", Order = 90)]
    public static void Run(Bench _)
    {
        var before = LinearAlgebraControl.Provider;
        var name = before.ToString();
        if (before is ManagedLinearAlgebraProvider)
        {
            if (!OpenBlasProvider.IsInstalled)
            {
                Console.Error.WriteLine("Providers are left out: they need libopenblas.so.0, or -p:UseMkl=true.");
                return;
            }

            LinearAlgebraControl.Provider = OpenBlasProvider.Create();
            name = $"OpenBLAS with its {OpenBlasProvider.Kernels} kernels";
        }

        CompareOperations($"Our CPU time over that of {name}");
        CompareBacktests();
        LinearAlgebraControl.Provider = before;
    }

    private static void CompareOperations(string title)
    {
        NativeProvider.Sizes = HandOverSizes.Everything;
        Table.Start(title, "order", "product", "symmetric product", "Cholesky", "inverse");
        foreach (var order in Orders)
        {
            var x = RandomMatrix(order);
            var definite = new Dense(order, order).SetGramOfRows(x).AddToDiagonal(order);
            var result = new Dense(order, order);
            double[] ratios =
            [
                Ratio(() => result.Clear().AddProduct(1, x, definite)),
                Ratio(() => result.SetGramOfRows(x)),
                Ratio(() => Cholesky.TryFactor(definite.CopyTo(result))),
                Ratio(() => GaussJordan.TryInvert(definite.CopyTo(result))),
            ];
            Table.Row([$"{order}", .. ratios.Select(Table.Ratio)]);
        }
    }

    private static void CompareBacktests()
    {
        var returns = new SimulatedMarket(new() { Stocks = 375, Days = 1000 }).Prices.Returns();
        void RunBacktest() => Backtest.Run(returns, new() { Threads = 1 });

        Table.Start("The same for a backtest of 375 stocks", "handed over", "ratio");
        NativeProvider.Sizes = new(128, 128, 128, 128);
        Table.Row("from order 128", Table.Ratio(Ratio(RunBacktest)));
        NativeProvider.Sizes = HandOverSizes.Measured;
        Table.Row("from the measured sizes", Table.Ratio(Ratio(RunBacktest)));
    }

    /// <summary>The two sides take turns, and each counts with its best round.</summary>
    private static double Ratio(Action work)
    {
        var ours = double.PositiveInfinity;
        var theirs = double.PositiveInfinity;
        for (var round = 0; round < Rounds; round++)
        {
            AppContext.SetSwitch(NativeProvider.DisableSwitch, true);
            ours = Math.Min(ours, CpuSeconds(work));
            AppContext.SetSwitch(NativeProvider.DisableSwitch, false);
            theirs = Math.Min(theirs, CpuSeconds(work));
        }

        return ours / theirs;
    }

    private static double CpuSeconds(Action work)
    {
        var began = Environment.CpuUsage.TotalTime;
        var calls = 0;
        double seconds;
        do
        {
            work();
            calls++;
            seconds = (Environment.CpuUsage.TotalTime - began).TotalSeconds;
        } while (seconds < SecondsPerRound);

        return seconds / calls;
    }

    private static Dense RandomMatrix(int order)
    {
        var random = new Random(order);
        double[] values = [.. Enumerable.Range(0, order * order).Select(_ => random.NextDouble() - 0.5)];
        return new(values, 0, order, order, order);
    }
}

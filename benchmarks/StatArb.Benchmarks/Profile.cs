using System.Diagnostics;
using System.Runtime.CompilerServices;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;
using StatArb.Core.Numerics.Spectrum;
using StatArb.Core.Solvers;

namespace StatArb.Benchmarks;

/// <summary>
/// Where one thread's time goes in an average window, and how that compares with the processor's arithmetic.
/// </summary>
internal static class Profile
{
    private static readonly string[] Stages =
    [
        "Gather and standardise",
        "Gram matrix",
        "Six eigenpairs, with their proof",
        "Regression, tests and model",
        "Four policies",
    ];

    [Comparison("profile", Order = 80)]
    public static void Print(Bench bench)
    {
        var returns = bench.CompletePrices.Returns();
        var options = bench.Options;
        var windows = ((returns.Dates.Count - options.Train - 1) / options.Test) + 1;
        var whole = Clock.Best(() => Backtest.Run(returns, options with { Threads = 1 }), budget: 6) / windows;
        var seconds = Enumerable.Range(0, 7).Select(_ => Pass(returns, options, windows)).MinBy(pass => pass.Sum())!;
        Console.WriteLine($"\nOne window on one thread: {Clock.Show(whole)}");
        foreach (
            var (stage, time) in Stages
                .Zip(seconds)
                .Append(("Daily weights, ledger and statistics", whole - seconds.Sum()))
        )
        {
            Console.WriteLine($"  {stage.PadRight(40)}{Clock.Show(time).PadLeft(10)}{$"{time / whole:0%}".PadLeft(6)}");
        }

        var peak = new PeakRate();
        var loop = Clock.Best(() => Simd.Run(ref peak, 8), 1);
        var (rate, small, large) = (
            peak.Operations / loop,
            Math.Min(options.Train, returns.Tickers.Count - 1.0),
            Math.Max(options.Train, returns.Tickers.Count - 1.0)
        );
        var floor = small * (small + 1) / 2 * large / rate;
        Console.WriteLine(
            $"One core peaks at {2 * rate / 1e9:0} GFLOP/s. At that rate the Gram matrix alone takes {Clock.Show(floor)}; the window takes {whole / floor:0.0} times that."
        );
    }

    private static double[] Pass(ReturnTable returns, BacktestOptions options, int windows)
    {
        var (seconds, clock) = (new double[Stages.Length], Stopwatch.StartNew());
        void Lap(int stage)
        {
            seconds[stage] += clock.Elapsed.TotalSeconds / windows;
            clock.Restart();
        }

        for (var w = 0; w < windows; w++)
        {
            var window = returns.Slice(w * options.Test, options.Train);
            var universe = new Universe(window);
            var columns = Array.FindAll(universe.Eligible, column => window.Tickers[column] != options.Benchmark);
            var size = Math.Min(options.Train, columns.Length);
            using (
                Workspace values = new(1, options.Train, columns.Length),
                    gram = new(1, size, size)
            )
            {
                clock.Restart();
                var x = new StockSample(universe, columns, values[0]).Values;
                Lap(0);
                _ = size < columns.Length ? gram[0].SetGramOfRows(x) : gram[0].SetGramOfColumns(x);
                Lap(1);
                SymmetricEigen.Largest(gram[0], 6);
                Lap(2);
            }

            var fit = options.Estimator.Fit(window, options.Market);
            Lap(3);
            foreach (var constraint in fit.HasModel ? Enum.GetValues<Constraint>() : [])
            {
                Hjb.SolveSteadyState(fit.Model, options.Gamma, constraint);
            }

            Lap(4);
        }

        // The whole fit repeats the first three stages.
        seconds[3] -= seconds[..3].Sum();
        return seconds;
    }

    /// <summary>Twelve independent chains of fused multiply-adds that never touch memory.</summary>
    private struct PeakRate : IKernel
    {
        private const int Steps = 100_000;

        public double Operations { get; private set; }

        public double Sum { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TV>()
            where TV : struct, ISimd<TV>
        {
            var x = TV.Broadcast(1 + (Sum * 1e-30));
            TV a = x,
                b = a + x,
                c = b + x,
                d = c + x,
                e = d + x,
                f = e + x,
                g = f + x,
                h = g + x,
                i = h + x,
                j = i + x,
                k = j + x,
                l = k + x;
            for (var step = 0; step < Steps; step++)
            {
                (a, b, c) = (TV.MultiplyAdd(x, x, a), TV.MultiplyAdd(x, x, b), TV.MultiplyAdd(x, x, c));
                (d, e, f) = (TV.MultiplyAdd(x, x, d), TV.MultiplyAdd(x, x, e), TV.MultiplyAdd(x, x, f));
                (g, h, i) = (TV.MultiplyAdd(x, x, g), TV.MultiplyAdd(x, x, h), TV.MultiplyAdd(x, x, i));
                (j, k, l) = (TV.MultiplyAdd(x, x, j), TV.MultiplyAdd(x, x, k), TV.MultiplyAdd(x, x, l));
            }

            (Sum, Operations) = (TV.Sum(a + b + c + d + e + f + g + h + i + j + k + l), 12.0 * Steps * TV.Width);
        }
    }
}

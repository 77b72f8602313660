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
/// Where one thread's time goes in an average window, how that compares with the processor's arithmetic, and what sums
/// shared between windows would save.
/// </summary>
internal static class Profile
{
    private const int Passes = 3;
    private const int PaperFactors = 6;
    private const int RiskFactors = 15;

    [Comparison("profile", Order = 80, IsDefault = true)]
    public static void Print(Bench bench)
    {
        var returns = bench.CompletePrices.Returns();
        var options = bench.Options;
        var stocks = returns.Select(returns.Tickers.Where(ticker => ticker != bench.Benchmark));
        var count = ((returns.Dates.Count - options.Train - 1) / options.Test) + 1;
        ReturnTable[] windows =
        [
            .. Enumerable.Range(0, count).Select(w => stocks.Slice(w * options.Test, options.Train)),
        ];
        double Whole(BacktestOptions run) => Clock.Best(() => Backtest.Run(returns, run), budget: 3) / count;

        var paper = Whole(options);
        var broad = Whole(Inputs.Broad(options));
        var withoutOptimizer = Whole(Inputs.Broad(options) with { Rebalancer = Rebalancer.Caps });
        var laps = new Laps(count);
        for (var pass = 0; pass < Passes; pass++)
        {
            TimeStages(windows, options, laps);
        }

        var common = laps["gather"] + laps["Gram"];

        Table.Start("One window and its 15 closes, one thread", "stage", "the paper's backtest", "broad");
        Row("gather and standardise", laps["gather"], laps["gather"]);
        Row("Gram matrix", laps["Gram"], laps["Gram"]);
        Row("6 or 15 eigenpairs, with their checks", laps["six"], laps["fifteen"]);
        Row("the rest of the fit", laps["fit"] - common - laps["six"], laps["risk"] - common - laps["fifteen"]);
        Row("four policies, or 15 optimizations", laps["policies"], broad - withoutOptimizer);
        Row("targets, ledger and statistics", paper - laps["fit"] - laps["policies"], withoutOptimizer - laps["risk"]);
        Row("all", paper, broad);
        PrintFloor(options.Train, stocks.Tickers.Count);
        PrintSharing(windows);
    }

    private static void Row(string stage, double paper, double broad) =>
        Table.Row(stage, $"{1e6 * paper:0} µs", $"{1e6 * broad:0} µs");

    /// <summary>Each whole fit repeats the first stages.</summary>
    private static void TimeStages(ReturnTable[] windows, BacktestOptions options, Laps laps)
    {
        for (laps.Window = 0; laps.Window < windows.Length; laps.Window++)
        {
            var window = windows[laps.Window];
            TimeEigenpairs(window, laps);
            var fit = laps.Time("fit", () => options.Estimator.Fit(window));
            laps.Time("risk", () => RiskModel.Fit(window));
            var constraints = fit.HasModel ? Enum.GetValues<Constraint>() : [];
            laps.Time("policies", () =>
                Array.ConvertAll(constraints, constraint => Hjb.SolveSteadyState(fit.Model, options.Gamma, constraint))
            );
        }
    }

    private static Dense SmallerGram(Dense gram, Dense x) =>
        x.Rows < x.Columns ? gram.SetUpperGramOfRows(x) : gram.SetUpperGramOfColumns(x);

    private static void TimeEigenpairs(ReturnTable window, Laps laps)
    {
        var universe = new Universe(window);
        var size = Math.Min(window.Dates.Count, universe.Eligible.Length);
        using var values = new Workspace(1, window.Dates.Count, universe.Eligible.Length);
        using var square = new Workspace(1, size, size);
        var memory = values[0];
        var gram = square[0];
        var x = laps.Time("gather", () => new StockSample(universe, universe.Eligible, memory).Values);
        laps.Time("Gram", () => SmallerGram(gram, x));
        laps.Time("six", () => SymmetricEigen.Largest(gram, Math.Min(size, PaperFactors)));
        laps.Time("fifteen", () => SymmetricEigen.Largest(gram, Math.Min((int)Math.Sqrt(x.Columns), RiskFactors)));
    }

    private static void PrintFloor(int days, int stocks)
    {
        var peak = new PeakRate();
        var seconds = Clock.Best(() => Simd.Run(ref peak, int.MaxValue), budget: 1);
        var rate = peak.MultiplyAdds / seconds;
        double small = Math.Min(days, stocks);
        var needed = small * (small + 1) / 2 * Math.Max(days, stocks);
        Console.WriteLine(
            $"\nOne core peaks at {2 * rate / 1e9:0} GFLOP/s. "
                + $"At that rate the Gram matrix would take {Clock.Show(needed / rate)}."
        );
    }

    /// <summary>
    /// Overlapping windows can share only the sums over days, which are stocks by stocks. This gives those away for
    /// nothing, and times what is left.
    /// </summary>
    private static void PrintSharing(ReturnTable[] windows)
    {
        var own = new Timing(0, [0]);
        var shared = new Timing(0, [0]);
        ReturnTable[] sample = [.. windows.Where((_, number) => number % 20 == 0)];
        foreach (var window in sample)
        {
            var universe = new Universe(window);
            var days = window.Dates.Count;
            var stocks = universe.Eligible.Length;
            using var values = new Workspace(1, days, stocks);
            using var smaller = new Workspace(1, Math.Min(days, stocks), Math.Min(days, stocks));
            using var byStock = new Workspace(1, stocks, stocks);
            var x = new StockSample(universe, universe.Eligible, values[0]).Values;
            var gram = smaller[0];
            var sums = byStock[0].SetUpperGramOfColumns(x);
            own = Add(own, () => SmallerGram(gram, x));
            shared = Add(shared, () => sums);
        }

        Timing Add(Timing total, Func<Dense> matrix)
        {
            var one = Clock.Time(() => [SymmetricEigen.Largest(matrix(), PaperFactors).Values[^1]], budget: 0.05);
            return new(total.Seconds + (one.Seconds / sample.Length), [total.Answer[0] + one.Answer[0]]);
        }

        Table.Start("Six eigenpairs of a window");
        Table.Compare("with its own Gram matrix", own, "from shared sums, were they free", shared);
    }

    /// <summary>Twelve independent chains of fused multiply-adds that never touch memory.</summary>
    private struct PeakRate : IKernel
    {
        private const int Steps = 100_000;

        public double MultiplyAdds { get; private set; }

        /// <summary>Kept so that the JIT cannot drop the work.</summary>
        public double Sum { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TV>()
            where TV : struct, ISimd<TV>
        {
            var x = TV.Broadcast(1 + (Sum * 1e-30));
            var first = new FourChains<TV>(x, x);
            var second = new FourChains<TV>(x, first.D);
            var third = new FourChains<TV>(x, second.D);
            for (var step = 0; step < Steps; step++)
            {
                first.Step(x);
                second.Step(x);
                third.Step(x);
            }

            Sum = TV.Sum(first.Total() + second.Total() + third.Total());
            MultiplyAdds = 12.0 * Steps * TV.Width;
        }
    }

    /// <summary>Each starts elsewhere, so that the JIT cannot merge them.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct FourChains<TV>(TV x, TV start)
        where TV : struct, ISimd<TV>
    {
        public TV A = start + x;
        public TV B = start + x + x;
        public TV C = start + x + x + x;
        public TV D = start + x + x + x + x;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Step(TV factor)
        {
            A = TV.MultiplyAdd(factor, factor, A);
            B = TV.MultiplyAdd(factor, factor, B);
            C = TV.MultiplyAdd(factor, factor, C);
            D = TV.MultiplyAdd(factor, factor, D);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly TV Total() => A + B + C + D;
    }

    /// <summary>The least time that each stage has taken in each window.</summary>
    private sealed class Laps(int windows)
    {
        private readonly Dictionary<(string Stage, int Window), double> _seconds = [];

        public int Window { get; set; }

        /// <summary>The mean over the windows.</summary>
        public double this[string stage] => Enumerable.Range(0, windows).Average(window => _seconds[(stage, window)]);

        public T Time<T>(string stage, Func<T> work)
        {
            var began = Stopwatch.GetTimestamp();
            var result = work();
            var seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
            _seconds[(stage, Window)] = Math.Min(seconds, _seconds.GetValueOrDefault((stage, Window), seconds));
            return result;
        }
    }
}

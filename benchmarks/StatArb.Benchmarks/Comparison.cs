using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Providers.LinearAlgebra;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;

namespace StatArb.Benchmarks;

/// <summary>
/// Times each job here and in its peer, one after the other, and checks that both computed the same thing.
/// </summary>
internal sealed class Comparison
{
    public static readonly string[] Parts =
    [
        "backtest",
        "process",
        "sweep",
        "solvers",
        "window",
        "load",
        "profile",
        "scale",
    ];

    private readonly Peers _peers;
    private readonly string _file,
        _benchmark;
    private readonly ReturnTable _returns;
    private (double Seconds, double Check, int Threads)? _numpy;

    public Comparison(Peers peers, string? file, string benchmark)
    {
        (_peers, _file, _benchmark) = (
            peers,
            file ?? Path.Combine(peers.Folder, "prices.csv"),
            file is null ? SimulatedMarket.Benchmark : benchmark
        );
        if (file is null)
        {
            PriceFile.Write(Inputs.Market(), _file);
        }

        _returns = PriceFile.Read(_file).Returns();
    }

    private BacktestOptions Options => new() { Benchmark = _benchmark };

    private (double Seconds, double Check, int Threads) NumPy =>
        _numpy ??= _peers.Best("backtest", Job([new(220, 15)], repeats: 3));

    public void Run(IEnumerable<string> parts)
    {
        Console.WriteLine(
            $"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} processors, AVX-512 {Vector512.IsHardwareAccelerated}, Math.NET provider {LinearAlgebraControl.Provider}"
        );
        Console.WriteLine(
            $"{_returns}; the NumPy backtest is {Path.GetFileName(_peers.Reference)}. Times are the best of several.\n"
        );
        Console.WriteLine($"{"work".PadRight(44)}{"ours".PadLeft(10)}{"peer".PadLeft(10)}{"ratio".PadLeft(9)}");
        Action[] runs =
        [
            Backtests,
            WholeProcess,
            Sweeps,
            Solvers,
            Window,
            Load,
            () => Profile.Print(Adjusted(), Options),
            () => Scaling.Print(_peers.Folder),
        ];
        foreach (var part in parts)
        {
            runs[Array.IndexOf(Parts, part)]();
        }
    }

    private static void Report(string work, double ours, double peer) =>
        Console.WriteLine(
            $"{work.PadRight(44)}{Clock.Show(ours).PadLeft(10)}{Clock.Show(peer).PadLeft(10)}{$"{peer / ours:0.0#}".PadLeft(8)}×"
        );

    private static void Report(string work, Func<double> ours, (double Seconds, double Check, int Threads) peer)
    {
        var answer = 0.0;
        Report(work, Clock.Best(() => answer = ours()), peer.Seconds);
        if (!(Math.Abs(answer - peer.Check) <= 1e-6 * Math.Abs(peer.Check)))
        {
            Console.WriteLine(
                $"    The answers differ, so the ratio means nothing: ours is {answer}, the peer's {peer.Check}."
            );
            Environment.ExitCode = 1;
        }
    }

    private static object Describe(SpreadModel model) =>
        new
        {
            Sigma1 = model.Sigma1.ToRowArrays(),
            Sigma3 = model.Sigma3.ToRowArrays(),
            Delta = model.Delta.ToArray(),
            Theta = model.Theta.ToArray(),
            Mu = model.Mu.ToArray(),
            model.Rate,
        };

    private ReturnTable Adjusted() => Survivorship.AdjustWithLookAhead(_returns, _benchmark);

    private object Job(IReadOnlyList<WindowPair> pairs, int repeats) =>
        new
        {
            Script = _peers.Reference,
            Prices = _file,
            Benchmark = _benchmark,
            Pairs = pairs,
            Repeats = repeats,
        };

    private void Backtests()
    {
        // The JIT goes on recompiling, on one of the cores, through about the first dozen runs.
        Clock.Best(() => Inputs.PaperBacktest(_returns, Options), budget: 5);
        foreach (var threads in new[] { Environment.ProcessorCount, 1 }.Distinct())
        {
            Report(
                $"Backtest, warm, threads: {threads}",
                () => Inputs.PaperBacktest(_returns, Options with { Threads = threads }).Strategies[1].Curve.Wealth[^1],
                NumPy
            );
        }
    }

    private void WholeProcess()
    {
        string[] shared =
        [
            _file,
            "--benchmark",
            _benchmark,
            "--test",
            "2",
            "--out",
            Path.Combine(_peers.Folder, "out"),
        ];
        string[] tool =
        [
            Path.Combine(AppContext.BaseDirectory, "StatArb.Cli.dll"),
            "backtest",
            "--paper",
            "--no-report",
            .. shared,
        ];
        var threads = NumPy.Threads;

        // The two take turns, so that a slow spell of the machine falls on both.
        var rounds = Enumerable
            .Range(0, 3)
            .Select(_ =>
                (
                    Ours: Clock.Best(() => Clock.Execute("dotnet", tool), 0, 1),
                    Peer: Clock.Best(
                        () => _peers.Python(threads, [_peers.Reference, "--survivorship", .. shared]),
                        0,
                        1
                    )
                )
            )
            .ToList();
        Report(
            "statarb backtest --test 2, whole process",
            rounds.Min(round => round.Ours),
            rounds.Min(round => round.Peer)
        );
    }

    private void Sweeps()
    {
        var peer = _peers.Time("backtest", Job(WindowPair.PaperGrid, repeats: 1), NumPy.Threads);
        Report("Sweep of 28 cells", () => Sweep.Run(Adjusted(), Options).Cells[^1].Curves[1].Wealth[^1], peer);
        Report(
            "Ensemble of 28 pairs",
            Clock.Best(() => Inputs.PaperBacktest(_returns, Options with { Ensemble = WindowPair.PaperGrid })),
            peer.Seconds
        );
    }

    private void Solvers()
    {
        foreach (var d in new[] { 15, 50, 200 })
        {
            var solvers = new SolverBenchmarks { Stocks = d };
            solvers.Setup();
            Report(
                $"Steady state, d = {d} (SciPy)",
                () => solvers.SteadyState() is var x ? x.C.Trace() + x.B.Sum() : 0,
                _peers.Best("steady_state", Describe(solvers.Model))
            );
            if (d == 15)
            {
                Report(
                    "Finite horizon, d = 15 (solve_ivp)",
                    () => solvers.OneYear() is var x ? x.C.Trace() + x.B.Sum() + x.A : 0,
                    _peers.Best("one_year", Describe(solvers.Model))
                );
                var before = GC.GetAllocatedBytesForCurrentThread();
                for (var call = 0; call < 1000; call++)
                {
                    solvers.Weights();
                }

                var bytes = GC.GetAllocatedBytesForCurrentThread() - before;
                Console.WriteLine($"Weights from spreads: {bytes} bytes allocated in 1,000 calls");
            }
        }
    }

    private void Window()
    {
        var window = new WindowBenchmarks();
        Report(
            "Dickey–Fuller, AIC, 375 × 220 (statsmodels)",
            window.DickeyFullerAic,
            _peers.Best("dickey_fuller", window.Spreads)
        );
        Report(
            "Gram, 220 × 375 (OpenBLAS, one thread)",
            window.Gram,
            _peers.Time("gram", window.Returns.ToRowArrays(), 1)
        );
        Report(
            "Gram, 220 × 375 (Math.NET)",
            window.Gram,
            (Clock.Best(() => window.GramByMathNet()), window.GramByMathNet(), 0)
        );
        Report(
            "Six eigenpairs of it (Math.NET)",
            window.SixEigenpairs,
            (Clock.Best(() => window.EigenpairsByMathNet()), window.EigenpairsByMathNet(), 0)
        );
    }

    private void Load() =>
        Report(
            "Reading the prices (pandas)",
            () => PriceFile.Read(_file) is var table ? table[table.Dates[^1], _benchmark] ?? 0 : 0,
            _peers.Time("load", Job([], 0), 1)
        );
}

using StatArb.Core.Data;
using StatArb.Core.Models;

namespace StatArb.Benchmarks;

/// <summary>The solvers, the kernels and the reader, each beside the library that one would otherwise use.</summary>
internal static class PartComparisons
{
    private const string Script = "peers.py";

    [Comparison("solvers", Order = 20, IsDefault = true)]
    public static void Solvers(Bench bench)
    {
        Table.Start("Solvers, one thread");
        foreach (var stocks in new[] { 15, 50, 200 })
        {
            var solvers = Prepared(stocks);
            var ours = Clock.Best(() => solvers.SteadyState());
            var solution = solvers.SteadyState();
            Table.Compare(
                $"steady state, d = {stocks}",
                new(ours, [solution.C.Trace(), solution.B.Sum()]),
                "SciPy",
                bench.Peers.Time(Script, "steady_state", Describe(solvers.Model))
            );
        }

        var small = Prepared(15);
        var year = small.OneYear();
        Table.Compare(
            "one year's a, b and C, d = 15",
            new(Clock.Best(() => small.OneYear()), [year.C.Trace(), year.B.Sum(), year.A]),
            "`solve_ivp`'s fastest way to 1e-9",
            bench.Peers.Time(Script, "one_year", Describe(small.Model))
        );
    }

    [Comparison("window", Order = 21, IsDefault = true)]
    public static void Window(Bench bench)
    {
        var window = new WindowBenchmarks();
        static Timing Time(Func<double> work) => Clock.Time(() => [work()], budget: 1);

        Table.Start("Parts of a window, one thread");
        Table.Compare(
            "Dickey–Fuller with AIC, 375 series of 220",
            Time(window.DickeyFullerAic),
            "statsmodels",
            bench.Peers.Time(Script, "dickey_fuller", window.Spreads)
        );
        var gram = Time(window.Gram);
        var rows = window.Returns.ToRowArrays();
        Table.Compare("Gram matrix, 220 × 375", gram, "OpenBLAS", bench.Peers.Time(Script, "gram", rows));
        Table.Compare("Gram matrix, 220 × 375", gram, "Math.NET", Time(window.GramByMathNet));
        Table.Compare(
            "its six largest eigenpairs",
            Time(window.SixEigenpairs),
            "Math.NET",
            Time(window.EigenpairsByMathNet)
        );
    }

    [Comparison("load", Order = 22, IsDefault = true)]
    public static void Load(Bench bench)
    {
        var path = bench.PriceFilePath;
        double[] LastPrice()
        {
            var table = PriceFile.Read(path);
            return [table[table.Dates[^1], bench.Benchmark] ?? 0];
        }

        Table.Start("Reading");
        var peer = bench.Peers.Time(Script, "load", new { Prices = path, bench.Benchmark });
        Table.Compare("the price file, warm", Clock.Time(LastPrice), "pandas", peer);
    }

    private static SolverBenchmarks Prepared(int stocks)
    {
        var solvers = new SolverBenchmarks { Stocks = stocks };
        solvers.Setup();
        return solvers;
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
}

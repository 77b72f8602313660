using BenchmarkDotNet.Attributes;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;
using StatArb.Core.Numerics.Spectrum;
using StatArb.Core.Solvers;

namespace StatArb.Benchmarks;

// The BenchmarkDotNet suite. The comparison with the peers times these same methods.

[MemoryDiagnoser]
public class BacktestBenchmarks
{
    private readonly ReturnTable _returns = Inputs.Market().Returns();

    [Params(1, 2)]
    public int Threads { get; set; }

    private BacktestOptions Options => new() { Benchmark = SimulatedMarket.Benchmark, Threads = Threads };

    [Benchmark]
    public BacktestResult Paper() => Inputs.PaperBacktest(_returns, Options);

    [Benchmark]
    public BacktestResult Ensemble() =>
        Inputs.PaperBacktest(_returns, Options with { Ensemble = WindowPair.PaperGrid });

    [Benchmark]
    public BacktestResult Broad() => Backtest.Run(_returns, Inputs.Broad(Options));

    [Benchmark]
    public SweepResult PaperSweep() => Sweep.Run(_returns, Options);
}

[MemoryDiagnoser]
public class SolverBenchmarks
{
    private double[] _spreads = [];
    private double[] _weights = [];
    private LinearPolicy _policy = null!;

    [Params(15, 50, 200)]
    public int Stocks { get; set; }

    internal SpreadModel Model { get; private set; } = null!;

    [GlobalSetup]
    public void Setup()
    {
        Model = Inputs.Model(Stocks);
        _policy = SteadyState().Policy;
        _spreads = [.. Model.Theta];
        _weights = new double[Stocks];
    }

    [Benchmark]
    public SteadyStateSolution SteadyState() => Hjb.SolveSteadyState(Model, -70);

    [Benchmark]
    public HjbSnapshot OneYear() => Hjb.SolveFiniteHorizon(Model, -70, 1).At(0);

    [Benchmark]
    public void Weights() => _policy.Weights(_spreads, _weights);
}

/// <summary>One training window, with plain Math.NET beside each kernel that replaces it.</summary>
[MemoryDiagnoser]
public class WindowBenchmarks
{
    private static readonly DickeyFuller Augmented = new() { Trend = Trend.Constant, LagSelection = LagSelection.Aic };

    private readonly ReturnTable _window = Inputs.Market(Inputs.Stocks - 1, Inputs.Train).Returns();
    private readonly Matrix<double> _matrix;
    private readonly Matrix<double> _gramMatrix;
    private readonly Dense _x = Aligned(Inputs.Train, Inputs.Stocks);
    private readonly Dense _gram = Aligned(Inputs.Train, Inputs.Train);

    public WindowBenchmarks()
    {
        _matrix = _window.ToMatrix();
        _gramMatrix = _matrix.TransposeAndMultiply(_matrix);
        _gram.SetGramOfRows(_window.Cells.CopyTo(_x));
    }

    internal double[][] Spreads { get; } = Inputs.Spreads();

    internal Matrix<double> Returns => _matrix;

    [Benchmark]
    public SpreadFit Fit() => new SpreadModelEstimator().Fit(_window);

    [Benchmark]
    public double DickeyFullerAic() => Spreads.Sum(series => Augmented.Test(series).Statistic ?? 0);

    [Benchmark]
    public double Gram() => _gram.SetGramOfRows(_x)[0, 0];

    [Benchmark]
    public double GramByMathNet() => _matrix.TransposeAndMultiply(_matrix)[0, 0];

    [Benchmark]
    public double SixEigenpairs() => SymmetricEigen.Largest(_gram, 6).Values[5];

    [Benchmark]
    public double EigenpairsByMathNet() => _gramMatrix.Evd(Symmetricity.Symmetric).EigenValues[^6].Real;

    // The estimator's matrices come from a workspace too. These are never given back.
    private static Dense Aligned(int rows, int columns) => new Workspace(1, rows, columns)[0];
}

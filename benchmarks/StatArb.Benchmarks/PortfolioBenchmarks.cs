using BenchmarkDotNet.Attributes;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Portfolios;

namespace StatArb.Benchmarks;

/// <summary>Fitting the risk model to one window, using it, and the check of closes that is built on it.</summary>
[MemoryDiagnoser]
public class RiskModelBenchmarks
{
    private PriceTable _prices = null!;
    private ReturnTable _window = null!;
    private RiskModel _risk = null!;
    private double[] _weights = [];

    [Params(Inputs.Stocks, 10 * Inputs.Stocks)]
    public int Stocks { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _prices = PairBenchmarks.Stocks(Stocks);
        _window = _prices.Returns().Last(Inputs.Train);
        _risk = RiskModel.Fit(_window);
        _weights = [.. _risk.Tickers.Select((_, i) => Math.Sin(i) / Stocks)];
    }

    [Benchmark]
    public RiskModel Fit() => RiskModel.Fit(_window);

    [Benchmark]
    public double Variance() => _risk.Variance(_weights);

    [Benchmark]
    public CloseReport CheckCloses() => CloseCheck.Run(_prices);
}

/// <summary>
/// One close of the optimizer, averaged over a run in which the target drifts and each answer is the next day's
/// holding.
/// </summary>
[MemoryDiagnoser]
public class OptimizerBenchmarks
{
    private const int Days = 100;
    private const double Persistence = 0.87;

    private readonly PortfolioProblem[] _days = new PortfolioProblem[Days];
    private Optimizer _optimizer = null!;

    [Params(Inputs.Stocks, 10 * Inputs.Stocks)]
    public int Stocks { get; set; }

    /// <summary>
    /// Whether impact, borrow fees and every limit are on, beside proportional costs and a position limit.
    /// </summary>
    [Params(false, true)]
    public bool AllLimits { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var risk = RiskModel.Fit(PairBenchmarks.Stocks(Stocks).Returns().Last(Inputs.Train));
        _optimizer = new(risk, riskAversion: 355, Limits(risk.Tickers));
        var random = new Random(1);
        var rates = AllLimits ? new CostRates(5e-4, 0.005, 1e-4) : new CostRates(5e-4, 0, 0);
        var problem = new PortfolioProblem
        {
            Target = new double[Stocks],
            Held = new double[Stocks],
            Costs = Enumerable.Repeat(rates, Stocks).ToArray(),
            TradedValue = risk.Tickers.Select(_ => 0.2 + (5 * random.NextDouble())).ToArray(),
        };
        double Drift(double weight) => (Persistence * weight) + (0.03 * (random.NextDouble() - 0.5));
        for (var day = 0; day < Days; day++)
        {
            _days[day] = problem with { Target = Array.ConvertAll(problem.Target.ToArray(), Drift) };
            problem = _days[day] with { Held = _optimizer.Solve(_days[day]).Weights };
        }
    }

    [Benchmark(OperationsPerInvoke = Days, Baseline = true)]
    public OptimizedPortfolio? Warm() => Run(isWarm: true);

    [Benchmark(OperationsPerInvoke = Days)]
    public OptimizedPortfolio? Cold() => Run(isWarm: false);

    private OptimizedPortfolio? Run(bool isWarm)
    {
        OptimizedPortfolio? latest = null;
        foreach (var problem in _days)
        {
            latest = _optimizer.Solve(problem, isWarm ? latest : null);
            if (!latest.IsOptimal || latest.Breaches.Count > 0)
            {
                throw new InvalidOperationException("The optimizer failed, so its time means nothing.");
            }
        }

        return latest;
    }

    private PortfolioLimits Limits(IReadOnlyList<string> tickers)
    {
        var limits = new PortfolioLimits { MaxPosition = 0.03 };
        if (!AllLimits)
        {
            return limits;
        }

        return limits with
        {
            MaxLeverage = 0.005 * Stocks,
            MaxTurnover = 0.0008 * Stocks,
            MaxNet = 0,
            MaxSector = 0.01,
            MaxParticipation = 0.01,
            Sectors = tickers.Index().ToDictionary(stock => stock.Item, stock => $"sector {stock.Index % 11}"),
            NoShort = [.. tickers.Take(Stocks / 10)],
        };
    }
}

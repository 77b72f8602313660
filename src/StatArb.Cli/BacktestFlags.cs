using System.CommandLine;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;
using StatArb.Core.Solvers;

namespace StatArb.Cli;

/// <summary>The options that backtest, sweep and weights share, and their meaning in the library.</summary>
internal sealed class BacktestFlags
{
    private static readonly IStrategy[] Known =
    [
        .. Strategy.Paper,
        Strategy.FiniteHorizon(Constraint.None),
        Strategy.FiniteHorizon(Constraint.MarketNeutral),
        new SScoreStrategy(),
    ];

    // The library names a bad value by its property or parameter.
    private static readonly Dictionary<string, string> FlagOf = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Benchmark"] = "--benchmark",
        ["Train"] = "--train",
        ["Test"] = "--test",
        ["Ensemble"] = "--ensemble",
        ["Gamma"] = "--gamma",
        ["Factors"] = "--factors",
        ["count"] = "--factors",
        ["share"] = "--explained-variance",
        ["tickers"] = "--factor-tickers",
        ["MaxStocks"] = "--max-stocks",
        ["MinRSquared"] = "--min-r2",
        ["HedgeRisk"] = "--hedge-risk",
        ["Strategies"] = "--strategies",
        ["Rate"] = "--rate",
        ["PeriodsPerYear"] = "--periods-per-year",
        ["basisPoints"] = "--cost-bps",
        ["fee"] = "--borrow-fee",
        ["spread"] = "--financing-spread",
        ["Delay"] = "--delay",
        ["MaxLeverage"] = "--max-leverage",
        ["MaxPosition"] = "--max-position",
        ["Threads"] = "--threads",
        ["Splits"] = "--splits",
    };

    private readonly InputOptions _input = new();
    private readonly Option<string> _benchmark = new("--benchmark")
    {
        HelpName = "TICKER",
        Description = "The market index among the tickers. It is compared with, not traded.",
    };
    private readonly Option<bool> _paper = new("--paper")
    {
        Description =
            "Replicate the paper: keep only complete tickers and take out survivorship drift. Both look ahead.",
    };
    private readonly Option<bool> _ensemble = new("--ensemble")
    {
        Description = "Trade the mean weights of the paper's 28 window pairs, or of lists in --train and --test.",
    };
    private readonly Flag _train,
        _test;
    private readonly Flag _gamma = new(
        "--gamma",
        "X",
        "The utility's exponent, below 1. Lower is more cautious. [default: -70]"
    );
    private readonly Flag _factors = new("--factors", "N", "The number of eigenportfolios. [default: 6]");
    private readonly Flag _explained = new(
        "--explained-variance",
        "SHARE",
        "Instead, as many eigenportfolios as explain this share, such as 0.55."
    );
    private readonly Flag _named = new(
        "--factor-tickers",
        "LIST",
        "Instead, these tickers as the factors, the market first."
    );
    private readonly Flag _maxStocks = new("--max-stocks", "N", "The most stocks in a window's model. [default: 15]");
    private readonly Flag _minRSquared = new(
        "--min-r2",
        "SHARE",
        "The least R-squared of a stock on the factors. [default: 0]"
    );
    private readonly Flag _hedgeRisk = new(
        "--hedge-risk",
        "X",
        "Unhedgeable risk, as a multiple of explained variance. [default: 1]"
    );
    private readonly Flag _strategies = new(
        "--strategies",
        "LIST",
        $"Any of {string.Join(", ", Known.Select(known => known.Name))}. [default: the first four]"
    );
    private readonly Flag _rate = new("--rate", "X", "The annual interest rate, as a fraction. [default: 0.01]");
    private readonly Flag _periods = new(
        "--periods-per-year",
        "N",
        "The rows in a year: 52 for weekly prices. [default: 252]"
    );
    private readonly Flag _cost = new(
        "--cost-bps",
        "X",
        "The cost of each purchase and sale, in basis points. [default: 0]"
    );
    private readonly Flag _borrow = new(
        "--borrow-fee",
        "X",
        "The annual fee on short positions, as a fraction. [default: 0]"
    );
    private readonly Flag _financing = new(
        "--financing-spread",
        "X",
        "The annual spread on borrowed cash, as a fraction. [default: 0]"
    );
    private readonly Flag _delay = new(
        "--delay",
        "N",
        "The closes between computing weights and trading them. [default: 0]"
    );
    private readonly Flag _maxLeverage = new("--max-leverage", "X", "A cap on the sum of the weights' sizes.");
    private readonly Flag _maxPosition = new("--max-position", "X", "A cap on each weight's size.");
    private readonly Flag _threads = new("--threads", "N", "The most threads to use. [default: all processors]");
    private readonly bool _sweeps;

    /// <summary>
    /// Adds the options to a command. One that <paramref name="sweeps"/> takes lists for the five hyper-parameters.
    /// </summary>
    public BacktestFlags(Command command, bool sweeps = false)
    {
        _sweeps = sweeps;
        _train = new(
            "--train",
            "N",
            $"The returns in each training window. [default: {(sweeps ? "190,200,...,250" : "220")}]"
        );
        _test = new("--test", "N", $"The returns traded on each fit. [default: {(sweeps ? "10,12,14,16" : "15")}]");
        _ensemble.Hidden = sweeps;
        Option[] all =
        [
            _benchmark,
            _paper,
            _ensemble,
            _train,
            _test,
            _gamma,
            _factors,
            _explained,
            _named,
            _maxStocks,
            _minRSquared,
            _hedgeRisk,
            _strategies,
            _rate,
            _periods,
            _cost,
            _borrow,
            _financing,
            _delay,
            _maxLeverage,
            _maxPosition,
            _threads,
        ];
        Array.ForEach(all, command.Options.Add);
        _input.AddTo(command, required: command.Name != "backtest");
    }

    /// <summary>The library's message, naming the option that its parameter stands for.</summary>
    public static string Explain(ArgumentException error) =>
        UsageException.Reword(error, error.ParamName, FlagOf.GetValueOrDefault(error.ParamName ?? ""));

    /// <summary>The files given, or the simulated market where there is none.</summary>
    public DatedTable Table(ParseResult parsed, CancellationToken cancellation)
    {
        var paper = parsed.GetValue(_paper)
            ? Benchmark(parsed)
                ?? throw new UsageException(
                    "--paper measures survivorship drift against the market, so add --benchmark with its ticker, such as SPY."
                )
            : null;
        var table = _input.IsGiven(parsed) ? Read(parsed, cancellation) : new SimulatedMarket().Prices;
        return paper is null ? table : Survivorship.AdjustWithLookAhead(table, paper);
    }

    public BacktestOptions Options(ParseResult parsed)
    {
        var (defaults, ensemble) = (new BacktestOptions(), parsed.GetValue(_ensemble));
        var grid = ensemble ? Grid(parsed) : null;
        return new()
        {
            Benchmark = Benchmark(parsed),
            Train = (_sweeps || ensemble ? null : _train.One<int>(parsed)) ?? defaults.Train,
            Test = (_sweeps || ensemble ? null : _test.One<int>(parsed)) ?? defaults.Test,
            Ensemble = grid is null
                ? null
                : [.. from train in grid.Train from test in grid.Test select new WindowPair(train, test)],
            Gamma = Unswept<double>(_gamma, parsed) ?? defaults.Gamma,
            Estimator = Estimator(parsed),
            Strategies = _strategies.List<string>(parsed)?.Select(Named).ToArray() ?? defaults.Strategies,
            Rate = _rate.One<double>(parsed) ?? defaults.Rate,
            PeriodsPerYear = _periods.One<double>(parsed) ?? defaults.PeriodsPerYear,
            Costs = Costs.Sum(
                new[]
                {
                    Cost(_cost, Costs.BasisPoints),
                    Cost(_borrow, Costs.BorrowFee),
                    Cost(_financing, Costs.FinancingSpread),
                }.OfType<ICostModel>()
            ),
            Delay = _delay.One<int>(parsed) ?? defaults.Delay,
            MaxLeverage = _maxLeverage.One<double>(parsed),
            MaxPosition = _maxPosition.One<double>(parsed),
            Threads = _threads.One<int>(parsed),
        };

        ICostModel? Cost(Flag flag, Func<double, ICostModel> model) =>
            flag.One<double>(parsed) is { } value and not 0 ? model(value) : null;
    }

    public SweepGrid Grid(ParseResult parsed)
    {
        var paper = new SweepGrid();
        return new()
        {
            Train = _train.List<int>(parsed) ?? paper.Train,
            Test = _test.List<int>(parsed) ?? paper.Test,
            Gamma = _gamma.List<double>(parsed),
            Factors = _factors.List<int>(parsed),
            MaxStocks = _maxStocks.List<int>(parsed),
        };
    }

    private static IStrategy Named(string name) =>
        Array.Find(Known, known => known.Name == name)
        ?? throw new UsageException(
            $"--strategies does not know '{name}'. Choose from {string.Join(", ", Known.Select(known => known.Name))}."
        );

    private DatedTable Read(ParseResult parsed, CancellationToken cancellation)
    {
        WarmUp.Start(_threads.One<int>(parsed));
        return _input.Read(parsed, cancellation);
    }

    private string? Benchmark(ParseResult parsed) =>
        parsed.GetValue(_benchmark) ?? (_input.IsGiven(parsed) ? null : SimulatedMarket.Benchmark);

    private T? Unswept<T>(Flag flag, ParseResult parsed)
        where T : struct, IParsable<T> => _sweeps ? null : flag.One<T>(parsed);

    private SpreadModelEstimator Estimator(ParseResult parsed)
    {
        if (
            new[] { _factors, _explained, _named }.Where(flag => parsed.GetValue(flag) is not null).ToArray()
            is [var first, var second, ..]
        )
        {
            throw new UsageException($"{first.Name} and {second.Name} both choose the factors. Give only one.");
        }

        var defaults = new SpreadModelEstimator();
        return new()
        {
            Factors =
                _named.List<string>(parsed) is { } tickers ? new NamedFactors(tickers)
                : _explained.One<double>(parsed) is { } share ? Eigenportfolios.Explaining(share)
                : Unswept<int>(_factors, parsed) is { } count ? new Eigenportfolios(count)
                : defaults.Factors,
            MaxStocks = Unswept<int>(_maxStocks, parsed) ?? defaults.MaxStocks,
            MinRSquared = _minRSquared.One<double>(parsed) ?? defaults.MinRSquared,
            HedgeRisk = _hedgeRisk.One<double>(parsed) ?? defaults.HedgeRisk,
        };
    }
}

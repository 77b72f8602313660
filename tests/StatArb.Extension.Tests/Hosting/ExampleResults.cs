using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;
using StatArb.Core.Numerics;
using StatArb.Core.Portfolios;
using StatArb.Core.Solvers;

namespace StatArb.Extension.Tests.Hosting;

/// <summary>
/// One of every kind of result, alone or inside another. Each type here is also named in ExampleResultsJson. The
/// trimmed and ahead-of-time programs of CI compile both files too.
/// </summary>
internal static class ExampleResults
{
    private static readonly SimulatedMarket Market = new(
        new()
        {
            Stocks = 12,
            Factors = 2,
            Days = 150,
            CointegratedShare = 0.75,
            MeanDelta = 90,
        }
    );

    private static readonly BacktestOptions Options = new()
    {
        Benchmark = SimulatedMarket.Benchmark,
        Train = 60,
        Test = 30,
        Estimator = new SpreadModelEstimator { Factors = new Eigenportfolios(2), MaxStocks = 5 },
        Costs = Costs.BasisPoints(5),
    };

    private static PriceTable Prices => Market.Prices;

    private static ReturnTable Returns => Prices.Returns();

    private static SpreadFit Fit => Options.Estimator.Fit(Returns);

    public static IEnumerable<(string Name, object Result)> All() =>
        [.. OfData(), .. OfEstimation(), .. OfSolvers(), .. OfPortfolios(), .. OfBacktesting()];

    private static IEnumerable<(string, object)> OfData()
    {
        var gappy = new PriceTable(
            Prices.Dates.Take(3),
            ["A", "B"],
            new double?[,]
            {
                { 1, 2 },
                { null, 3 },
                { 90, 4 },
            }
        );
        yield return ("prices with a gap", gappy);
        yield return ("a record", gappy.ToRecords().First());
        yield return ("a finding", DataQuality.Inspect(gappy)[0]);
        yield return ("a ticker's costs", new TickerCosts(5, null));
        yield return ("a simulated market", Market);
        yield return ("a simulated path", new SimulatedPath(Fit.Model, steps: 3, seed: 1));
    }

    private static IEnumerable<(string, object)> OfEstimation()
    {
        yield return ("a fit", Fit);
        yield return ("a failed fit", SpreadFit.Failed(Returns, "No stock passed."));
        yield return ("a regression", FactorRegression.Fit(Returns, Fit.Factors.Returns(Returns)));
        yield return ("a risk model", RiskModel.Fit(Returns));
        yield return ("survivorship", Survivorship.FitWithLookAhead(Prices, SimulatedMarket.Benchmark));
        yield return ("a KPSS test", new Kpss().Test(Fit.TrainingSpreads.Column(0).ToArray()));
        yield return ("cointegration", new CointegrationReport(Prices, Prices.Tickers.Take(2)));
        yield return ("a pair screen", new PairScreen().Run(Prices));
    }

    private static IEnumerable<(string, object)> OfSolvers()
    {
        var model = Fit.Model;
        var one = Matrix<double>.Build.DenseIdentity(2);
        var a = Matrix<double>.Build.DenseOfRowArrays([-1, 2], [0, -3]);
        yield return ("a Riccati solution", Riccati.SolveContinuous(a, one, one));
        yield return ("a Riccati path", Riccati.SolveDifferential(a, one, one, one, horizon: 1));
        yield return ("a Lyapunov solution", Lyapunov.SolveContinuous(a, one));
        yield return ("a steady state", Hjb.SolveSteadyState(model, -70));
        yield return ("a finite horizon", Hjb.SolveFiniteHorizon(model, -70, horizon: 0.1));
        yield return ("the equations", Hjb.Equations(model, -70, Constraint.MarketNeutral));
        yield return ("stability", Hjb.AnalyzeStability(model, -70, Constraint.MarketNeutral));
        yield return ("stability for a bold investor", Hjb.AnalyzeStability(model, 0.99));
    }

    private static IEnumerable<(string, object)> OfPortfolios()
    {
        // The first stock cannot be traded, so it stays beyond the limit that binds the others.
        var risk = RiskModel.Fit(Returns);
        var count = risk.Tickers.Count;
        var problem = new PortfolioProblem
        {
            Target = Enumerable.Repeat(0.5, count).ToArray(),
            Held = Enumerable.Repeat(0.3, count).ToArray(),
            Frozen = Enumerable.Range(0, count).Select(stock => stock == 0).ToArray(),
        };
        yield return ("a portfolio", new Optimizer(risk, 355, new() { MaxPosition = 0.1 }).Solve(problem));
        yield return ("holdings", new Holdings(new Dictionary<string, double> { ["A"] = 10 }, cash: 5));
        yield return ("an order", new Order("A", Price: 20, Held: 10, Shares: -5, Weight: 0.1));
    }

    private static IEnumerable<(string, object)> OfBacktesting()
    {
        var result = Backtest.Run(Prices, Options);
        var weights = new LiveTrader(Prices, Options).Weights;
        var choice = new SettingsChoice { Factors = [1, 2], Probation = 10 };
        var desk = Backtest.Run(Prices, DeskOptions());
        yield return ("a backtest", result);
        yield return (
            "a ruined backtest",
            Backtest.Run(Prices, Options with { Costs = Costs.BasisPoints(9000), Gamma = -1 })
        );
        yield return ("a desk's backtest", desk);
        yield return ("a backtest that chooses its settings", Backtest.Run(Prices, Options with { Choice = choice }));
        yield return ("a capacity", desk.Capacity([1e8])[0]);
        yield return ("growth that overflows", new Performance([1e3], rate: 0));
        yield return ("a sweep", Sweep.Run(Prices, Options, new() { Train = [50, 60], Test = [30] }));
        yield return ("target weights", weights);
        yield return (
            "orders",
            Orders.For(WithSplit(), new(1e6), DeskOptions() with { Strategies = [Strategy.Paper[1]] })
        );
        yield return ("a day's record", result.ToDayRecords().First());
        yield return ("a position's record", result.ToPositionRecords().First());
        yield return ("a weight's record", weights.ToRecords().First());
        yield return ("a check of closes", CloseCheck.Run(WithSplit()));
        yield return ("a basket", BasketStrategy.BestPairs(1).Fit(Returns)[0]);
        yield return ("a check", Check.Run(Prices, Options with { Test = 3 }, new() { Shuffles = 2 }));
        yield return ("a planted market", new PlantedMarket(new() { Stocks = 12, Days = 30 }));
    }

    /// <summary>The first ticker's last close is halved.</summary>
    private static PriceTable WithSplit()
    {
        bool IsSplit(DatedValue close) => close.Date == Prices.Dates[^1] && close.Ticker == Prices.Tickers[0];
        return PriceTable.FromRecords(
            Prices.ToRecords().Select(close => IsSplit(close) ? close with { Value = close.Value / 2 } : close)
        );
    }

    private static BacktestOptions DeskOptions() =>
        Options with
        {
            Strategies = [Strategy.Optimal(Constraint.None), new BroadStrategy()],
            Rebalancer = Rebalancer.Optimizer,
            MaxPosition = 0.1,
            Capital = 1e7,
            TradedValue = TradedValueTable.FromRecords(Prices.ToRecords().Select(close => close with { Value = 1e8 })),
            Sectors = Prices.Tickers.ToDictionary(ticker => ticker, ticker => ticker[^1] < '5' ? "Low" : "High"),
            ExposureLimits = [new("first", new Dictionary<string, double> { [Prices.Tickers[0]] = 1 }, max: 0.05)],
            Membership = new(Prices.Tickers.Select(ticker => new MembershipSpell(ticker, Prices.Dates[0]))),
        };
}

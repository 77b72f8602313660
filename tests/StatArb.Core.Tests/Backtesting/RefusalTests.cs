using StatArb.Core.Backtesting;
using StatArb.Core.Portfolios;
using StatArb.Core.Solvers;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>A wrong argument, or a wrong answer from a user's part, is refused in words that name it.</summary>
public class RefusalTests
{
    private static readonly BacktestOptions Half = Custom.Holding(0.5);

    private static readonly Dictionary<string, Func<object?>> Mistakes = new()
    {
        ["returns.Length"] = () => new Performance([], 0),
        ["returns[1]"] = () => new Performance([0, double.NaN], 0),
        ["benchmark[0]"] = () => new Performance([0], 0, benchmark: [double.NaN]),
        ["benchmark must have 2"] = () => new Performance([0, 0], 0, benchmark: [0, 0, 0]),
        ["rate must"] = () => new Performance([0], double.NaN),
        ["trials"] = () => new Performance([0], 0).DeflatedSharpe(0, 1),
        ["sharpeDeviation"] = () => new Performance([0], 0).DeflatedSharpe(1, -1),
        ["-1e12 or more"] = () => Half with { Gamma = -1e13 },
        ["a finite number below 1"] = () => Half with { Gamma = 1 },
        ["at least one strategy"] = () => Strategy.Blend("empty"),
        ["'other' is not among the strategies: custom"] = () => Run(Half)["other"],
        ["not one of this backtest's"] = () => Run(Half).Refit(Run(Half).Windows[0]),
        ["the index of one of the positions"] = () => Run(Half).Strategies[0].Days[0].Positions[1],
        ["Parameter 'Benchmark'"] = () => Run(Half with { Benchmark = "Z" }),
        ["asked for 'Z'"] = () => Run(Following(_ => new(["Z"], (_, _) => { }))),
        ["cost that is not a finite number"] = () => Run(Half with { Costs = new Undefined() }),
        ["weights must have 1"] = () =>
            Run(Half with { Strategies = [Half.Strategies[0].Wrap((_, rule) => new(["A", "B"], rule.WriteWeights))] }),
        ["the number of stocks in the window's fit"] = () =>
            Backtest.Run(Market, Small with { Strategies = [new Custom(FollowSmallerModel)] }),
        ["share no date"] = () =>
            Run(
                Half with
                {
                    TradedValue = new(
                        [Day(100)],
                        ["A"],
                        new double?[,]
                        {
                            { 1 },
                        }
                    ),
                }
            ),
        ["Paper measures survivorship drift"] = () => new BacktestSettings { Paper = true }.SelectRows(Market),
    };

    private static IEnumerable<string> Messages => Mistakes.Keys;

    [TestCaseSource(nameof(Messages))]
    public void A_mistake_is_named(string message) =>
        Assert.That(() => Mistakes[message](), Throws.Exception.With.Message.Contain(message));

    [Test]
    public void Null_is_refused_by_the_name_of_its_parameter()
    {
        (string Parameter, Func<object> Call)[] calls =
        [
            ("result", () => ResultRecords.ToDayRecords(null!)),
            ("result", () => ResultRecords.ToPositionRecords(null!)),
            ("weights", () => ResultRecords.ToRecords(null!)),
            ("wrap", () => Strategy.Desk.Wrap(null!)),
            ("table", () => new BacktestSettings().SelectRows(null!)),
            ("prices", () => new Holdings(1).Wealth(null!)),
            ("risk", () => new Optimizer(null!, 1)),
            ("problem", () => new Optimizer(Portfolios.ThreeStocks.Three, 1).Solve(null!)),
        ];
        foreach (var (parameter, call) in calls)
        {
            Assert.That(() => call(), Throws.ArgumentNullException.With.Property("ParamName").EqualTo(parameter));
        }
    }

    private static BacktestResult Run(BacktestOptions options) =>
        Backtest.Run(Prices([10, 11, 12, 11], [20, 21, 20, 22]), options);

    private static BacktestOptions Following(Func<TrainingWindow, TradingRule> prepare) =>
        Half with
        {
            Strategies = [new Custom(prepare)],
        };

    private static TradingRule FollowSmallerModel(TrainingWindow window)
    {
        var smaller = Backtest.Run(
            Market,
            Small.Resized(new() { MaxStocks = 2 }) with
            {
                Strategies = [Strategy.Paper[0]],
            }
        );
        return TradingRule.Follow(window, Hjb.SolveSteadyState(smaller.Refit(smaller.Windows[0]).Model, -70).Policy);
    }

    private sealed class Undefined : ICostModel
    {
        public double Charge(Rebalance rebalance) => double.NaN;
    }
}

using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;
using StatArb.Core.Solvers;

namespace StatArb.Replication;

/// <summary>What the paper claims or recommends without measuring it.</summary>
internal static class BeyondThePaper
{
    private static readonly BacktestOptions OnePair = Study.Options with
    {
        Strategies = [Strategy.Optimal(Constraint.None)],
    };

    private static readonly BacktestOptions Ensemble = OnePair with { Ensemble = WindowPair.PaperGrid };

    public static void Print(Study study)
    {
        var ensemble = Backtest.Run(study.Returns, Ensemble);
        Frictions(study, ensemble);
        Choice(study, ensemble);
        Volatility(ensemble);
    }

    private static void Choice(Study study, BacktestResult ensemble)
    {
        string[] Row(string label, BacktestResult result)
        {
            var strategy = result.Strategies[0];
            var days = strategy.Days.Where(day => day.Chosen is not null).ToList();
            var changes = days.Zip(days.Skip(1)).Count(pair => pair.First.Chosen != pair.Second.Chosen);
            return
            [
                label,
                Study.Sharpe(strategy.Performance),
                Study.Sharpe(result.Replay(Costs.BasisPoints(5), delay: 0).Strategies[0].Performance),
                Study.Sharpe(result.Replay(Costs.None, delay: 1).Strategies[0].Performance),
                $"{strategy.Performance.Volatility:0%}",
                $"{strategy.Performance.MaxDrawdown:0%}",
                $"{strategy.MeanTurnover:0.0}",
                days.Count > 0 ? $"{changes}" : "",
            ];
        }

        BacktestResult Choose(BacktestOptions options, SettingsChoice choice) =>
            Backtest.Run(study.Returns, options with { Choice = choice });

        var sizes = new SettingsChoice { Factors = [3, 6, 12], MaxStocks = [10, 15, 20] };
        Study.Heading("Settings chosen anew for each window");
        Study.Table(
            ["traded", "Sharpe ratio", "at 5 bp", "a day late", "volatility", "drawdown", "turnover a day", "changes"],
            [
                Row("the mean of the 28 pairs", ensemble),
                Row("the best so far of the 28", Choose(Ensemble, new())),
                Row("the same, with a half-life of 63 days", Choose(Ensemble, new() { HalfLife = 63 })),
                Row("220/15", Backtest.Run(study.Returns, OnePair)),
                Row("the best so far of 9 sizes at 220/15", Choose(OnePair, sizes)),
            ]
        );
    }

    private static void Frictions(Study study, BacktestResult ensemble)
    {
        BacktestResult[] paper = [Backtest.Run(study.Returns, OnePair), ensemble];
        BacktestOptions[] both = [OnePair, Ensemble];
        var complete = study.Prices.Select(study.Returns.Tickers);
        static string[] Row(string label, IEnumerable<BacktestResult> results) =>
            [label, .. results.Select(result => Study.Sharpe(result.Strategies[0].Performance))];

        Study.Heading("Costs, delay and survivorship");
        Study.Table(
            ["options", "220/15", "`--ensemble`"],
            [
                Row("`--paper`", paper),
                Row("`--paper --cost-bps 5`", paper.Select(result => result.Replay(Costs.BasisPoints(5), delay: 0))),
                Row("`--paper --cost-bps 10`", paper.Select(result => result.Replay(Costs.BasisPoints(10), delay: 0))),
                Row("`--paper --delay 1`", paper.Select(result => result.Replay(Costs.None, delay: 1))),
                Row("none, on the complete stocks", both.Select(options => Backtest.Run(complete, options))),
                Row("none: each stock from its listing", both.Select(options => Backtest.Run(study.Prices, options))),
            ]
        );
    }

    private static void Volatility(BacktestResult result)
    {
        var market = ByQuarter(result.Benchmark!);
        var strategy = ByQuarter(result.Strategies[0].Curve);
        var volatility = market
            .Where(quarter => quarter.Count() > 40)
            .ToDictionary(quarter => quarter.Key, quarter => quarter.StandardDeviation() * Math.Sqrt(252));

        IEnumerable<string[]> Rows(string label, int lag)
        {
            var calmestFirst = volatility.Keys.OrderBy(quarter => volatility[quarter]).ToList();
            var thirds = calmestFirst
                .Chunk((calmestFirst.Count + 2) / 3)
                .Select(third => third.SelectMany(quarter => strategy[quarter + lag]).ToArray())
                .Select(returns => new Performance(returns, result.Options.Rate))
                .ToList();
            yield return [$"{label}: expected return", .. thirds.Select(third => $"{third.ExpectedReturn:0%}")];
            yield return [$"{label}: Sharpe ratio", .. thirds.Select(Study.Sharpe)];
        }

        var bounds = volatility
            .Values.Order()
            .Chunk((volatility.Count + 2) / 3)
            .Select(third => $"to {third[^1]:0.0%}");
        Study.Heading("Returns by the market's volatility");
        Study.Table(
            [$"{Study.Benchmark}'s volatility", .. bounds],
            [.. Rows("in the same quarter", lag: 0), .. Rows("in the quarter before", lag: 1)]
        );
    }

    /// <summary>The daily returns, by the number of their calendar quarter.</summary>
    private static ILookup<int, double> ByQuarter(WealthCurve curve) =>
        Enumerable
            .Range(1, curve.Dates.Count - 1)
            .Where(t => curve.Wealth[t - 1] > 0)
            .ToLookup(
                t => (4 * curve.Dates[t].Year) + ((curve.Dates[t].Month - 1) / 3),
                t => (curve.Wealth[t] / curve.Wealth[t - 1]) - 1
            );
}

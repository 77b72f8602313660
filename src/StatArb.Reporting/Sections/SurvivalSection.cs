using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>The same target weights, traded with costs and with a delay.</summary>
internal static class SurvivalSection
{
    private const string Heading = "Does it survive?";

    private static readonly Scenario[] Scenarios = [new(0, 0), new(5, 0), new(10, 0), new(0, 1), new(5, 1)];

    public static void Write(Page page, BacktestResult result) => page.SectionOfColumns(Heading, () =>
        {
            var columns = Replay(result, page.Cancellation);
            Table(page, result.Options, columns);
            Bars(page, result.Options, columns);
        });

    /// <summary>A sweep keeps no weights, so each strategy's median cell is backtested again.</summary>
    public static void Write(Page page, SweepResult result) => page.Section(Heading, () =>
        {
            SweepCell[] cells = [.. result.Summaries.Select((_, s) => MedianCell(result, s))];
            var columns = new List<Column>();
            for (var s = 0; s < cells.Length; s++)
            {
                var alone = cells[s].Options with { Strategies = [cells[s].Options.Strategies[s]] };
                columns.AddRange(
                    Replay(Backtest.Run(result.Returns, alone, null, page.Cancellation), page.Cancellation)
                );
            }

            var named = cells.Select((cell, s) => $"{result.Summaries[s].Strategy}: {cell}");
            page.Note($"Each strategy is shown in its median cell, by Sharpe ratio. {string.Join("; ", named)}.");
            page.Columns(() =>
            {
                Table(page, cells[0].Options, columns);
                Bars(page, cells[0].Options, columns);
            });
        });

    /// <summary>Of an even number, the worse of the middle two. Ruin ranks last, and cash counts as 0.</summary>
    private static SweepCell MedianCell(SweepResult result, int strategy)
    {
        Performance Of(SweepCell cell) => cell.Curves[strategy].Performance;

        var worstFirst = result.Cells.OrderByDescending(cell => Of(cell).IsRuined).ThenBy(cell => Of(cell).Sharpe ?? 0);
        return worstFirst.ElementAt((result.Cells.Count - 1) / 2);
    }

    private static Column[] Replay(BacktestResult result, CancellationToken cancellation)
    {
        Performance[] Trade(Scenario scenario)
        {
            var delay = (int)Math.Min(int.MaxValue, (long)result.Options.Delay + scenario.ExtraDelay);
            var isAsRun = scenario is (0, 0) && result.Options.Costs == Costs.None;
            return isAsRun
                ? [.. result.Strategies.Select(strategy => strategy.Performance)]
                : result.ReplayPerformance(Costs.BasisPoints(scenario.BasisPoints), delay, cancellation);
        }

        var byScenario = Array.ConvertAll(Scenarios, Trade);
        Column Of(StrategyResult strategy, int s) =>
            new(strategy.Name, ResultText.BreakEven(strategy), Array.ConvertAll(byScenario, results => results[s]));
        return [.. result.Strategies.Select(Of)];
    }

    private static void Table(Page page, BacktestOptions options, IReadOnlyList<Column> columns)
    {
        var rows = new List<string[]>();
        rows.Add(["Sharpe ratio", .. columns.Select(column => column.Name)]);
        for (var i = 0; i < Scenarios.Length; i++)
        {
            rows.Add([
                Scenarios[i].Label(options),
                .. columns.Select(column => $"{RankedSharpe.Of(column.Results[i])}"),
            ]);
        }

        rows.Add(["Break-even cost", .. columns.Select(column => column.BreakEven)]);

        var delay = options.Delay == 0 ? "" : $", with its delay of {Curves.Periods(options.Delay, options)}";
        page.Card(
            "Costs and delay",
            "The same target weights, charged a flat cost on every purchase and sale in place of the backtest's own "
                + $"costs{delay}.{Adapting(options)} At the break-even cost the backtest's own trades end "
                + "level with cash; "
                + "it must pay for market impact and borrow fees too.",
            () => page.Table(rows, [.. columns.Select((_, s) => Palette.Of(s))])
        );
    }

    private static string Adapting(BacktestOptions options)
    {
        var optimizer = options.TradesTargets ? "" : " The optimizer trades less where costs are higher.";
        return optimizer + (options.TradedValue is null ? "" : " Market impact is charged on top in every row.");
    }

    private static void Bars(Page page, BacktestOptions options, IReadOnlyList<Column> columns)
    {
        var axis = page.Axis(Scenarios.Select(scenario => scenario.Label(options)));
        Series Of(Column column, int s)
        {
            var ratios = Array.ConvertAll(column.Results, one => one.Sharpe ?? double.NaN);
            var errors = Array.ConvertAll(column.Results, one => one.SharpeStandardError ?? double.NaN);
            return new(column.Name, Palette.Of(s), axis, ratios) { Error = errors };
        }

        page.Card(
            "Sharpe ratio after frictions",
            "Whiskers are one standard error, and ruin has no bar. Without a delay, "
                + "each trade is made at the very close that gave its signal, which no desk can quite do.",
            () => page.Chart(new(ChartKind.Bars, Chart.Ratio, [.. columns.Select(Of)]))
        );
    }

    /// <summary>A flat cost, and the closes added to the backtest's own delay.</summary>
    private sealed record Scenario(int BasisPoints, int ExtraDelay)
    {
        public string Label(BacktestOptions options)
        {
            var late = options.Delay == 0 ? "late" : "later";
            return ExtraDelay == 0 ? $"{BasisPoints} bp" : $"{BasisPoints} bp, a {Curves.Period(options)} {late}";
        }
    }

    /// <summary>One strategy, with its performance in each scenario.</summary>
    private sealed record Column(string Name, string BreakEven, Performance[] Results);
}

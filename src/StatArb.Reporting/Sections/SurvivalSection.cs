using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>The same target weights, traded with costs and with a delay.</summary>
internal static class SurvivalSection
{
    public static void Write(Page page, BacktestResult result) => page.SectionOfColumns("Does it survive?", () =>
        {
            var scenarios = Scenarios(result, page.Cancellation);
            Table(page, result, scenarios);
            Bars(page, result, scenarios);
        });

    private static Scenario[] Scenarios(BacktestResult result, CancellationToken cancellation)
    {
        var options = result.Options;
        Scenario Trade(string label, int basisPoints, int extraDelay)
        {
            var delay = (int)Math.Min(int.MaxValue, (long)options.Delay + extraDelay);
            var isAsRun = basisPoints == 0 && extraDelay == 0 && options.Costs == Costs.None;
            var replay = isAsRun ? result : result.Replay(Costs.BasisPoints(basisPoints), delay, cancellation);
            return new(label, [.. replay.Strategies.Select(strategy => strategy.Performance)]);
        }

        var late = $"a {Curves.Period(options)} {(options.Delay == 0 ? "late" : "later")}";
        return
        [
            Trade("0 bp", basisPoints: 0, extraDelay: 0),
            Trade("5 bp", basisPoints: 5, extraDelay: 0),
            Trade("10 bp", basisPoints: 10, extraDelay: 0),
            Trade($"0 bp, {late}", basisPoints: 0, extraDelay: 1),
            Trade($"5 bp, {late}", basisPoints: 5, extraDelay: 1),
        ];
    }

    private static void Table(Page page, BacktestResult result, Scenario[] scenarios)
    {
        var options = result.Options;
        var strategies = result.Strategies;
        var rows = new List<string[]>();
        rows.Add(["Sharpe ratio", .. strategies.Select(strategy => strategy.Name)]);
        foreach (var scenario in scenarios)
        {
            rows.Add([scenario.Label, .. scenario.Results.Select(Sharpe)]);
        }

        rows.Add(["Break-even cost", .. strategies.Select(ResultText.BreakEven)]);

        var delay = options.Delay == 0 ? "" : $", with its delay of {Curves.Periods(options.Delay, options)}";
        page.Card(
            "Costs and delay",
            "The same target weights, charged a flat cost on every purchase and sale in place of the backtest's own "
                + $"costs{delay}. At the break-even cost only the interest on cash is left. "
                + "Market impact and borrow fees would come on top.",
            () => page.Table(rows, [.. strategies.Select((_, s) => Palette.Of(s))])
        );
    }

    private static void Bars(Page page, BacktestResult result, Scenario[] scenarios)
    {
        var axis = page.Axis(scenarios.Select(scenario => scenario.Label));
        Series Of(StrategyResult strategy, int s)
        {
            var results = Array.ConvertAll(scenarios, scenario => scenario.Results[s]);
            var ratios = Array.ConvertAll(results, one => Measure.Sharpe.Of(one) ?? double.NaN);
            var errors = Array.ConvertAll(results, one => one.SharpeStandardError ?? double.NaN);
            return new(strategy.Name, Palette.Of(s), axis, ratios) { Error = errors };
        }

        page.Card(
            "Sharpe ratio after frictions",
            "Whiskers are one standard error, and ruin has no bar. Without a delay, "
                + "each trade is made at the very close that gave its signal, which no desk can quite do.",
            () => page.Chart(new(ChartKind.Bars, Chart.Ratio, [.. result.Strategies.Select(Of)]))
        );
    }

    private static string Sharpe(Performance result) => result.IsRuined ? "ruined" : TextTable.Number(result.Sharpe);

    /// <summary>One cost and delay, and each strategy's performance under them.</summary>
    private sealed record Scenario(string Label, Performance[] Results);
}

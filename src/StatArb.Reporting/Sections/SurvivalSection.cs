using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>The same target weights, traded with costs and with a delay.</summary>
internal static class SurvivalSection
{
    public static void Write(Page page, BacktestResult result) => page.Section("Does it survive?", () => page.Columns(
                () =>
                {
                    var (options, strategies) = (result.Options, result.Strategies);
                    var late = $"a {Curves.Period(options)} {(options.Delay == 0 ? "late" : "later")}";
                    (string Label, Performance[] Results) Trade(string label, int basisPoints, int later)
                    {
                        var delay = (int)Math.Min(int.MaxValue, (long)options.Delay + later);
                        var replay =
                            (basisPoints, later) == (0, 0) && options.Costs == Costs.None
                                ? result
                                : result.Replay(Costs.BasisPoints(basisPoints), delay, page.Cancellation);
                        return (label, [.. replay.Strategies.Select(strategy => strategy.Performance)]);
                    }

                    (string Label, Performance[] Results)[] cases =
                    [
                        Trade("0 bp", 0, 0),
                        Trade("5 bp", 5, 0),
                        Trade("10 bp", 10, 0),
                        Trade($"0 bp, {late}", 0, 1),
                        Trade($"5 bp, {late}", 5, 1),
                    ];
                    string[][] rows =
                    [
                        ["Sharpe ratio", .. strategies.Select(strategy => strategy.Name)],
                        .. cases.Select(one => (string[])[one.Label, .. one.Results.Select(Sharpe)]),
                        ["Break-even cost", .. strategies.Select(ResultText.BreakEven)],
                    ];
                    page.Card(
                        "Costs and delay",
                        "The same target weights, charged a flat cost on every purchase and sale in place of the backtest's own costs"
                            + (
                                options.Delay == 0
                                    ? ""
                                    : $", with its delay of {Curves.Periods(options.Delay, options)}"
                            )
                            + ". At the break-even cost only the interest on cash is left. Market impact and borrow fees would come on top.",
                        () => page.Table(rows, [.. strategies.Select((_, s) => Palette.Of(s))])
                    );

                    var axis = page.Axis(cases.Select(one => one.Label));
                    var bars = Curves
                        .ByStrategy(result, axis, s =>
                            cases.Select(one => Measure.Sharpe.Of(one.Results[s]) ?? double.NaN)
                        )
                        .Select(
                            (series, s) =>
                                series with
                                {
                                    Error = [.. cases.Select(one => one.Results[s].SharpeStandardError ?? double.NaN)],
                                }
                        );
                    page.Card(
                        "Sharpe ratio after frictions",
                        "Whiskers are one standard error, and ruin has no bar. "
                            + "Without a delay, each trade is made at the very close that gave its signal, which no desk can quite do.",
                        () => page.Chart(new(ChartKind.Bars, Chart.Ratio, [.. bars]))
                    );
                }
            ));

    private static string Sharpe(Performance result) => result.IsRuined ? "ruined" : TextTable.Number(result.Sharpe);
}

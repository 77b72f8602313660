using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>A backtest's first screen.</summary>
internal static class OverviewSection
{
    public static void Write(Page page, BacktestResult result)
    {
        var (options, curves) = (result.Options, Curves.Of(result));
        var pair = result.Windows[0].Pair;
        var key =
            $"A window of {pair} is fitted on {Curves.Periods(pair.Train, options)} and trades the next {pair.Test}."
            + (options.Ensemble is null ? "" : " The ensemble trades the mean of its members' weights.")
            + $" A lower gamma takes less risk. Cash earns {TextTable.Number(options.Rate, "0.##%")} a year.";
        page.Lead(ResultText.Heading(result), key, result.Warnings);
        page.Columns(() =>
        {
            page.Card(
                "Statistics",
                "Profit and drawdown are for the whole span; return, volatility and Sharpe ratio are annual. "
                    + "A Sharpe ratio within two standard errors of 0 may be luck.",
                () => page.Table(ResultText.Statistics(result), [.. curves.Select(one => one.Color)])
            );

            var dates = Thinning.Evenly(result.Dates, Curves.MostPoints(result));
            Series[] lines =
            [
                .. curves.SelectMany(one => Curves.Wealth(page, one.Curve, dates, one.Curve.Name, one.Color)),
            ];
            page.Card(
                "Wealth",
                "What 1 grew to, on a log scale. A higher curve may only have taken more risk."
                    + (curves.Any(one => one.Curve.RuinDate is not null) ? Curves.CrossKey : ""),
                () => page.Chart(new(ChartKind.Wealth, Chart.Multiple, lines))
            );
        });
    }
}

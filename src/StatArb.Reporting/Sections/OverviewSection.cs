using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Output;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>A backtest's first screen.</summary>
internal static class OverviewSection
{
    public static void Write(Page page, BacktestResult result)
    {
        Lead(page, result);
        Cards(page, result);
    }

    public static void Lead(Page page, BacktestResult result) =>
        page.Lead(ResultText.Heading(result), Key(result), result.Warnings);

    public static void Cards(Page page, BacktestResult result) =>
        page.Columns(() =>
        {
            Statistics(page, result);
            Wealth(page, result);
        });

    private static string Key(BacktestResult result)
    {
        var options = result.Options;
        var pair = result.Windows[0].Pair;
        var training = Curves.Periods(pair.Train, options);
        var members = options switch
        {
            { Choice: not null } =>
                " Each strategy trades the settings in which its Sharpe ratio has been best so far.",
            { Ensemble: not null } => " The ensemble trades the mean of its members' weights.",
            _ => "",
        };
        return $"A window of {pair} is fitted on {training} and trades the next {pair.Test}."
            + members
            + $" A lower gamma takes less risk. Cash earns {TextTable.Number(options.Rate, "0.##%")} a year.";
    }

    private static void Statistics(Page page, BacktestResult result)
    {
        string[] colors = [.. Curves.Of(result).Select(one => one.Color)];
        page.Card(
            "Statistics",
            "Profit and drawdown are for the whole span; return, volatility and Sharpe ratio are annual. "
                + "The expected return is a past mean, and no forecast. "
                + "A Sharpe ratio within two standard errors of 0 may be luck.",
            () =>
            {
                page.Table(ResultText.Statistics(result), colors);
                foreach (var remark in ResultText.Remarks(result))
                {
                    page.Note(remark);
                }
            }
        );
    }

    private static void Wealth(Page page, BacktestResult result)
    {
        var curves = Curves.Of(result);
        var dates = Thinning.Evenly(result.Dates, Curves.MostPoints(result));
        var lines = curves.SelectMany(one => Curves.Wealth(page, one.Curve, dates, one.Curve.Name, one.Color));
        var anyRuined = curves.Any(one => one.Curve.RuinDate is not null);
        page.Card(
            "Wealth",
            "What 1 grew to, on a log scale. A higher curve may only have taken more risk."
                + (anyRuined ? Curves.CrossKey : ""),
            () => page.Chart(new(ChartKind.Wealth, Chart.Multiple, [.. lines]))
        );
    }
}

using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Reporting.Pages;

namespace StatArb.Reporting.Sections;

/// <summary>What the training windows found. For an ensemble, these are its first member's.</summary>
internal static class ModelSection
{
    private const int MostFits = 48;
    private const int MostWindows = 2000;

    public static void Write(Page page, BacktestResult result) => page.Section("The model", () => Cards(page, result));

    private static void Cards(Page page, BacktestResult result)
    {
        var first = result.Windows[0].Cell;
        BacktestWindow[] windows = [.. result.Windows.Where(window => window.Cell == first)];
        var fits = Refit(result, windows, page.Cancellation);
        if (fits.Count == 0)
        {
            page.Note(WhyNoModel(windows));
            return;
        }

        if (result.Options.Cells.Count > 1)
        {
            page.Note($"These figures are for the ensemble's first member, {first}.");
        }

        SpreadsCard.Write(page, result, fits, first.Pair);
        page.Columns(() =>
        {
            FirstFactor(page, result, fits);
            Passing(page, windows);
        });
    }

    /// <summary>A result keeps no fits, so an even sample of the windows that had a model is fitted again.</summary>
    private static List<SpreadFit> Refit(
        BacktestResult result,
        BacktestWindow[] windows,
        CancellationToken cancellation
    )
    {
        BacktestWindow[] modelled = [.. windows.Where(window => window.Tickers.Count > 0)];
        var sample = Thinning.Evenly(modelled, MostFits);
        var fits = new SpreadFit[sample.Length];
        var workers = new Workers(result.Options.Threads, fits.Length, null, cancellation);
        workers.For(fits.Length, i => fits[i] = result.Refit(sample[i]));
        return [.. fits.Where(fit => fit.HasModel)];
    }

    private static string WhyNoModel(BacktestWindow[] windows)
    {
        var failed = windows.LastOrDefault(window => window.Failure is not null);
        return failed is null
            ? "No strategy asked for a fitted model, so there are no spreads or factors to show."
            : $"No window of {failed.Pair} had a model. The last ended on {failed.Date:O}. {failed.Failure}";
    }

    private static void FirstFactor(Page page, BacktestResult result, List<SpreadFit> fits)
    {
        var table = result.Returns.Between(fits[0].Date.AddDays(1), DateOnly.MaxValue);
        var points = Curves.MostPoints(result);
        var axis = page.Axis(Thinning.Evenly([fits[0].Date, .. table.Dates], points));
        Series Line(string label, string color, IEnumerable<double> returns) =>
            new(label, color, axis, Thinning.Evenly(Compound(returns), points));

        var heading = "First factor";
        var caution = "No benchmark was named to check it against.";
        List<Series> lines = [Line(heading, Palette.Model, FirstFactorReturns(table, fits))];
        if (result.Options.Benchmark is { } benchmark)
        {
            lines.Add(Line(benchmark, Palette.Benchmark, table.Dates.Select(date => table[date, benchmark] ?? 0)));
            heading += " against the benchmark";
            caution =
                "A steady lead over the benchmark is no skill: "
                + "suspect a table of survivors, or a tilt to small stocks.";
        }

        page.Card(
            heading,
            "The model's proxy for the market, by default the first eigenportfolio, on a log scale, "
                + $"held out of sample with the weights of {fits.Count} of the fits. {caution}",
            () => page.Chart(new(ChartKind.Wealth, Chart.Multiple, lines))
        );
    }

    /// <summary>
    /// Holds each fit's first factor from the close after it until the next fit's, so that it never looks ahead.
    /// </summary>
    private static List<double> FirstFactorReturns(ReturnTable table, List<SpreadFit> fits)
    {
        var returns = new List<double>();
        for (var i = 0; i < fits.Count; i++)
        {
            var last = i + 1 < fits.Count ? fits[i + 1].Date : DateOnly.MaxValue;
            var held = table.Between(fits[i].Date.AddDays(1), last);
            returns.AddRange(fits[i].Factors.Returns(held).Column(0));
        }

        return returns;
    }

    /// <summary>What 1 grows to. After a total loss it is NaN, which is left undrawn.</summary>
    private static List<double> Compound(IEnumerable<double> returns)
    {
        List<double> wealth = [1];
        foreach (var change in returns)
        {
            wealth.Add(change > -1 ? wealth[^1] * (1 + change) : double.NaN);
        }

        return wealth;
    }

    private static void Passing(Page page, BacktestWindow[] all)
    {
        var windows = Thinning.Evenly(all, MostWindows);
        var axis = page.Axis(windows.Select(window => window.Date));
        Series[] series =
        [
            new("Passed", Palette.Model, axis, [.. windows.Select(window => (double)window.PassedCount)]),
            new("Chosen", Palette.Benchmark, axis, [.. windows.Select(window => (double)window.Tickers.Count)]),
        ];
        page.Card(
            "Stocks passing in each window",
            "The stocks whose spreads passed the stationarity test, and those chosen from them. "
                + "The default test also passes about 6% of random walks, so this is no proof of co-integration.",
            () => page.Chart(new(ChartKind.Lines, Chart.Count, series))
        );
    }
}

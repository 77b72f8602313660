using MathNet.Numerics.Statistics;
using StatArb.Core.Data;
using StatArb.Core.Estimation;

namespace StatArb.Replication;

/// <summary>The paper's figures and table of estimates.</summary>
internal static class Estimates
{
    private const double DaysPerYear = 252;
    private const int FewestReturns = 100;

    public static void Survivorship(Study study)
    {
        var bias = Core.Estimation.Survivorship.FitWithLookAhead(study.Prices, Study.Benchmark);
        var adjusted = bias.EigenportfolioReturns.Select(value => value - (bias.Alpha / DaysPerYear));
        Line[] lines =
        [
            new("first eigenportfolio", Figure.Colors[0], bias.Dates, Compound(bias.EigenportfolioReturns)),
            new("less its α", Figure.Colors[1], bias.Dates, Compound(adjusted)),
            new(Study.Benchmark, Figure.Gray, bias.Dates, Compound(bias.BenchmarkReturns)),
        ];
        study.Save("survivorship", new("Survivorship bias: the growth of 1", isLogarithmic: true, lines));

        Study.Heading("Survivorship bias (Figure 3.1)");
        Console.WriteLine(bias);
        Console.WriteLine(string.Join("; ", lines.Select(line => $"{line.Name} grows to {line.Values[^1]:0.0}")));
    }

    public static void Spreads(Study study)
    {
        Study.Heading("Co-integrated processes (Figure 3.2)");
        var fit = Fit(study.Returns);
        Console.WriteLine(fit);
        if (!fit.HasModel)
        {
            return;
        }

        var days = DaysPerYear / fit.Model.Delta;
        Console.WriteLine($"252/δ runs from {days.Minimum():0} to {days.Maximum():0} days.");
        var lines = fit
            .TrainingSpreads.EnumerateColumns()
            .Select((z, i) => new Line(null, Figure.Colors[i % Figure.Colors.Count], study.Returns.Dates, [.. z]));
        var title = $"The {fit.Tickers.Count} fastest spreads Z of one fit to the whole file, in cumulative return";
        study.Save("spreads", new(title, isLogarithmic: false, [.. lines]));
    }

    public static void Tickers(Study study)
    {
        Study.Heading("Selected tickers (Table 3.1)");
        foreach (var window in PrintedRow.Read("paper_tickers.csv").GroupBy(row => row["first"]))
        {
            // The first return starts at the close of the first date. The file may end before the window does.
            var first = PrintedRow.Date(window.Key);
            var later = study.Returns.Between(first.AddDays(1), DateOnly.MaxValue);
            var toPrintedEnd = later.Between(first, PrintedRow.Date(window.First()["last"]));
            if (toPrintedEnd.Dates.Count < FewestReturns)
            {
                Console.WriteLine($"The file lacks the window from {first:O}.\n");
                continue;
            }

            var count = Math.Min(Study.Options.Train, later.Dates.Count);
            var fit = Fit(later.Between(first, later.Dates[count - 1]));
            var paper = window.ToDictionary(row => row["ticker"], row => row.Number("days"));
            Console.WriteLine($"{first:O} to {fit.Date:O}: {count} returns, {fit.PassedCount} pass.\n");
            CompareTickers(paper, fit);

            var shared = Fit(toPrintedEnd).Tickers.Count(paper.ContainsKey);
            Console.WriteLine($"On the {toPrintedEnd.Dates.Count} returns to its last date, we share {shared}.\n");
        }
    }

    private static void CompareTickers(Dictionary<string, double> paper, SpreadFit fit)
    {
        var ours = fit
            .Stocks.Where(stock => stock.Process is not null)
            .ToDictionary(stock => stock.Ticker, stock => DaysPerYear / stock.Process!.Delta);
        string Ours(string ticker) => ours.TryGetValue(ticker, out var days) ? $"{days:0.0}" : "none";
        string Both(IEnumerable<string> tickers) =>
            string.Join(", ", tickers.Select(ticker => $"{ticker} {paper[ticker]:0.0}/{Ours(ticker)}"));

        var shared = paper.Keys.Intersect(fit.Tickers).ToList();
        var onlyOurs = fit.Tickers.Except(shared).Select(ticker => $"{ticker} {Ours(ticker)}");
        Study.Table(
            ["chosen by both", "by the paper alone", "by us alone"],
            [
                [$"{shared.Count}: {Both(shared)}", Both(paper.Keys.Except(shared)), string.Join(", ", onlyOurs)],
            ]
        );
        var ratios = paper.Keys.Where(ours.ContainsKey).Select(ticker => ours[ticker] / paper[ticker]);
        Console.WriteLine($"For the paper's stocks, the median of our 252/δ over its own is {ratios.Median():0.00}.\n");
    }

    private static SpreadFit Fit(ReturnTable returns) =>
        Study.Options.Estimator.Fit(returns, new() { Benchmark = Study.Benchmark });

    private static List<double> Compound(IEnumerable<double> returns)
    {
        var growth = new List<double>();
        var wealth = 1.0;
        foreach (var value in returns)
        {
            wealth *= 1 + value;
            growth.Add(wealth);
        }

        return growth;
    }
}

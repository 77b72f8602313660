using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Each cell holds one stock, chosen by its γ, for four returns whose Sharpe ratio is known.</summary>
public class SweepSummaryTests
{
    // Returns of m + 0.01 and m - 0.01 in turn have a ratio of 100 m times this, with one period a year.
    private static readonly double Unit = Math.Sqrt(0.75);

    private static readonly double[] Best = [0.04, 0.02, 0.04, 0.02];
    private static readonly double[] Good = [0.03, 0.01, 0.03, 0.01];
    private static readonly double[] Flat = [0.01, -0.01, 0.01, -0.01];
    private static readonly double[] Ruinous = [9, -1, 0, 0];
    private static readonly double[] Riskless = [0, 0, 0, 0];

    [Test]
    public void The_median_is_the_middle_cell_or_the_mean_of_the_middle_two()
    {
        var odd = Run(Good, Flat, Best, Riskless).Summaries[0];

        Assert.That(
            new[] { odd.WorstSharpe, odd.MedianSharpe, odd.BestSharpe },
            Is.EqualTo(new[] { 0, 2 * Unit, 3 * Unit }).Within(1e-12)
        );
        Assert.That(Run(Flat, Best, Good, Best).Summaries[0].MedianSharpe, Is.EqualTo(2.5 * Unit).Within(1e-12));
    }

    [Test]
    public void A_ruined_cell_ranks_last_and_counts_as_a_trial()
    {
        var sweep = Run(Ruinous, Flat, Best, Good, Ruinous);
        var summary = sweep.Summaries[0];

        Assert.That(summary is { RuinedCount: 2, WorstSharpe: null });
        Assert.That(summary.MedianSharpe, Is.Zero.Within(1e-12));
        Assert.That(summary.Best, Is.SameAs(sweep.Cells[2]));
        Assert.That(summary.SharpeDeviation, Is.EqualTo(Math.Sqrt(7.0 / 3) * Unit).Within(1e-12));

        // By scipy.stats, as in PerformanceTests, for five trials with that deviation.
        Assert.That(summary.DeflatedSharpe, Is.EqualTo(0.9614213649).Within(1e-9));
    }

    [Test]
    public void Where_half_the_cells_are_ruined_so_is_the_median()
    {
        Assert.That(Run(Best, Ruinous).Summaries[0] is { MedianSharpe: null, BestSharpe: > 0 });
        Assert.That(Run(Ruinous, Ruinous).Summaries[0] is { Best: null, BestSharpe: null, DeflatedSharpe: null });
    }

    [Test]
    public void A_cell_that_was_ruined_in_an_earlier_period_still_ranks_last()
    {
        var sweep = Run(Ruinous, Flat, Best);
        using var folder = new TempFolder();
        sweep.Export(folder.Path);

        var late = SharpeRanking.Of(sweep.Cells.Select(cell => cell.Curves[0]), sweep.Periods[1]);
        Assert.That(late.Median.Value, Is.Zero.Within(1e-12));
        Assert.That(late.Worst.ToString(), Is.EqualTo("ruined"));

        var lines = File.ReadAllLines(Path.Combine(folder.Path, "sweep.csv")).Select(line => line.Split(',')).ToList();
        string[] Column(string name) => [.. lines[1..5].Select(cells => cells[Array.IndexOf(lines[0], name)])];
        Assert.That(Column("ruined"), Is.EqualTo(new[] { "true", "true", "true", "false" }));
        Assert.That(Column("sharpe")[..3], Is.All.Empty);
    }

    [Test]
    public void The_printed_tables_rank_ruin_last()
    {
        string[] Cells(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var lines = Run(Ruinous, Flat, Best).ToString().Split(Environment.NewLine);
        string[][] rows = [.. lines.Select(Cells).Where(cells => cells is ["custom", not "was", ..])];

        // Without the ruined cell the medians would be 1.30, and in the second period 1.06.
        Assert.That(rows[0][1..4], Is.EqualTo(new[] { "ruined", "0.00", "2.60" }));
        Assert.That(rows[1][1..], Is.EqualTo(new[] { "0.00", "0.00" }));
    }

    private static SweepResult Run(params double[][] stocks)
    {
        var returns = new double?[5, stocks.Length];
        for (var j = 0; j < stocks.Length; j++)
        {
            for (var t = 0; t < 5; t++)
            {
                returns[t, j] = t == 0 ? 0.01 : stocks[j][t - 1];
            }
        }

        string[] tickers = [.. stocks.Select((_, j) => $"S{j}")];
        var strategy = new Custom(window =>
            TradingRule.Fixed(new Dictionary<string, double> { [tickers[-1 - (int)window.Gamma]] = 1 })
        );
        var options = new BacktestOptions
        {
            Rate = 0,
            PeriodsPerYear = 1,
            Strategies = [strategy],
        };
        var grid = new SweepGrid
        {
            Train = [1],
            Test = [4],
            Gamma = [.. stocks.Select((_, j) => -1.0 - j)],
            Splits = [Fixture.Day(3)],
        };
        return Sweep.Run(new ReturnTable(Enumerable.Range(0, 5).Select(Fixture.Day), tickers, returns), options, grid);
    }
}

using System.Globalization;
using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Whole backtests against the NumPy reference's results, and against the paper's tables.</summary>
public class ReferenceTests
{
    private static readonly BacktestOptions Spy = new() { Benchmark = "SPY" };

    private static ReturnTable Panel =>
        field ??= Survivorship.AdjustWithLookAhead(PriceFile.Read(Paths.Shared("data/sp500.csv.gz")).Returns(), "SPY");

    [Test]
    public void A_small_market_gives_the_references_stocks_and_wealth([Range(0, 3)] int index)
    {
        var peer = Fixture.Peers["backtests"]![index]!;
        double Setting(string name, double otherwise = 0) => (double?)peer["settings"]![name] ?? otherwise;
        var returns = Fixture.Market.Returns();

        var result = Backtest.Run(
            peer["settings"]!["survivorship"] is null ? returns : Survivorship.AdjustWithLookAhead(returns, "INDEX"),
            new()
            {
                Benchmark = (string?)peer["settings"]!["benchmark"],
                Train = (int)Setting("train"),
                Test = (int)Setting("test"),
                Gamma = Setting("gamma", -70),
                Rate = Setting("rate", 0.01),
                Delay = (int)Setting("delay"),
                Costs = Costs.BasisPoints(Setting("cost_bps")),
                Estimator = new SpreadModelEstimator
                {
                    Factors = new Eigenportfolios((int)Setting("factors")),
                    MaxStocks = (int)Setting("max_stocks"),
                    HedgeRisk = Setting("hedge_risk", 1),
                },
            }
        );

        Assert.That(
            result.Windows.Select(window => string.Join(' ', window.Tickers)),
            Is.EqualTo(peer["tickers"]!.AsArray().Select(line => (string?)line))
        );
        Assert.That(
            result.Strategies.Select(strategy => strategy.Curve.Wealth[^1]),
            Is.EqualTo(peer["wealth"].Numbers()).Within(1e-7).Percent
        );
    }

    [Test]
    public void The_papers_backtest_gives_the_references_stocks_and_every_daily_return()
    {
        var windows = File.ReadLines(Paths.Shared("expected/paper_220_15/windows.jsonl"))
            .Select(line => JsonNode.Parse(line)!)
            .ToList();
        var expected = PriceFile.Read(Paths.Shared("expected/paper_220_15/wealth.csv")).Returns();

        var result = Backtest.Run(Panel, Spy with { Gamma = -100 });

        Assert.That(result.Windows, Has.Count.EqualTo(339));
        Assert.That(
            result.Windows.Select(window => string.Join(' ', window.Tickers)),
            Is.EqualTo(windows.Select(window => string.Join(' ', window["tickers"]!.AsArray())))
        );
        foreach (var strategy in result.Strategies)
        {
            Assert.That(
                strategy.Days.Max(day => Math.Abs(day.Return - expected[day.Date, strategy.Name]!.Value)),
                Is.LessThan(1e-6)
            );
            Assert.That(strategy.Days, Has.Count.EqualTo(expected.Dates.Count));
        }
    }

    [Test]
    [Category("Slow")]
    public void The_sweep_gives_the_references_medians_and_follows_the_papers_volatilities()
    {
        var paper = File.ReadLines(Paths.Shared("expected/paper_tables.csv"))
            .Select(line => line.Split(','))
            .Where(row => row[3] == "all")
            .ToDictionary(
                row => $"{row[0]}/{row[1]} {row[2]}",
                row => double.Parse(row[5], CultureInfo.InvariantCulture)
            );
        double[][] expected =
        [
            [0.239, 0.220, 0.92, 0.80],
            [0.420, 0.422, 0.99, 0.81],
            [0.193, 0.180, 0.90, 0.87],
            [0.351, 0.325, 0.89, 0.84],
        ];

        var sweep = Sweep.Run(Panel, Spy);

        foreach (var (s, summary) in sweep.Summaries.Index())
        {
            var figures = sweep.Cells.Select(cell => cell.Curves[s].Performance).ToList();
            var theirs = sweep.Cells.Select(cell =>
                paper[$"{cell.Options.Train}/{cell.Options.Test} {summary.Strategy}"]
            );
            double[] medians =
            [
                figures.Select(p => p.Volatility).Median(),
                figures.Select(p => p.ExpectedReturn).Median(),
            ];
            Assert.That(medians, Is.EqualTo(expected[s][..2]).Within(0.0005));
            Assert.That(
                new[] { summary.MedianSharpe, Correlation.Pearson(figures.Select(p => p.Volatility), theirs) },
                Is.EqualTo(expected[s][2..]).Within(0.005)
            );
        }
    }

    [Test]
    [Category("Slow")]
    public void The_ensemble_gives_the_references_Sharpe_ratios()
    {
        var result = Backtest.Run(
            Panel,
            Spy with
            {
                Ensemble = WindowPair.PaperGrid,
                Strategies = [Strategy.Paper[1]],
            }
        );
        BacktestResult[] variants =
        [
            result,
            result.Replay(Costs.BasisPoints(5), 0),
            result.Replay(Costs.BasisPoints(10), 0),
            result.Replay(Costs.None, 1),
        ];
        Assert.That(
            variants.Select(variant => variant.Strategies[0].Performance.Sharpe),
            Is.EqualTo(new[] { 1.38, 0.88, 0.37, 0.71 }).Within(0.02)
        );
    }

    [Test]
    public void A_panel_with_delistings_and_holiday_rows_has_a_model_in_every_window()
    {
        var prices = PriceFile.Read(Paths.Shared("data/sp500_delistings.csv.gz"));
        var result = Backtest.Run(prices);

        Assert.That(result.Windows.Select(window => window.Tickers.Count), Has.Exactly(200).Items.And.All.Positive);
        Assert.That(result.Strategies.Select(strategy => strategy.InvestedShare), Is.All.GreaterThan(0.99));

        // Without caps every account is ruined before the end, so a capped one has to show that the later days trade
        // too.
        var capped = Backtest.Run(prices, new() { MaxPosition = 1 });
        var investedDays = capped.Strategies.Select(strategy => strategy.Days.Count(day => day.Leverage > 0));
        Assert.That(investedDays, Is.All.GreaterThan(0.99 * capped.Dates.Count));
    }
}

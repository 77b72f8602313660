using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Backtesting;

public class CheckTests
{
    private static readonly ReturnTable Market = Fixture.Market.Returns();
    private static readonly BacktestOptions Small = Fixture.Small with
    {
        Benchmark = "INDEX",
        Costs = Costs.BasisPoints(2),
    };
    private static readonly CheckOptions Few = new() { Shuffles = 3 };
    private static readonly Custom Contrarian = new(_ =>
        new(["A"], (day, weights) => weights[0] = -Math.Sign(day.Returns[0]))
    );

    private static readonly Dictionary<string, BacktestOptions> Schedules = new()
    {
        ["single"] = Small,
        ["ensemble"] = Small with { Ensemble = [new(40, 7), new(45, 4)] },
        ["desk"] = Small with
        {
            Strategies = [Strategy.Desk],
            Rebalancer = Rebalancer.Optimizer,
            RiskWindow = new(30, 7),
        },
    };

    [TestCase("single")]
    [TestCase("ensemble")]
    [TestCase("desk")]
    public void The_first_phases_are_the_backtest_without_its_leading_rows(string schedule)
    {
        var options = Schedules[schedule];
        var phases = Check.Run(Market, options, Few).Strategies[0].Phases;

        // From four rows on, the ensemble's second member starts sooner in the whole table than in the shortened one.
        var shortened = Enumerable
            .Range(0, 4)
            .Select(rows => Backtest.Run(Market.Last(Market.Dates.Count - rows), options));
        var expected = shortened.Select(result => result.Strategies[0].Performance.Sharpe);
        Assert.That(phases.Take(4).Select(phase => phase.Sharpe), Is.EqualTo(expected).Within(1e-7));
        Assert.That(phases.DistinctBy(phase => phase.Sharpe).Count(), Is.EqualTo(7));
    }

    [Test]
    public void Phases_start_from_the_anchor_and_keep_half_the_span()
    {
        var anchored = Check.Run(Market, Small with { Anchor = Market.Dates[100] }, Few).Strategies[0];
        var twoLater = Backtest.Run(Market, Small with { Anchor = Market.Dates[102] }).Strategies[0];
        var once = Check.Run(Market.Last(60), Small with { Test = int.MaxValue }, Few).Strategies[0];

        Assert.That(anchored.Phases[2].Sharpe, Is.EqualTo(twoLater.Performance.Sharpe));
        Assert.That(once.Phases.Select(phase => phase.Periods), Is.EqualTo(Enumerable.Range(10, 11).Reverse()));
    }

    [Test]
    public void Costs_and_the_delay_are_those_of_whole_backtests()
    {
        var options = Small with { Delay = 1 };
        double? Sharpe(BacktestOptions changed) => Backtest.Run(Market, changed)["neutral-myopic"].Performance.Sharpe;

        var check = Check.Run(Market, options, Few)["neutral-myopic"];

        Assert.That(check.AtCosts.Select(trial => trial.BasisPoints), Is.EqualTo(new[] { 0, 5, 10 }));
        Assert.That(
            check.AtCosts[2].Performance.Sharpe,
            Is.EqualTo(Sharpe(options with { Costs = Costs.BasisPoints(10) }))
        );
        Assert.That(check.Delayed.Sharpe, Is.EqualTo(Sharpe(options with { Delay = 2 })));
    }

    [Test]
    public void The_seed_decides_the_result_and_the_threads_do_not()
    {
        string Text(int seed, int threads) =>
            Check.Run(Fixture.Ragged(1), Fixture.Small with { Threads = threads }, Few with { Seed = seed }).ToString();

        Assert.That(Text(seed: 5, threads: 2), Is.EqualTo(Text(seed: 5, threads: 1)));
        Assert.That(Text(6, 1).Replace("seed: 6", "seed: 5", StringComparison.Ordinal), Is.Not.EqualTo(Text(5, 1)));
    }

    [Test]
    public void Progress_rises_to_1_and_cancellation_stops_it()
    {
        var heard = new List<double>();
        Check.Run(Market, Small, Few, new Listener(heard.Add));
        Assert.That(
            heard,
            Is.Ordered.And.Contain(1).And.Count.EqualTo(6 + 3),
            "A step for each other phase and each shuffle."
        );

        using var source = new CancellationTokenSource();
        var cancelling = new Listener(_ => source.Cancel());
        Assert.That(
            () => Check.Run(Market, Small, Few, cancelling, source.Token),
            Throws.InstanceOf<OperationCanceledException>()
        );
    }

    [Test]
    public void The_pass_rate_is_over_the_eligible_stocks_and_falls_on_shuffled_days()
    {
        var check = Check.Run(Market, Small, Few);

        Assert.That(
            check.PassRate,
            Is.EqualTo(check.Backtest.Windows.Average(window => window.PassedCount) / 36).Within(1e-14)
        );
        Assert.That(check.ChancePassRate, Is.InRange(0.02, 0.12).And.LessThan(check.PassRate!.Value / 2));
    }

    [Test]
    public void The_shares_of_the_best_stocks_and_days_and_the_parts_of_the_span()
    {
        // On day t of 1 to 12, stock j of 1 to 7 returns (j - 2) t / 1000. The stocks add up to 14, the days to 78.
        var returns = Matrix<double>.Build.Dense(13, 7, (t, j) => (j - 1) * t / 1000.0);
        var table = new ReturnTable(
            Enumerable.Range(0, 13).Select(Fixture.Day),
            "ABCDEFG".Select(name => $"{name}"),
            returns
        );

        var check = Check.Run(table, Custom.Holding(1, 1, 1, 1, 1, 1, 1) with { PeriodsPerYear = 1 }, Few);

        Assert.That(check["custom"].BestStocks, Is.EqualTo(new[] { "G", "F", "E", "D", "C" }));
        Assert.That(check["custom"].BestStocksShare, Is.EqualTo(15.0 / 14).Within(1e-12));
        Assert.That(check["custom"].BestDaysShare, Is.EqualTo(75.0 / 78).Within(1e-12));
        Assert.That(check["custom"].PartSharpes, Is.EqualTo(new[] { 2, 5, 8, 11 }).Within(1e-9));
        Assert.That(check.Parts[1], Is.EqualTo(new SweepPeriod(Fixture.Day(4), Fixture.Day(6))));
        Assert.That(check is { PassRate: null, ChancePassRate: null, RealizedReversion: null });
    }

    [Test]
    public void A_drift_is_no_edge_as_the_shuffles_have_it_too()
    {
        var check = Check.Run(
            OneStock(t => 0.01 + (0.01 * Math.Sin(t * t))),
            Custom.Holding(1) with
            {
                Train = 100,
            },
            new() { Shuffles = 19 }
        );

        Assert.That(check["custom"] is { Interval.Low: > 0, Passes: false });
        Assert.That(
            check["custom"].Verdict,
            Does.Match(@"^custom cannot be told from luck: \d+ of 19 shuffles did as well\.$")
        );
    }

    [Test]
    public void A_pass_names_what_weakens_it_and_needs_19_shuffles()
    {
        // The sign changes every day, so betting against the last return wins, and a close later it loses.
        var table = OneStock(t => (t % 2 == 0 ? 0.0015 : -0.0015) + (0.001 * Math.Sin(t * t)));
        var options = Custom.Holding() with { Strategies = [Contrarian] };

        var check = Check.Run(table, options, new() { Shuffles = 19 })["custom"];

        Assert.That(check is { Passes: true, PlaceboP: 0.05 });
        Assert.That(check.Verdict, Does.StartWith("custom passes: it beat 19 of 19 shuffles"));
        Assert.That(
            check.Verdict,
            Does.Contain("But a cost of 5 bp leaves").And.Contain("one close later leaves a Sharpe ratio of -")
        );
        Assert.That(Check.Run(table, options, Few)["custom"].Verdict, Does.Contain("at least 19 shuffles"));
    }

    [Test]
    public void One_losing_phase_is_enough_to_fail()
    {
        // Each fit bets against its last return for two days. Days come in pairs, so that wins only between the pairs.
        var table = OneStock(t => ((t + 1) % 4 < 2 ? 0.01 : -0.01) + (0.001 * Math.Sin(t * t)));
        var strategy = new Custom(window =>
            TradingRule.Fixed(new Dictionary<string, double> { ["A"] = window.Returns[2, 0] > 0 ? -1 : 1.5 })
        );
        var options = Custom.Holding() with
        {
            Train = 3,
            Test = 2,
            Strategies = [strategy],
            Costs = Costs.BasisPoints(5),
        };

        var check = Check.Run(table, options, new() { Shuffles = 19 })["custom"];

        Assert.That(check is { Passes: false, PlaceboP: 0.05, Interval.Low: > 0 });
        Assert.That(check.Verdict, Does.EndWith("it did not beat cash at 1 of 2 phases."));
    }

    [Test]
    public void The_interval_is_of_annual_returns_above_cash_and_must_lie_above_0()
    {
        // Betting against the last return gains 0.01 a month, and the cost takes nearly all of it.
        var random = new Random(1);
        var table = OneStock(t => (t % 2 == 0 ? 0.01 : -0.01) + (0.01 * (random.NextDouble() - 0.5)));
        var options = Custom.Holding() with { Strategies = [Contrarian], PeriodsPerYear = 12, Rate = 0.012 };
        var breakEven = Backtest.Run(table, options)["custom"].BreakEvenBasisPoints!.Value;
        options = options with { Costs = Costs.BasisPoints(0.975 * breakEven) };

        var check = Check.Run(table, options, new() { Shuffles = 19 })["custom"];

        var sharpe = check.Performance.Sharpe!.Value;
        var margin = 1.96 * check.Performance.SharpeStandardError!.Value;
        Assert.That(check.Interval!.Value.Low, Is.EqualTo(sharpe - margin).Within(0.3 * margin));
        Assert.That(check.Interval!.Value.High, Is.EqualTo(sharpe + margin).Within(0.3 * margin));
        Assert.That(check.Phases.Select(phase => phase.Sharpe), Is.All.EqualTo(sharpe).Within(margin / 2).And.Positive);
        Assert.That(check is { Passes: false, PlaceboP: 0.05 });
        Assert.That(check.Verdict, Is.EqualTo("custom cannot be told from luck: its interval includes 0."));
    }

    [Test]
    public void A_ruined_shuffle_did_worse_even_than_a_loss()
    {
        // Holding 200 times its wealth after two gains in a row is ruin, and only shuffles have two in a row.
        var table = OneStock(t => (t % 2 == 0 ? 0.01 : -0.02) + (t * 1e-6));
        var strategy = new Custom(window =>
        {
            var weight = window.Returns[0, 0] > 0 && window.Returns[1, 0] > 0 ? 200 : 1;
            return TradingRule.Fixed(new Dictionary<string, double> { ["A"] = weight });
        });

        var check = Check.Run(table, Custom.Holding() with { Train = 2, Test = 1, Strategies = [strategy] }, Few)[
            "custom"
        ];

        Assert.That(check.Placebos.Select(placebo => placebo.IsRuined), Is.All.True);
        Assert.That(check.PlaceboP, Is.EqualTo(0.25));
        Assert.That(check.Verdict, Is.EqualTo("custom fails: it earned no more than cash."));
    }

    [Test]
    public void Ruin_and_cash_fail_and_have_no_ratios_in_the_file()
    {
        var options = Custom.Holding(3);
        options = options with
        {
            Strategies = [options.Strategies[0], new Custom(_ => TradingRule.Cash("Idle."), "idle")],
        };
        using var folder = new TempFolder();

        var check = Check.Run(OneStock(t => t == 150 ? -0.5 : 0.02 + (0.01 * Math.Sin(t))), options, Few);
        check.Export(folder.Path);

        Assert.That(check.Verdict[0], Is.EqualTo($"custom fails: it was ruined on {Fixture.Day(150):O}."));
        Assert.That(check.Verdict[1], Does.StartWith("idle fails: it took no risk"));
        foreach (var strategy in JsonNode.Parse(File.ReadAllText(folder["check.json"]))!["strategies"]!.AsArray())
        {
            Assert.That(
                new[]
                {
                    strategy!["sharpe"],
                    strategy["interval"],
                    strategy["phases"]![0],
                    strategy["parts"]![0]!["sharpe"],
                },
                Is.All.Null
            );
            Assert.That((double?)strategy["placeboP"], Is.EqualTo(1));
        }
    }

    private static ReturnTable OneStock(Func<int, double> change) =>
        new(
            Enumerable.Range(0, 200).Select(Fixture.Day),
            ["A"],
            Matrix<double>.Build.Dense(200, 1, (t, _) => change(t))
        );

    private sealed class Listener(Action<double> hear) : IProgress<double>
    {
        public void Report(double value) => hear(value);
    }
}

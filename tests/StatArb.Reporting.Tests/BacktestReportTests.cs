using System.Globalization;
using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;
using StatArb.Core.Estimation;

namespace StatArb.Reporting.Tests;

public sealed class BacktestReportTests
{
    private static readonly DateOnly Start = new(2020, 12, 29);

    [Test]
    public void The_charts_of_a_fixed_portfolio_match_the_arithmetic()
    {
        // Long 2 of A and short 1 of B earns +10%, −20% and then, in the new year, +25%.
        var table = Samples.Table(Start, ("A", [0, 0.1, -0.1, 0.1]), ("B", [0, 0.1, 0, -0.05]));
        var report = Written.Of(Samples.Run(table, Samples.Holding("pair", ("A", 2), ("B", -1))));

        var wealth = report.Charts("Wealth")[0].Single();
        Assert.That(wealth.X, Is.EqualTo(new[] { "2020-12-29", "2020-12-30", "2020-12-31", "2021-01-01" }));
        Assert.That(wealth.Y, Is.EqualTo(new[] { 1, 1.1, 0.88, 1.1 }).Within(1e-6));
        Assert.That(report.Charts("Drawdown")[0][0].Y, Is.EqualTo(new[] { 0, 0, -0.2, 0 }).Within(1e-6));
        Assert.That(report.Charts("Return by year")[0][0].Y, Is.EqualTo(new[] { -0.12, 0.25 }).Within(1e-6));
        Assert.That(report.Rows("Return by year", "2020*")[0], Is.EqualTo(new[] { "-12.0%" }));
        Assert.That(report.Charts("Leverage")[0][0].Y, Is.EqualTo(new[] { 3, 3, 3 }));
        Assert.That(report.Charts("Turnover")[0][0].Y, Is.EqualTo(new[] { 3, 0, 0.5 }).Within(1e-6));
        Assert.That(report.Charts("Largest contributors")[0][0].X, Is.EqualTo(new[] { "A", "B" }));
        Assert.That(
            report.Charts("Largest contributors")[0][0].Y,
            Is.EqualTo(new[] { 0.2 - 0.22 + 0.176, -0.1 + 0.044 }).Within(1e-6)
        );
        Assert.That(report.Rows("Statistics", "Max drawdown")[0], Is.EqualTo(new[] { "20.0%" }));
        Assert.That(
            report.Body,
            Does.Contain("No strategy asked for a fitted model").And.Contain("No window fitted any factors")
        );
    }

    [Test]
    public void Ruin_ends_the_curve_with_a_cross_and_is_a_warning_and_an_event()
    {
        var report = Written.Of(
            Samples.Run(Samples.Table(Start, ("A", [0, 0.1, -0.3, 0.1])), Samples.Holding("bold", ("A", 5)))
        );

        var lines = report.Charts("Wealth")[0];
        Assert.That(lines[0].Y, Is.EqualTo(new[] { 1, 1.5 }));
        Assert.That(
            (lines[1].Name, lines[1].X.Single(), lines[1].Y.Single()),
            Is.EqualTo(("bold, ruined on 2020-12-31", "2020-12-30", 1.5))
        );
        Assert.That(
            report.Body[..report.Body.IndexOf("<article>", StringComparison.Ordinal)],
            Does.Contain("bold was ruined on 2020-12-31")
        );
        Assert.That(report.Rows("Costs and delay", "5 bp")[0], Is.EqualTo(new[] { "ruined" }));
        Assert.That(report.Card("Events"), Does.Contain("2020-12-31 Ruin: a return of -150%"));
    }

    [Test]
    public void Survival_replaces_the_costs_and_adds_to_the_delay_as_fresh_backtests_do()
    {
        var options = Samples.Options with { Costs = Costs.BasisPoints(30), Delay = 1 };
        var report = Written.Of(Backtest.Run(Samples.Market, options));

        (string, int, int)[] rows =
        [
            ("0 bp", 0, 1),
            ("5 bp", 5, 1),
            ("10 bp", 10, 1),
            ("0 bp, a day later", 0, 2),
            ("5 bp, a day later", 5, 2),
        ];
        foreach (var (row, cost, delay) in rows)
        {
            var fresh = Backtest.Run(Samples.Market, options with { Costs = Costs.BasisPoints(cost), Delay = delay });
            var shown = report
                .Rows("Costs and delay", row)[0]
                .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));
            Assert.That(
                shown,
                Is.EqualTo(fresh.Strategies.Select(strategy => strategy.Performance.Sharpe!.Value)).Within(0.005),
                row
            );
        }
    }

    [Test]
    public void Returns_are_grouped_by_the_volatility_of_their_own_spell()
    {
        // In a spell of level k the market swings by k% a day and the stock gains k bp a day.
        int[] levels = [0, .. new[] { 3, 1, 5, 2, 4, 4, 2, 5, 1, 3 }.SelectMany(level => Enumerable.Repeat(level, 21))];
        var table = Samples.Table(
            Start,
            ("M", [.. levels.Select((k, t) => k * (t % 2 == 0 ? 0.01 : -0.01))]),
            ("A", [.. levels.Select(k => k * 1e-4)])
        );

        var bars = Written
            .Of(Samples.Run(table, Samples.Holding("hold", ("A", 1)), "M"))
            .Charts("Return against market volatility")[0]
            .Single();

        Assert.That(bars.Y, Is.EqualTo(new[] { 0.0252, 0.0504, 0.0756, 0.1008, 0.126 }).Within(1e-6));
        Assert.That(bars.X[0], Is.EqualTo("16.2–16.2%"), "1% × √(22/21 × 252)");

        // Ruin on the first day is −100% in a spell of 21 days, and nothing afterwards.
        var ruined = Written
            .Of(Samples.Run(table, Samples.Holding("short", ("A", -4000)), "M"))
            .Charts("Return against market volatility");
        Assert.That(
            ruined[0][0].Y,
            Is.EqualTo(new[] { double.NaN, double.NaN, -252 / 21.0, double.NaN, double.NaN }).Within(1e-6)
        );
    }

    [Test]
    public void A_spread_is_the_sum_of_its_residuals_in_and_out_of_sample()
    {
        var (table, result) = (Samples.Market, Backtest.Run(Samples.Market, Samples.Options));
        var report = Written.Of(result);
        var line = report.Charts("Selected spreads")[0].Single();
        var window = result.Windows.Single(one => $"{one.Date:O}" == line.X[99]);
        var fit = result.Refit(window);

        var span = table.Between(
            DateOnly.Parse(line.X[0], CultureInfo.InvariantCulture),
            DateOnly.Parse(line.X[^1], CultureInfo.InvariantCulture)
        );
        var residuals =
            span.Select(line.Name).ToMatrix().Column(0)
            - (fit.Factors.Returns(span) * fit.Model.Beta.Row(0))
            - (fit.Alpha[0] / 252);
        double[] z = [.. residuals.Select((_, t) => residuals.Take(t + 1).Sum())];

        Assert.That(z, Has.Length.EqualTo(140));
        Assert.That(
            line.Y,
            Is.EqualTo(z.Select(level => (level - z[..100].Mean()) / z[..100].StandardDeviation())).Within(1e-5)
        );
        Assert.That(
            report.Card("Selected spreads"),
            Does.Contain(
                FormattableString.Invariant($"<strong>{window.Tickers[0]}</strong> {252 / window.Delta[0]:0.0} days")
            )
        );
    }

    [Test]
    public void A_first_factor_that_is_the_benchmark_has_the_benchmarks_curve()
    {
        var estimator = new SpreadModelEstimator
        {
            Factors = new NamedFactors(Samples.Options.Benchmark!),
            MaxPValue = 1,
        };
        var result = Backtest.Run(Samples.Market, Samples.Options with { Estimator = estimator });

        var lines = Written.Of(result).Charts("First factor against the benchmark")[0];

        Assert.That(lines, Has.Length.EqualTo(2));
        Assert.That(lines.Select(line => line.Y), Has.All.EqualTo(result.Benchmark!.Wealth).Within(1e-5));
    }

    [Test]
    public void Neutral_books_show_no_exposure_and_the_others_do()
    {
        var factors = Written.Of(Backtest.Run(Samples.Market, Samples.Options)).Charts("Factor exposure");

        Assert.That(factors, Has.Length.EqualTo(2));
        foreach (var line in factors.SelectMany(lines => lines))
        {
            Assert.That(
                line.Y.Max(Math.Abs),
                line.Name.StartsWith("neutral", StringComparison.Ordinal) ? Is.Zero : Is.GreaterThan(1e-3),
                line.Name
            );
        }
    }

    [Test]
    public void Windows_without_a_model_say_why_once_for_all_strategies()
    {
        var result = Backtest.Run(
            Samples.Market,
            Samples.Options with
            {
                Estimator = new SpreadModelEstimator { MinRSquared = 1 },
            }
        );
        var report = Written.Of(result);

        Assert.That(report.Body, Does.Contain("No window of 100/40 had a model").And.Not.Contain("Selected spreads"));
        Assert.That(
            report.Card("Events"),
            Does.Contain("Cash <span>8</span>").And.Contain($"{result.Windows[0].Failure} (all strategies)")
        );
    }

    [Test]
    public void An_ensemble_shows_the_windows_of_its_first_member()
    {
        var result = Backtest.Run(Samples.Market, Samples.Options with { Ensemble = [new(80, 100), new(120, 30)] });

        var passed = Written.Of(result).Charts("Stocks passing in each window")[0][0];

        Assert.That(passed.X, Is.EqualTo(new[] { 79, 179, 279, 379 }.Select(row => $"{Samples.Market.Dates[row]:O}")));
        Assert.That(passed.Y, Is.EqualTo(result.Windows.Take(4).Select(window => window.PassedCount)));
    }

    [Test]
    public void Thinning_a_long_backtest_keeps_its_end_and_its_deepest_drawdown()
    {
        var returns = new double[20_000];
        (returns[10_001], returns[10_002], returns[^1]) = (-0.2, 0.25, 0.1);

        var report = Written.Of(
            Samples.Run(Samples.Table(new(1960, 1, 1), ("A", returns)), Samples.Holding("hold", ("A", 1)))
        );

        Assert.That(report.Charts("Wealth")[0][0].Y, Has.Length.LessThanOrEqualTo(8000));
        Assert.That(report.Charts("Wealth")[0][0].Y[^1], Is.EqualTo(1.1).Within(1e-6));
        Assert.That(report.Charts("Drawdown")[0][0].Y.Min(), Is.EqualTo(-0.2).Within(1e-6));
    }

    [Test]
    public void A_long_list_of_findings_is_cut_and_counted()
    {
        var table = Samples.Table(
            Start,
            ("A", [.. Enumerable.Range(0, 130).Select(t => t % 2 == 0 ? 1 : -0.5)]),
            ("B", [.. Enumerable.Range(1, 130).Select(t => t * 1e-5)])
        );

        var card = Written.Of(Samples.Run(table, Samples.Holding("hold", ("A", 1)))).Card("Events");

        Assert.That(card, Does.Contain("Suspect jump <span>129</span>").And.Contain("And 29 more"));
    }
}

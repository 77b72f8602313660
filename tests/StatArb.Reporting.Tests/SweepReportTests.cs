using StatArb.Core.Backtesting;

namespace StatArb.Reporting.Tests;

public sealed class SweepReportTests
{
    private const string Maps = "Training length × trading length";

    [Test]
    public void Each_square_of_a_heat_map_is_the_backtest_of_its_settings()
    {
        var options = Samples.Options with { Strategies = [Strategy.Paper[1]] };
        var report = Written.Of(
            Sweep.Run(
                Samples.Market,
                options,
                new()
                {
                    Train = [120, 90, 100],
                    Test = [50, 30],
                    Gamma = [-70, -200],
                }
            )
        );

        var maps = report.Charts(Maps);
        Assert.That(maps, Has.Length.EqualTo(5 * 2), "five statistics for each γ");
        Assert.That(maps[1].Select(row => row.Name), Is.EqualTo(new[] { "90", "100", "120" }));
        Assert.That(maps[1][0].X, Is.EqualTo(new[] { "30", "50" }));

        var one = Backtest
            .Run(Samples.Market, options with { Train = 120, Test = 30, Gamma = -200 })
            .Strategies[0]
            .Performance;
        Assert.That(
            Enumerable.Range(0, 5).Select(statistic => maps[(2 * statistic) + 1][2].Y[0]),
            Is.EqualTo(new[] { one.Sharpe!.Value, one.ExpectedReturn, one.Volatility, one.MaxDrawdown, one.Profit })
                .Within(1e-4)
                .Percent
        );
        Assert.That(report.Rows("Every cell", "120/30, γ -200"), Has.Length.EqualTo(5));
    }

    [Test]
    public void Sub_periods_split_the_profit_and_ruin_ranks_nothing()
    {
        var table = Samples.Table(new(2020, 1, 1), ("A", [0, 0, 0.1, 0.2, -0.3, 0.1]));
        var options = new BacktestOptions
        {
            Rate = 0,
            Strategies = [Samples.Holding("hold", ("A", 1)), Samples.Holding("bold", ("A", 4))],
        };

        var report = Written.Of(
            Sweep.Run(
                table,
                options,
                new()
                {
                    Train = [2],
                    Test = [9],
                    Splits = [new(2020, 1, 5)],
                }
            )
        );

        var rows = report.Rows("Every cell", "2/9");
        Assert.That(rows.Select(row => row[^1]), Is.EqualTo(new[] { "1.6%", "32.0%", "-23.0%", "-", "152.0%", "-" }));
        Assert.That(new[] { rows[3][0], rows[5][0] }, Has.All.EqualTo("ruined"));
        Assert.That(report.Rows("Statistics", "Ruined cells")[0], Is.EqualTo(new[] { "0", "1" }));
        Assert.That(report.Rows("Statistics", "Profit")[0], Is.EqualTo(new[] { "1.6%", "ruined" }));
        Assert.That(report.Charts(Maps)[1].Single().Y.Single(), Is.NaN);
    }

    [Test]
    public void The_median_cell_is_replayed_with_costs_and_a_delay()
    {
        var options = Samples.Options with { Strategies = [Strategy.Paper[0], Strategy.Paper[3]] };
        int[] lengths = [90, 100, 120];
        var report = Written.Of(Sweep.Run(Samples.Market, options, new() { Train = lengths, Test = [40] }));

        for (var s = 0; s < 2; s++)
        {
            double Sharpe(BacktestOptions one) =>
                Backtest.Run(Samples.Market, one).Strategies[s].Performance.Sharpe!.Value;
            var median = lengths.Select(train => options with { Train = train }).OrderBy(Sharpe).ElementAt(1);

            Assert.That(
                report.Charts("Sharpe ratio after frictions").Single()[s].Y[^1],
                Is.EqualTo(Sharpe(median with { Costs = Costs.BasisPoints(5), Delay = 1 })).Within(1e-4)
            );
        }
    }

    [Test]
    public void A_ruined_cell_drags_the_median_down()
    {
        // Training on one return meets the crash. On two or three it earns 1.1³ and 1.1².
        var table = Samples.Table(new(2020, 1, 1), ("A", [0.1, -1, 0.1, 0.1, 0.1]));
        var options = new BacktestOptions { Rate = 0, Strategies = [Samples.Holding("hold", ("A", 1))] };

        var report = Written.Of(Sweep.Run(table, options, new() { Train = [1, 2, 3], Test = [9] }));

        Assert.That(report.Rows("Statistics", "Profit")[0], Is.EqualTo(new[] { "21.0%" }));
        Assert.That(report.Rows("Statistics", "Worst Sharpe ratio")[0], Is.EqualTo(new[] { "ruined" }));
    }

    [Test]
    public void Every_cell_has_a_curve_from_its_own_start_and_the_median_is_named()
    {
        var table = Samples.Table(new(2020, 1, 1), ("A", [0.1, 0.1, 0.1, 0.1, 0.1]));
        var options = new BacktestOptions { Rate = 0, Strategies = [Samples.Holding("hold", ("A", 1))] };

        var lines = Written
            .Of(Sweep.Run(table, options, new() { Train = [1, 2, 3], Test = [9] }))
            .Charts("Wealth")
            .Single();

        Assert.That(lines.Select(line => line.X[0]), Is.EqualTo(new[] { "2020-01-03", "2020-01-01", "2020-01-02" }));
        Assert.That(lines.Select(line => line.Y[^1]), Is.EqualTo(new[] { 1.21, 1.4641, 1.331 }).Within(1e-6));
        Assert.That(lines[^1].Name, Does.StartWith("Median final wealth: 2/9"));
    }
}

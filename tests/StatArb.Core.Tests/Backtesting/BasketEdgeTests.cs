using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using static System.FormattableString;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Which baskets pass at which level, and what is said and written of them.</summary>
public class BasketEdgeTests
{
    private static readonly string[] Seven = ["A", "B", "C", "D", "E", "F", "G"];

    [Test]
    public void A_basket_of_seven_passes_by_the_critical_value_at_or_below_its_level()
    {
        var outcomes = new HashSet<string>();
        for (var step = 0; step < 40; step++)
        {
            var returns = Tied(Seven, persistence: 0.55 + (0.01 * step)).Returns();
            BasketFit At(double level) => (BasketStrategy.Of([Seven]) with { MaxPValue = level }).Fit(returns).Single();
            var test = At(0.1).Test;
            var critical = test.CriticalValues!.Value;
            double[] needed = [critical.TenPercent, critical.FivePercent, critical.FivePercent, critical.OnePercent];
            bool[] passes = [.. new[] { 0.1, 0.09, 0.05, 0.01 }.Select(level => At(level).Failure is null)];

            Assert.That(passes, Is.EqualTo(needed.Select(value => test.Statistic <= value)));
            Assert.That(At(0.009).Failure, Does.Contain("below 0.01"));
            outcomes.Add(string.Concat(passes));
        }

        Assert.That(outcomes, Has.Count.EqualTo(4), "The sweep must cross each critical value.");
    }

    [Test]
    public void A_pair_passes_at_its_own_p_value_and_not_below()
    {
        var returns = Tied(["A", "B"], 0.9).Returns();
        BasketFit At(double level) => (
                BasketStrategy.Of([
                    ["A", "B"],
                ]) with
                {
                    MaxPValue = level,
                }
            ).Fit(returns).Single();
        var pValue = At(1).Test.PValue!.Value;

        Assert.That(At(pValue).Failure, Is.Null);
        Assert.That(At(0.999 * pValue).Failure, Does.Contain("p-value"));
        Assert.That($"{At(1)}", Does.Match(@"^A - \d\.\d{3} B$"));
    }

    [Test]
    public void A_leg_that_lost_everything_has_no_test()
    {
        var cells = Tied(["A", "B"], 0.5).Returns().ToMatrix();
        cells[100, 1] = -1;
        var returns = new ReturnTable(Enumerable.Range(0, cells.RowCount).Select(Day), ["A", "B"], cells);

        var fit = BasketStrategy
            .Of([
                ["A", "B"],
            ])
            .Fit(returns)
            .Single();

        Assert.That(fit.Failure, Does.StartWith("B lacks usable prices"));
        Assert.That(fit.Vector, Is.Empty);
        Assert.That($"{fit}", Is.EqualTo("A,B"));
    }

    [Test]
    public void The_summary_counts_pairs_and_baskets()
    {
        BasketStrategy[] strategies =
        [
            BasketStrategy.BestPairs(1),
            BasketStrategy.BestPairs(2),
            BasketStrategy.Of([
                ["A", "B"],
            ]),
            BasketStrategy.Of(["A", "B"], ["A", "C"]),
        ];
        string[] expected = ["the best pair", "the best 2 pairs", "the basket A/B", "2 baskets"];

        Assert.That(strategies.Select(strategy => ((IDescribed)strategy).Summary), Is.EqualTo(expected));
        Assert.That($"{strategies[1]}", Does.StartWith("pairs best=2 lags=1"));
        Assert.That($"{strategies[3]}", Does.StartWith("baskets A,B A,C lags=1"));
    }

    [Test]
    public void The_audit_has_a_row_for_each_leg_and_the_pass_rate_is_of_those_tested()
    {
        // C lists too late to be tested, and D is a walk of its own.
        var pair = Tied(["A", "B"], 0.3);
        var walk = Tied(Seven, 0.3);
        var prices = Table(pair.Dates, ["A", "B", "C", "D"], (t, j) => j < 2 ? pair[t, j]
            : j == 2 && t < 9 ? null
            : walk[t, j]);
        var strategy = BasketStrategy.Of(["A", "B"], ["A", "C"], ["B", "D"]);
        var result = Backtest.Run(
            prices,
            new()
            {
                Train = 290,
                Test = 20,
                Strategies = [strategy],
            }
        );
        var alone = strategy.Fit(prices.Returns().Between(Day(0), Day(290)))[0];
        using var folder = new TempFolder();

        result.ExportAudit(folder.Path);

        var lines = File.ReadAllLines(folder["baskets.csv"]);
        var test = alone.Test;
        Assert.That(lines, Has.Length.EqualTo(7));
        Assert.That(
            lines[2],
            Is.EqualTo(
                Invariant($"baskets,{Day(290):O},290,20,\"A,B\",B,{alone.Vector[1]},{test.Statistic},{test.PValue},")
                    + Invariant($"{test.HalfLifePeriods},")
            )
        );
        Assert.That(lines[4], Does.Contain("\"A,C\",C,,,,,\"C lacks"));
        Assert.That(
            new[] { result.Windows[0].ScreenedCount, result.Windows[0].PassedCount },
            Is.EqualTo(new[] { 2, 1 })
        );
        Assert.That(
            () => strategy.Refit(Backtest.Run(prices, result.Options), result.Windows[0]),
            Throws.ArgumentException.With.Message.Contain("not one of this backtest's")
        );
    }

    /// <summary>Walks, but for the first, which is the mean of the others plus a spread of this persistence.</summary>
    private static PriceTable Tied(string[] tickers, double persistence)
    {
        var logs = 0.01 * Matrices.Gaussian(300, tickers.Length, new(tickers.Length));
        for (var t = 1; t < logs.RowCount; t++)
        {
            for (var j = 0; j < tickers.Length; j++)
            {
                logs[t, j] += (j == 0 ? persistence : 1) * logs[t - 1, j];
            }
        }

        return Table(Enumerable.Range(0, 300).Select(Day), tickers, (t, j) =>
            Math.Exp(logs[t, j] + (j == 0 ? logs.Row(t).Skip(1).Average() : 0))
        );
    }
}

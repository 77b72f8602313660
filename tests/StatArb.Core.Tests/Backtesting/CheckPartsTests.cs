using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Checks;
using StatArb.Core.Data;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Backtesting;

public class CheckPartsTests
{
    [Test]
    public void A_shuffle_of_a_complete_table_moves_whole_days_and_keeps_the_dates()
    {
        var table = Fixture.Market.Returns();
        var shuffled = new DayShuffler(table).Shuffle(seed: 1);
        string[] Days(ReturnTable one) => [.. one.ToMatrix().ToRowArrays().Select(row => string.Join(' ', row))];

        Assert.That(Days(shuffled), Is.EquivalentTo(Days(table)));
        Assert.That(Days(shuffled).Zip(Days(table)).Count(pair => pair.First == pair.Second), Is.LessThan(6));
        Assert.That(shuffled.Dates, Is.EqualTo(table.Dates));
    }

    [Test]
    public void A_late_listing_keeps_its_dates_and_takes_its_own_days_with_the_others_market()
    {
        // The market's returns are 0.01, 0.03 and -0.02, and B's slope on them is (0.0012 + 0.0002) / 0.0013.
        double?[,] returns =
        {
            { 0.01, null },
            { 0.02, 0.04 },
            { -0.03, -0.01 },
        };
        var table = new ReturnTable(Enumerable.Range(0, 3).Select(Fixture.Day), ["A", "B"], returns);

        var dealt = new DayShuffler(table).Deal([2, 0, 1]);

        Assert.That(new[] { dealt[0, 0], dealt[1, 0], dealt[2, 0] }, Is.EqualTo(new[] { -0.03, 0.01, 0.02 }));
        Assert.That(dealt[0, 1], Is.Null);
        Assert.That(dealt[1, 1], Is.EqualTo(-0.01 + (14.0 / 13 * (0.01 + 0.02))).Within(1e-15));
        Assert.That(dealt[2, 1], Is.EqualTo(0.04));
    }

    [TestCase(0.0)]
    [TestCase(0.4)]
    public void The_interval_covers_the_true_Sharpe_ratio_about_95_times_in_100(double autocorrelation)
    {
        const int Samples = 200;
        var truth = 0.05 * Math.Sqrt(252 * (1 - (autocorrelation * autocorrelation)));
        var random = new Xoshiro256StarStar(7, threadSafe: false);
        var widths = new double[Samples];
        var covered = 0;
        for (var i = 0; i < Samples; i++)
        {
            var excess = new double[600];
            var noise = 0.0;
            for (var t = 0; t < excess.Length; t++)
            {
                noise = (autocorrelation * noise) + Normal.Sample(random, 0, 0.01);
                excess[t] = 0.0005 + noise;
            }

            var (low, high) = StationaryBootstrap.Interval(excess, 252, random);
            covered += low <= truth && truth <= high ? 1 : 0;
            widths[i] = high - low;
        }

        // The variance of a long mean of this process is (1 + ρ)/(1 - ρ) times that of independent days.
        var width = 2 * 1.96 * Math.Sqrt(252.0 / 600 * (1 + autocorrelation) / (1 - autocorrelation));
        Assert.That(covered, Is.InRange(178, 198));
        Assert.That(widths.Mean(), Is.EqualTo(width).Within(10).Percent);
    }

    [Test]
    public void The_break_even_cost_compounds()
    {
        // (1.5 - c)(0.9 - c) = 1.1² has the root 1.2 - √1.3. The mean excess return over the turnover is 0.1.
        Assert.That(BreakEven.Cost([0.5, -0.1], [1, 1], 0.1), Is.EqualTo(1.2 - Math.Sqrt(1.3)).Within(1e-13));

        // 100 (1 - 2c) = 1, where Newton's first step would pass ruin; and 0.8 - 2c = 1.
        Assert.That(BreakEven.Cost([99, 0], [0, 2], 0), Is.EqualTo(0.495).Within(1e-13));
        Assert.That(BreakEven.Cost([-0.2], [2], 0), Is.EqualTo(-0.1).Within(1e-13));
        Assert.That(BreakEven.Cost([0.1], [0], 0), Is.Null);
    }

    [Test]
    public void The_planted_edge_is_found_and_the_true_parameters_earn_more()
    {
        var market = new PlantedMarket();
        var options = new BacktestOptions
        {
            Benchmark = "MARKET",
            Strategies = [.. Strategy.Paper, market.TrueParameters],
        };

        var result = Backtest.Run(market.Prices, options);

        var estimated = result.Strategies.Take(4).Select(strategy => strategy.Performance).ToList();
        Assert.That(estimated.Select(figures => figures.Sharpe / figures.SharpeStandardError), Is.All.GreaterThan(3));
        Assert.That(
            result["true-parameters"].Performance.Sharpe,
            Is.GreaterThan(estimated.Max(one => one.Sharpe!.Value))
        );
        Assert.That(result.Warnings, Has.Some.Contain("planted edge: 10 of the 100 stocks"));
    }
}

using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;

namespace StatArb.Reporting.Tests;

public sealed class BasketReportTests
{
    private const int Train = 100;
    private const int Test = 40;

    [Test]
    public void A_baskets_spread_is_drawn_out_of_sample_above_the_weights_of_its_legs()
    {
        var result = Run(BasketStrategy.Of(["A", "B"], ["C", "B"]));
        var report = Written.Of(result);
        var charts = report.Charts("Spreads and positions: baskets");
        var days = result["baskets"].Days;

        Assert.That(
            charts[0].Select(line => line.Name),
            Is.EqualTo(["Spread, passed", "Spread, not traded", "A", "B"])
        );
        Assert.That(charts[0][0].X, Is.EqualTo(result.Dates.Select(date => $"{date:O}")));
        foreach (var day in new[] { 0, 1, Test - 1, Test, days.Count - 1 })
        {
            var start = day / Test * Test;
            var held = days[day].Positions.Single(position => position.Ticker == "B").Weight;
            Assert.That(charts[0][0].Y[day], Is.EqualTo(Score("A", start, Train + day)).Within(1e-5));
            Assert.That(charts[0][1].Y[day], Is.NaN);
            Assert.That(charts[0][3].Y[day], Is.EqualTo(held).Within(1e-4).Percent);
            Assert.That(charts[1][1].Y[day], Is.EqualTo(Score("C", start, Train + day)).Within(1e-5));
            Assert.That(charts[1][2].Y[day], Is.Zero);
        }

        Assert.That(report.Card("Spreads and positions: baskets"), Does.Contain("3 of 3").And.Contain("0 of 3"));
    }

    [Test]
    public void A_chosen_pair_is_drawn_through_its_training_window_with_the_positions_of_that_fit()
    {
        var result = Run(BasketStrategy.BestPairs(1));
        var first = Written.Of(result).Charts("Spreads and positions: pairs")[^1];
        var scores = Enumerable.Range(1, Train + Test).Select(close => Score("A", 0, close));
        var weights = result["pairs"].Days.Take(Test).Select(day => day.Positions.Single(p => p.Ticker == "A").Weight);

        Assert.That(first[0].Y, Is.EqualTo(scores).Within(1e-5));
        Assert.That(first[1].X[0], Is.EqualTo($"{result.Dates[0]:O}"));
        Assert.That(first[1].Y, Is.EqualTo(weights).Within(1e-4).Percent);
    }

    [Test]
    public void A_basket_in_a_blend_of_an_ensemble_is_drawn_too()
    {
        var options = new BacktestOptions
        {
            Ensemble = [new(Train, Test), new(Train - 20, 7)],
            Strategies = [Strategy.Blend("mix", (BasketStrategy.Of(["A", "B"]), 0.5))],
        };
        var spread = Written.Of(Backtest.Run(Samples.Pair, options)).Charts("Spreads and positions: mix")[0][0];
        var trained = Array.IndexOf(spread.X, $"{Samples.Pair.Dates[Train - 1]:O}");

        Assert.That(spread.Y[trained], Is.EqualTo(Score("A", 0, Train)).Within(1e-5));
    }

    private static BacktestResult Run(BasketStrategy strategy) =>
        Backtest.Run(
            Samples.Pair,
            new()
            {
                Train = Train,
                Test = Test,
                Strategies = [strategy],
            }
        );

    /// <summary>The residual on B at one close, by the line through the closes from another on.</summary>
    private static double Score(string ticker, int start, int close)
    {
        var y = LogPrices(ticker);
        var x = LogPrices("B");
        var window = start..(start + Train + 1);
        var (intercept, slope) = Fit.Line(x[window], y[window]);
        double[] residuals = [.. y.Zip(x, (first, second) => first - intercept - (slope * second))];
        return residuals[close] / residuals[window].StandardDeviation();
    }

    private static double[] LogPrices(string ticker)
    {
        List<double> levels = [4];
        foreach (var date in Samples.Pair.Dates)
        {
            levels.Add(levels[^1] + Math.Log(1 + Samples.Pair[date, ticker]!.Value));
        }

        return [.. levels];
    }
}

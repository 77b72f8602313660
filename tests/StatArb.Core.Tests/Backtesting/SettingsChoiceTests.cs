using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Solvers;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

public class SettingsChoiceTests
{
    private const int HalfLife = 6;
    private const int Probation = 5;
    private const int LongestTraining = 36;

    /// <summary>The high rate makes it matter that a record is of returns above it.</summary>
    private static readonly BacktestOptions Choosing = Small with
    {
        Rate = 0.5,
        Strategies = [Strategy.Optimal(Constraint.None), Strategy.Myopic(Constraint.MarketNeutral)],
        Ensemble = [new(30, 4), new(LongestTraining, 3)],
        Choice = new()
        {
            Factors = [1, 2],
            MaxStocks = [4, 6],
            HalfLife = HalfLife,
            Probation = Probation,
        },
    };

    private static IEnumerable<ChoiceCell> Cells =>
        from pair in Choosing.Ensemble!
        from factors in Choosing.Choice!.Factors!
        from stocks in Choosing.Choice!.MaxStocks!
        select new ChoiceCell(pair, new() { Factors = factors, MaxStocks = stocks });

    [Test]
    public void It_trades_the_cell_whose_own_backtest_has_had_the_best_Sharpe_ratio(
        [Values(0, 1)] int strategy,
        [Values(0, 2)] int delay
    )
    {
        var options = Choosing with { Strategies = [Choosing.Strategies[strategy]], Delay = delay };
        var days = Backtest.Run(Market, options).Strategies[0].Days.Skip(delay).ToArray();
        var alone = Cells.ToDictionary(cell => cell, cell => ReturnsAlone(options, cell)[^days.Length..]);

        ChoiceCell? expected = null;
        for (var day = 0; day < days.Length; day++)
        {
            var signalClose = LongestTraining + day;
            var isRefit = expected is not null && (signalClose - expected.Pair.Train) % expected.Pair.Test == 0;
            if (day == Probation || isRefit)
            {
                expected = Cells.MaxBy(cell => FadingSharpe(alone[cell][..day], options.Rate / 252));
            }

            var earned = expected is null ? alone.Values.Average(returns => returns[day]) : alone[expected][day];
            Assert.That(days[day].Chosen, Is.EqualTo(expected), $"day {day}");
            Assert.That(days[day].Return, Is.EqualTo(earned).Within(1e-14), $"day {day}");
        }

        Assert.That(days.Select(day => day.Chosen).Distinct().Count(), Is.GreaterThan(3));
    }

    [Test]
    public void Later_prices_change_no_earlier_choice_or_position()
    {
        var original = Backtest.Run(Market, Choosing).Strategies[0].Days;
        foreach (var lastKept in new[] { 41, 60, 61, 62, 90 })
        {
            var shaken = Market.Edit((t, j) => Market[t, j] * (t > lastKept ? 1 + (0.3 * Math.Sin(t + (7 * j))) : 1));
            var days = Backtest.Run(shaken, Choosing).Strategies[0].Days;
            var known = lastKept - LongestTraining + 1;

            Assert.That(days[known - 1].TradeDate, Is.EqualTo(Market.Dates[lastKept]));
            Assert.That(days.Take(known).Select(Decision), Is.EqualTo(original.Take(known).Select(Decision)));
            Assert.That(Decision(days[known]), Is.Not.EqualTo(Decision(original[known])));
        }

        static object?[] Decision(BacktestDay day) => [day.Chosen, day.Positions];
    }

    [Test]
    public void A_live_trader_chooses_as_the_backtest_does_and_keeps_its_records_when_saved([Values] bool optimized)
    {
        using var folder = new TempFolder();
        var options = Choosing with
        {
            Strategies = [Choosing.Strategies[0]],
            Delay = 1,
            RiskWindow = new(30, 10),
            Rebalancer = optimized ? Rebalancer.Optimizer : null,
        };
        var days = Backtest.Run(Market, options).Strategies[0].Days.ToDictionary(day => day.TradeDate);

        var trader = new LiveTrader(Market.Between(DateOnly.MinValue, Market.Dates[70]), options);
        foreach (var (count, date) in Market.Dates.Skip(71).Take(30).Index())
        {
            if (count % 10 == 5)
            {
                trader.Save(folder["live.json"]);
                trader = LiveTrader.Load(folder["live.json"], options);
            }

            var weights = trader.AddCloses(date, Market.On(date))["unconstrained-optimal"];
            var expected = days[date].Positions;
            var actual = expected.Select(position => weights.GetValueOrDefault(position.Ticker));
            Assert.That(actual, Is.EqualTo(expected.Select(position => position.Weight)).Within(1e-9), $"{date:O}");
        }
    }

    [Test]
    public void A_saved_trader_refuses_another_choice()
    {
        using var folder = new TempFolder();
        var path = folder["live.json"];
        new LiveTrader(Market.Last(60), Choosing).Save(path);

        foreach (var other in new[] { null, Choosing.Choice! with { HalfLife = 7 } })
        {
            Assert.That(
                () => LiveTrader.Load(path, Choosing with { Choice = other }),
                Throws.ArgumentException.With.Message.Contain("saved with choice = half-life=6")
            );
        }
    }

    [Test]
    public void Cash_ranks_above_a_loser_and_equal_records_go_to_the_first_cell()
    {
        double?[] falling = [.. Enumerable.Range(0, 20).Select(t => (double?)(100 - t - (t % 2)))];
        var longOnDailyRefits = new Custom(window =>
            window.Test == 1
                ? TradingRule.Fixed(new Dictionary<string, double> { [window.Returns.Tickers[0]] = 1 })
                : TradingRule.Cash("Idle.")
        );
        var options = new BacktestOptions
        {
            Strategies = [longOnDailyRefits],
            Ensemble = [new(5, 1), new(5, 2), new(5, 3)],
            Choice = new() { Probation = 3 },
        };

        var days = Backtest.Run(Prices(falling), options).Strategies[0].Days;

        Assert.That(days.Take(3).Select(day => day.Leverage), Is.All.EqualTo(1.0 / 3).Within(1e-15));
        Assert.That(days.Skip(3).Select(day => $"{day.Chosen}"), Is.Not.Empty.And.All.EqualTo("5/2"));
    }

    [Test]
    public void A_window_is_fitted_again_in_its_own_size()
    {
        var result = Backtest.Run(Market.Last(50), Choosing);
        var windows = result.Windows.Where(window => window.Failure is null).DistinctBy(window => window.Size).ToList();

        Assert.That(windows, Has.Count.EqualTo(4));
        foreach (var window in windows)
        {
            Assert.That(result.Refit(window).Model.FactorCount, Is.EqualTo(window.Size!.Factors));
            Assert.That(result.Refit(window).Tickers, Is.EqualTo(window.Tickers));
        }

        Assert.That($"{Cells.Last()}", Is.EqualTo("36/3, 2 factors, up to 6 stocks"));
    }

    [Test]
    public void A_sweep_varies_only_what_is_not_chosen()
    {
        var prices = Market.Last(60);
        var swept = Sweep.Run(prices, Choosing, new() { Gamma = [-200] }).Cells[0].Curves[0];
        var direct = Backtest.Run(prices, Choosing with { Gamma = -200 }).Strategies[0].Curve;
        Assert.That(swept.Wealth, Is.EqualTo(direct.Wealth));

        SweepGrid[] overlapping = [new() { Train = [30] }, new() { Factors = [1] }, new() { MaxStocks = [3] }];
        foreach (var grid in overlapping)
        {
            Assert.That(
                () => Sweep.Run(prices, Choosing, grid),
                Throws.ArgumentException.With.Message.Contain("both swept and chosen")
            );
        }
    }

    [Test]
    public void A_choice_that_cannot_be_made_is_refused()
    {
        Assert.That(
            () => Backtest.Run(Market, Small with { Choice = new() }),
            Throws.ArgumentException.With.Message.Contain("nothing to choose among")
        );
        Assert.That(
            () => Backtest.Run(Market, Choosing with { Estimator = new Unsized() }),
            Throws.ArgumentException.With.Message.Contain("must implement WithSize")
        );
        Assert.That(() => new SettingsChoice { Factors = [2, 2] }, Throws.ArgumentException);
        Assert.That(() => new SettingsChoice { MaxStocks = [0] }, Throws.InstanceOf<ArgumentException>());
        Assert.That(() => new SettingsChoice { HalfLife = 0 }, Throws.InstanceOf<ArgumentException>());
        Assert.That(() => new SettingsChoice { Probation = 1 }, Throws.InstanceOf<ArgumentException>());
    }

    private static double[] ReturnsAlone(BacktestOptions options, ChoiceCell cell)
    {
        var alone = options with
        {
            Ensemble = null,
            Choice = null,
            Train = cell.Pair.Train,
            Test = cell.Pair.Test,
            Estimator = new SpreadModelEstimator
            {
                Factors = new Eigenportfolios(cell.Size!.Factors!.Value),
                MaxStocks = cell.Size.MaxStocks!.Value,
            },
        };
        return [.. Backtest.Run(Market, alone).Strategies[0].Days.Select(day => day.Return)];
    }

    private static double FadingSharpe(double[] returns, double interest)
    {
        var weights = returns.Select((_, t) => Math.Pow(2, (double)t / HalfLife)).ToArray();
        var mean = returns.Zip(weights, (value, weight) => weight * value).Sum() / weights.Sum();
        var squares = returns.Zip(weights, (value, weight) => weight * (value - mean) * (value - mean));
        return (mean - interest) / Math.Sqrt(squares.Sum() / weights.Sum());
    }

    private sealed class Unsized : IModelEstimator
    {
        public SpreadFit Fit(ReturnTable returns, MarketSettings? market = null) => SpreadFit.Failed(returns, "None.");
    }
}

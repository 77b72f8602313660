using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Costs, impact and what a cost model is told, against sums done by hand.</summary>
public class FrictionTests
{
    private static readonly PriceTable Flat = Prices([1, 1, 1, 1], [1, 1, 1, 1]);

    [Test]
    public void Impact_follows_the_square_root_rule_on_the_rows_up_to_the_trade()
    {
        // The last three returns are 0.1, −0.1 and 0.3, whose deviation is 0.2. The last three values average 4e6.
        var prices = Prices([50, 100, 110, 99, 128.7, 128.7]);
        double?[] values = [9e9, 9e9, 2e6, 4e6, 6e6, 1];
        var options = Custom.Holding(0.25) with
        {
            Train = 4,
            TradedValue = SmallDesk.TradedValues(prices, (t, _) => values[t]),
            LiquidityRows = 3,
            Capital = 1e6,
            Impact = 3,
        };
        var result = Backtest.Run(prices, options);

        const double Expected = 3 * 0.2 * 0.5 * 0.125;
        Assert.That(result.Strategies[0].Days[0].Return, Is.EqualTo(-Expected).Within(1e-12));
        Assert.That(result.Strategies[0].CostBreakdown.Impact, Is.EqualTo(Expected).Within(1e-12));
        Assert.That(
            result.Capacity([4e6, 1e6]).Select(point => point.Performance.Profit),
            Is.EqualTo(new[] { -2 * Expected, -Expected }).Within(1e-12)
        );
    }

    [Test]
    public void A_stock_without_traded_values_takes_the_median_stocks_and_a_warning()
    {
        double?[] path = [100, 110, 99, 128.7, 128.7];
        var prices = Prices(path, path, path, path);
        var others = prices.Select("B", "C", "D");
        double[] values = [1e6, 4e6, 9e9];
        var options = Custom.Holding(1) with
        {
            Train = 3,
            TradedValue = SmallDesk.TradedValues(others, (_, j) => values[j]),
            Capital = 1e6,
        };
        var result = Backtest.Run(prices, options);

        Assert.That(result.Strategies[0].Costs, Is.EqualTo(0.2 * 0.5).Within(1e-12));
        Assert.That(result.Warnings, Has.One.Contain("lack 1 of the stocks: A. Each day they take the median"));
    }

    [Test]
    public void Costs_and_fees_by_ticker_are_charged_and_split_by_kind()
    {
        var ofA = new Dictionary<string, double> { ["A"] = 20 };
        var ofB = new Dictionary<string, double> { ["B"] = 0.52 };
        var costs = Costs.Sum(Costs.BasisPoints(ofA, 10), Costs.BorrowFee(ofB, 9), Costs.FinancingSpread(0.104));
        var options = Custom.Holding(3, -0.5) with { Costs = costs, PeriodsPerYear = 52 };

        var strategy = Backtest.Run(Flat.UpTo(2), options).Strategies[0];

        var day = strategy.Days[0].CostBreakdown;
        double[] expected = [(3 * 0.002) + (0.5 * 0.001), 0, 0.5 * 0.01, 1.5 * 0.002];
        Assert.That(new[] { day.Proportional, day.Impact, day.Borrow, day.Other }, Is.EqualTo(expected).Within(1e-15));
        Assert.That(strategy.Days[0].Return, Is.EqualTo(-expected.Sum()).Within(1e-15));
        Assert.That(strategy.AnnualCosts.Borrow, Is.EqualTo(0.26).Within(1e-15));
        Assert.That(strategy.Days[0].NetExposure, Is.EqualTo(2.5));
    }

    [Test]
    public void Idle_cash_earns_one_periods_interest_and_pays_no_financing_spread()
    {
        var options = Custom.Holding(0.25) with
        {
            Rate = 0.12,
            PeriodsPerYear = 12,
            Costs = Costs.FinancingSpread(0.5),
        };
        Assert.That(Backtest.Run(Flat, options).Strategies[0].Days[0].Return, Is.EqualTo(0.75 * 0.01).Within(1e-15));
    }

    [Test]
    public void The_benchmark_pays_no_costs_and_is_cash_until_it_lists()
    {
        var options = Custom.Holding(1) with
        {
            Benchmark = "B",
            Costs = Costs.BasisPoints(100),
            Rate = 0.12,
            PeriodsPerYear = 12,
        };
        var result = Backtest.Run(Prices([1, 1, 1, 1, 1], [null, 10, 10, 12, 15]), options);
        Assert.That(result.Benchmark!.Wealth, Is.EqualTo(new[] { 1, 1.01, 1.01 * 1.2, 1.01 * 1.5 }).Within(1e-14));
    }

    [Test]
    public void A_cost_model_is_told_the_trade_date_the_wealth_then_and_the_period()
    {
        var listener = new Listener();
        Backtest.Run(Prices([1, 1, 1.2, 0.9, 1]), Custom.Holding(1) with { Costs = listener, PeriodsPerYear = 50 });

        Assert.That(listener.Heard.Select(call => call.Date), Is.EqualTo(new[] { Day(1), Day(2), Day(3) }));
        Assert.That(listener.Heard.Select(call => call.Wealth), Is.EqualTo(new[] { 1, 1.2, 0.9 }).Within(1e-14));
        Assert.That(listener.Heard.Select(call => call.Years), Is.All.EqualTo(0.02));
    }

    [Test]
    public void A_cost_model_that_states_no_rates_is_charged_unseen_by_the_optimizer_with_a_warning()
    {
        var free = Backtest.Run(Ragged(1), SmallDesk.Options with { Costs = Costs.None });
        var charged = free.Replay(new Listener(0.001), 0);

        Assert.That(charged.Strategies[0].Days[0].Positions, Is.EqualTo(free.Strategies[0].Days[0].Positions));
        Assert.That(charged.Strategies[0].Days[0].CostBreakdown.Other, Is.EqualTo(0.001));
        Assert.That(charged.Warnings, Has.One.Contain("trades as if it were free"));
        Assert.That(free.Warnings, Has.None.Contain("as if it were free"));
    }

    [Test]
    public void The_optimizer_pays_a_cost_once_and_a_borrow_fee_for_the_whole_horizon()
    {
        var short1 = new Custom(_ => TradingRule.Fixed(new Dictionary<string, double> { ["S1"] = -0.5 }));
        var costs = Costs.Sum(Costs.BasisPoints(3), Costs.BorrowFee(0.126));
        var options = Small with
        {
            Gamma = -9,
            Horizon = 4,
            Strategies = [short1],
            Costs = costs,
            Rebalancer = Rebalancer.Optimizer,
        };
        var weights = Backtest.Run(Market, options).Strategies[0].Days[0].Weights();

        // Where a short position has grown from 0, the pull of the target equals what its last unit costs.
        var risk = RiskModel.Fit(Market.UpTo(40).Returns());
        double Loss(double step)
        {
            double Miss(string ticker) => weights.GetValueOrDefault(ticker) + (ticker == "S1" ? 0.5 + step : 0);
            return 40.0 / 2 * risk.Variance([.. risk.Tickers.Select(Miss)]);
        }

        Assert.That(weights["S1"], Is.InRange(-0.49, -0.01));
        Assert.That((Loss(0.01) - Loss(-0.01)) / 0.02, Is.EqualTo(0.0003 + (4 * 0.0005)).Within(1e-10));
    }

    [Test]
    public void Options_that_lack_what_they_need_are_refused_by_name()
    {
        var plain = Custom.Holding(1);
        (BacktestOptions Options, string Name)[] cases =
        [
            (plain with { Capital = 1e6 }, "Capital"),
            (plain with { Impact = 2 }, "Impact"),
            (plain with { MaxParticipation = 0.1 }, "MaxParticipation"),
            (plain with { MaxSector = 0 }, "MaxSector"),
            (plain with { MaxNet = 0, NoShort = ["A", "B"] }, "MaxNet"),
            (plain with { MaxNet = 0, Rebalancer = Rebalancer.Caps }, "Rebalancer"),
            (plain with { Anchor = Day(9) }, "Anchor"),
            (
                plain with
                {
                    TradedValue = new(
                        [Day(0)],
                        ["Z"],
                        new double?[,]
                        {
                            { 1 },
                        }
                    ),
                },
                "TradedValue"
            ),
        ];
        foreach (var (options, name) in cases)
        {
            Assert.That(
                () => Backtest.Run(Flat, options),
                Throws.InstanceOf<ArgumentException>().With.Property("ParamName").EqualTo(name)
            );
        }
    }

    [Test]
    public void Side_tables_that_do_not_match_the_prices_say_what_was_done()
    {
        var prices = Ragged(1);
        var options = SmallDesk.Options with
        {
            Sectors = new Dictionary<string, string> { [prices.Tickers[1]] = "x", ["NOPE"] = "y" },
            NoShort = ["nope"],
            TradedValue = SmallDesk.TradedValues(prices.Between(prices.Dates[60], prices.Dates[100]), (t, j) =>
                j == 4 && t == 3 ? null : 1e9
            ),
        };
        var warnings = Backtest.Run(prices, options).Warnings;

        string[] expected =
        [
            "name 'NOPE'",
            "names 'nope'",
            "one more sector",
            "after trading does",
            "lack 10 of the dates",
            "no traded value for",
        ];
        foreach (var text in expected)
        {
            Assert.That(warnings, Has.One.Contain(text));
        }
    }

    [TestCase(5, 1.5)]
    [TestCase(6, 1)]
    public void The_benchmark_earns_a_gap_of_five_closes_and_is_sold_in_a_longer_one(int gap, double wealth)
    {
        var prices = Prices([.. Enumerable.Repeat<double?>(1, gap + 3)], [10, 10, .. new double?[gap], 15]);
        var result = Backtest.Run(prices, Custom.Holding(1) with { Benchmark = "B" });
        Assert.That(result.Benchmark!.Wealth[^1], Is.EqualTo(wealth));
    }

    [Test]
    public void Other_costs_are_what_the_rates_and_the_impact_leave_and_caps_need_no_rates()
    {
        var prices = Prices([100, 110, 99, 128.7, 128.7]);
        var options = Custom.Holding(1) with
        {
            Train = 3,
            PeriodsPerYear = 10,
            Costs = Costs.Sum(new Listener(0.003), Costs.BasisPoints(10)),
            TradedValue = SmallDesk.TradedValues(prices, (_, _) => 1e9),
        };

        var result = Backtest.Run(prices, options);

        // The deviation is 0.2, and the capital a hundredth of the traded value.
        var costs = result["custom"].CostBreakdown;
        Assert.That(
            new[] { costs.Proportional, costs.Impact, costs.Other },
            Is.EqualTo(new[] { 0.001, 0.02, 0.003 }).Within(1e-12)
        );
        Assert.That($"{result}", Does.Match(@"Other costs a year +3\.0%"));
        Assert.That(result.Warnings, Has.None.Contain("as if it were free"));
    }

    [Test]
    public void A_rule_of_ones_own_is_shown_the_benchmark_from_its_listing_and_can_hedge_with_it()
    {
        var prices = Prices([null, null, null, 10, 10, 11], [1, 1, 1, 1, 1, 1]);
        var onlyB = new Custom(_ => TradingRule.Fixed(new Dictionary<string, double> { ["B"] = 1 }));
        var hedge = new ShortInA();
        var options = Custom.Holding() with { Benchmark = "A", Strategies = [onlyB], Rebalancer = hedge };

        var result = Backtest.Run(prices, options)["custom"];

        Assert.That(hedge.Shown, Is.EqualTo(new[] { Day(4) }));
        Assert.That(result.Curve.Wealth[^1], Is.EqualTo(0.9).Within(1e-15));
    }

    [Test]
    public void The_forecast_of_a_run_is_the_root_of_its_days_mean_variance()
    {
        var result = Backtest.Run(Ragged(1), SmallDesk.Options)["desk"];
        var variance = result.Days.Average(day => day.ForecastVolatility * day.ForecastVolatility);
        Assert.That(result.ForecastVolatility, Is.EqualTo(Math.Sqrt(variance!.Value)).Within(1e-12).And.Positive);
    }

    [Test]
    public void A_ban_on_short_sales_in_the_wrong_case_is_refused() =>
        Assert.That(
            () => Backtest.Run(Flat, Custom.Holding(1) with { NoShort = ["b"] }),
            Throws.ArgumentException.With.Message.Contain("must spell 'B'")
        );

    private sealed class ShortInA : IRebalancer
    {
        public List<DateOnly> Shown { get; } = [];

        public void Rebalance(RebalancingDay day, Span<double> weights)
        {
            var line = day.Tickers.IndexOf("A");
            if (line >= 0)
            {
                Shown.Add(day.Date);
                weights[line] = -1;
            }
        }
    }

    private sealed class Listener(double charge = 0) : ICostModel
    {
        public List<(DateOnly Date, double Wealth, double Years)> Heard { get; } = [];

        public double Charge(Rebalance rebalance)
        {
            Heard.Add((rebalance.Date, rebalance.Wealth, rebalance.Years));
            return charge;
        }
    }
}

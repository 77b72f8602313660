using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Estimation;

namespace StatArb.Core.Tests.Backtesting;

public class BasketTests
{
    private static readonly double[][] Pair = Walks.Cointegrated(new(11), 300, 0.7, 0.8);
    private static readonly double[][] Unrelated = Walks.Unrelated(new(12), 2, 300);
    private static readonly BasketStrategy FirstTwo = BasketStrategy.Of(["A", "B"]);

    [TestCase(-70, 0.01, 252)]
    [TestCase(-3, 0.05, 52)]
    [TestCase(0, 0.01, 252)]
    public void One_spread_without_hedge_risk_follows_the_closed_form(double gamma, double rate, double perYear)
    {
        var options = Trading(FirstTwo with { HedgeRisk = 0 }) with
        {
            Gamma = gamma,
            Rate = rate,
            PeriodsPerYear = perYear,
        };
        var spread = new FittedSpread(Pair, perYear, rate);

        // With Σ1 = Σ2 = Σ3 = s and θ = 0, C̄ = δ(1 − √(1 − γ))/(2s), and b̄ solves (C̄Q + A)b = h − C̄f.
        var s = spread.Variance;
        var k = gamma / (1 - gamma);
        var c = spread.Delta * (1 - Math.Sqrt(1 - gamma)) / (2 * s);
        var b =
            ((k * spread.Delta * spread.Mu / s) - (2 * c * k * spread.Mu)) / ((k + 1) * ((2 * c * s) - spread.Delta));
        foreach (var row in new[] { 220, 221, 234 })
        {
            var z = spread.At(row);
            var expected = (spread.Mu - (spread.Delta * z) + (s * ((2 * c * z) + b))) / (s * (1 - gamma));
            var weights = WeightsAt(row, Walks.Prices(Pair), options);

            Assert.That(weights["A"], Is.EqualTo(expected).Within(1e-6).Percent);
            Assert.That(weights["B"], Is.EqualTo(-spread.Ratio * expected).Within(1e-6).Percent);
        }
    }

    [Test]
    public void Hedge_risk_adds_the_variance_of_unrelated_legs()
    {
        var spread = new FittedSpread(Pair, 252, 0.01);
        var variance = spread.Variance + (2 * spread.VarianceIfUnrelated);
        var options = Trading(FirstTwo with { HedgeRisk = 2 }) with { Gamma = 0 };

        // With log utility the optimal policy is the myopic one.
        var expected = (spread.Mu - (spread.Delta * spread.At(225))) / variance;
        Assert.That(WeightsAt(225, Walks.Prices(Pair), options)["A"], Is.EqualTo(expected).Within(1e-6).Percent);
    }

    [TestCase(0.8)]
    [TestCase(0.5, 0.9)]
    [TestCase(0.3, 0.3, 0.3, 0.3, -0.3, 0.3, 0.3)]
    public void A_true_basket_is_held_along_its_vector_and_pays(params double[] ratios)
    {
        var prices = Walks.Prices(Walks.Cointegrated(new(13), 1200, 0.7, ratios));
        var options = Trading(BasketStrategy.Of(prices.Tickers)) with { Train = 500, Costs = Costs.BasisPoints(2) };
        var result = Backtest.Run(prices, options);

        Assert.That(result.Warnings, Has.None.Not.Contain("rows a year"));
        Assert.That(result["baskets"].Performance.Sharpe, Is.GreaterThan(3));
        foreach (var day in result["baskets"].Days)
        {
            double[] weights = [.. day.Positions.OrderBy(held => held.Ticker).Select(held => held.Weight)];
            Assert.That(weights[1..].Select(weight => -weight / weights[0]), Is.EqualTo(ratios).Within(0.12));
        }
    }

    [Test]
    public void A_basket_that_fails_holds_cash_with_the_reason_and_leaves_the_others_alone()
    {
        var prices = Walks.Prices([.. Pair, .. Unrelated]);
        var failing = Backtest.Run(prices, Trading(BasketStrategy.Of(["C", "D"])))["baskets"];
        var both = WeightsAt(225, prices, Trading(BasketStrategy.Of(["C", "D"], ["A", "B"])));

        Assert.That(failing.Days[0].Leverage, Is.Zero);
        Assert.That(failing.Events[0].Kind, Is.EqualTo(BacktestEventKind.Cash));
        Assert.That(failing.Events[0].Message, Does.Match(@"C,D: Its Engle-Granger p-value is 0\.\d+, above 0\.05"));
        Assert.That(both, Is.EquivalentTo(WeightsAt(225, prices, Trading(FirstTwo))));
    }

    [Test]
    public void Baskets_that_share_a_leg_add_up_in_it_and_a_repeated_spread_is_dropped()
    {
        double[] third = [.. Pair[1].Zip(Walks.Path(new(14), 300, 0.7), (level, z) => level + z)];
        var prices = Walks.Prices([.. Pair, third]);
        var strategy = BasketStrategy.Of(["A", "B"], ["C", "B"], ["A", "C"]);
        var fits = strategy.Fit(prices.Between(prices.Dates[0], prices.Dates[220]).Returns());
        var weights = WeightsAt(225, prices, Trading(strategy));

        Assert.That(fits[2].Failure, Does.Contain("repeats"));
        var expected = (weights["A"] * fits[0].Vector[1]) + (weights["C"] * fits[1].Vector[1]);
        Assert.That(weights["B"], Is.EqualTo(expected).Within(1e-12));
    }

    [Test]
    public void The_best_pairs_are_hedged_share_no_stock_and_leave_out_the_benchmark()
    {
        var random = new Random(15);
        double[] Follow(double[] leader, double ratio, double rho) =>
            [.. leader.Zip(Walks.Path(random, 300, rho), (level, z) => (ratio * level) + z)];
        var walks = Walks.Unrelated(random, 4, 300).Select(walk => walk.Select(x => 3 * x).ToArray()).ToArray();
        var prices = Walks.Prices(
            walks[0],
            Follow(walks[0], 1, 0.2),
            Follow(walks[0], 1, 0.8),
            walks[1],
            Follow(walks[1], 1, 0.7),
            walks[2],
            Follow(walks[2], -1, 0.1),
            walks[3],
            Follow(walks[3], 1, 0.1)
        );
        IEnumerable<string> Best(int count) =>
            BasketStrategy
                .BestPairs(count)
                .Fit(prices.Returns(), new() { Benchmark = "I" })
                .Select(fit => string.Concat(fit.Tickers));

        Assert.That(Best(1), Is.EqualTo(["AB"]));
        Assert.That(Best(2), Is.EqualTo(["AB", "DE"]));
        Assert.That(string.Concat(Best(9)), Is.Unique.And.Not.Contain("I"));
    }

    [Test]
    public void The_best_pair_of_two_tickers_is_their_basket([Values(null, "B")] string? benchmark)
    {
        var prices = Walks.Prices(Pair);
        var pairs = Backtest.Run(prices, Trading(BasketStrategy.BestPairs(3)) with { Benchmark = benchmark });

        Assert.That(pairs["pairs"].InvestedShare, Is.EqualTo(1));
        Assert.That(
            pairs["pairs"].Curve.Wealth,
            Is.EqualTo(Backtest.Run(prices, Trading(FirstTwo))["baskets"].Curve.Wealth)
        );
    }

    [Test]
    public void A_stale_leg_is_no_signal_and_a_stopped_one_takes_the_other_with_it()
    {
        var prices = Walks.Prices(Pair[0], Pair[1].Without(223..));
        var days = Backtest.Run(prices, Trading(FirstTwo))["baskets"].Days;
        double Target(int row) => days[row - 220].Positions.Single(held => held.Ticker == "A").Target;

        Assert.That(Enumerable.Range(223, 5).Select(Target), Is.All.EqualTo(Target(222)).And.All.Not.Zero);
        Assert.That(days[228 - 220].Leverage, Is.Zero);
    }

    [Test]
    public void A_spread_catches_up_after_a_gap()
    {
        var whole = WeightsAt(226, Walks.Prices(Pair), Trading(FirstTwo));
        var gapped = WeightsAt(226, Walks.Prices(Pair[0], Pair[1].Without(223..226)), Trading(FirstTwo));
        Assert.That(gapped["A"], Is.EqualTo(whole["A"]).Within(1e-12));
    }

    [Test]
    public void The_backtest_sees_no_more_than_the_live_trader_which_survives_saving([Values] bool bestPairs)
    {
        var prices = Walks.Prices([.. Pair, .. Unrelated]);
        var options = Trading(bestPairs ? BasketStrategy.BestPairs(2) : FirstTwo);
        var days = Backtest.Run(prices, options).Strategies[0].Days;
        using var folder = new TempFolder();
        var path = folder["live.json"];

        var trader = new LiveTrader(prices.Between(prices.Dates[0], prices.Dates[228]), options);
        for (var row = 229; row < 240; row++)
        {
            trader.Save(path);
            trader = LiveTrader.Load(path, options);
            var weights = trader.AddCloses(prices.Dates[row], prices.On(prices.Dates[row]));
            var expected = days[row - 220].Positions.Single(held => held.Ticker == "A").Target;
            Assert.That(weights[options.Strategies[0].Name]["A"], Is.EqualTo(expected).Within(1e-12));
        }
    }

    [Test]
    public void A_basket_must_have_two_to_twelve_tickers_and_be_named_once()
    {
        Assert.That(() => BasketStrategy.Of(["A"]), Throws.ArgumentException.With.Message.Contains("2 to 12"));
        Assert.That(() => BasketStrategy.Of(["A", "A"]), Throws.ArgumentException.With.Message.Contains("repeats A"));
        Assert.That(() => BasketStrategy.Of(["A", "B"], ["B", "A"]), Throws.ArgumentException);
        Assert.That(() => BasketStrategy.BestPairs(0), Throws.InstanceOf<ArgumentException>());
    }

    [Test]
    public void A_table_that_is_too_small_for_the_factor_model_points_to_baskets() =>
        Assert.That(
            () => Backtest.Run(Walks.Prices(Pair)),
            Throws.ArgumentException.With.Message.Contains("--basket").And.Message.Contains(nameof(BasketStrategy))
        );

    [Test]
    public void A_factor_model_of_a_few_stocks_points_to_baskets_and_baskets_do_not_claim_factors()
    {
        var prices = Walks.Prices([.. Pair, .. Unrelated]);
        var oneFactor = new SpreadModelEstimator { Factors = new Eigenportfolios(1) };
        var baskets = Backtest.Run(prices, Trading(FirstTwo)).ToString();

        Assert.That(Backtest.Run(prices, new() { Estimator = oneFactor }).Warnings, Has.One.Contain("--basket"));
        Assert.That(
            baskets,
            Does.Contain("the basket A/B").And.Not.Contain("eigenportfolios").And.Not.Contain("--basket")
        );
    }

    [Test]
    public void A_ticker_that_the_table_lacks_is_refused_also_in_a_blend()
    {
        var typo = BasketStrategy.Of(["A", "X"]);
        foreach (var strategy in new[] { typo, typo.Scale(2).Wrap((_, rule) => rule) })
        {
            Assert.That(
                () => Backtest.Run(Walks.Prices(Pair), new() { Strategies = [strategy] }),
                Throws.ArgumentException.With.Message.Contains("'X' is not among")
            );
        }
    }

    [Test]
    public void A_saved_trader_is_not_loaded_for_other_baskets()
    {
        using var folder = new TempFolder();
        new LiveTrader(Walks.Prices([.. Pair, .. Unrelated]), Trading(FirstTwo)).Save(folder["live.json"]);
        Assert.That(
            () => LiveTrader.Load(folder["live.json"], Trading(BasketStrategy.Of(["A", "C"]))),
            Throws.Exception.With.Message.Contains("A,B")
        );
    }

    [Test]
    public void Realized_reversion_is_the_slope_of_the_spreads_changes_on_those_predicted()
    {
        var spread = new FittedSpread(Pair, 252, 0.01);
        var pull = 1 - Math.Exp(-spread.Delta / 252);
        var rows = Enumerable.Range(220, 79).ToList();
        double[] predicted = [.. rows.Select(row => -pull * spread.At(row))];
        double[] actual = [.. rows.Select(row => spread.At(row + 1) - spread.At(row))];
        var options = Trading(BasketStrategy.Of(["A", "B"], ["C", "D"])) with { Test = 79 };
        var result = Backtest.Run(Walks.Prices([.. Pair, .. Unrelated]), options);

        Assert.That(result.RealizedReversion?.Slope, Is.EqualTo(Fit.LineThroughOrigin(predicted, actual)).Within(1e-9));
        Assert.That(result.Windows.Single().PassedCount, Is.EqualTo(1));
    }

    private static BacktestOptions Trading(BasketStrategy strategy) => new() { Strategies = [strategy] };

    private static IReadOnlyDictionary<string, double> WeightsAt(int row, PriceTable prices, BacktestOptions options) =>
        new LiveTrader(prices.Between(prices.Dates[0], prices.Dates[row]), options).Weights["baskets"];

    /// <summary>The first window's spread of a pair, by textbook formulas.</summary>
    private sealed class FittedSpread
    {
        private readonly double[] _path;

        public FittedSpread(double[][] pair, double perYear, double rate)
        {
            double AnnualVariance(double[] levels) => perYear * levels[1..221].Zip(levels, (a, b) => a - b).Variance();
            var (intercept, ratio) = Fit.Line(pair[1][..221], pair[0][..221]);
            _path = [.. pair[0].Zip(pair[1], (first, second) => first - intercept - (ratio * second))];
            var rho = _path[1..221].Zip(_path, (a, b) => a * b).Sum() / _path[..221].Sum(z => z * z);

            Ratio = ratio;
            Delta = -Math.Log(rho) * perYear;
            Variance = AnnualVariance(_path);
            VarianceIfUnrelated = AnnualVariance(pair[0]) + (ratio * ratio * AnnualVariance(pair[1]));
            Mu = (0.5 * (AnnualVariance(pair[0]) - (ratio * AnnualVariance(pair[1])))) - (rate * (1 - ratio));
        }

        public double Ratio { get; }

        public double Delta { get; }

        public double Variance { get; }

        public double VarianceIfUnrelated { get; }

        public double Mu { get; }

        public double At(int row) => _path[row];
    }
}

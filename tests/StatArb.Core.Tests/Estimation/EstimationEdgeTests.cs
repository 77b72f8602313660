using StatArb.Core.Data;
using StatArb.Core.Estimation;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Estimation;

/// <summary>The least data and the furthest options that estimation takes, and what it says of the next.</summary>
public class EstimationEdgeTests
{
    private static readonly ReturnTable Returns = Market.Returns();
    private static readonly SpreadModelEstimator TwoFactors = new() { Factors = new Eigenportfolios(2), MaxStocks = 1 };

    [Test]
    public void A_fit_without_a_model_is_saved_with_its_reason()
    {
        using var folder = new TempFolder();
        var fit = new SpreadModelEstimator { MaxPValue = 1e-300 }.Fit(Market.Returns(), new());
        fit.Save(folder["fit.json"]);
        var loaded = SpreadFit.Load(folder["fit.json"]);
        Assert.That(loaded.HasModel, Is.False);
        Assert.That(loaded.Failure, Does.StartWith("None of the"));
    }

    [Test]
    public void A_gap_does_not_make_a_constant_price_move()
    {
        var returns = Prices([5, 5, null, 5, 5], [5, 6, 7, 6, 5]).Returns();
        Assert.That(new Universe(returns).Eligible, Is.EqualTo([1]));
    }

    [Test]
    public void Phillips_Perron_says_how_many_points_it_needs() =>
        Assert.That(() => new PhillipsPerron().Test([1, 2]), Throws.ArgumentException.With.Message.Contain("has 2"));

    [TestCase(5, 4, null)]
    [TestCase(4, 1, "needs at least 5 returns, but has 4")]
    [TestCase(5, 5, "MaxStocks must be below the 5 returns")]
    public void A_window_has_three_returns_beyond_its_factors_and_one_beyond_its_stocks(
        int days,
        int stocks,
        string? error
    ) =>
        Assert.That(
            () => (TwoFactors with { MaxStocks = stocks }).Fit(Returns.Last(days)),
            error is null ? Throws.Nothing : Throws.ArgumentException.With.Message.Contain(error)
        );

    [TestCase(2, true)]
    [TestCase(3, false)]
    public void A_window_has_a_stock_beyond_its_factors(int stocks, bool isShort)
    {
        var fit = TwoFactors.Fit(Returns.Select(Returns.Tickers.Take(stocks)));
        Assert.That(fit.Stocks.Select(stock => stock.Reason), Has.Exactly(isShort ? 2 : 0).Contain("3 are needed"));
    }

    [Test]
    public void The_chosen_stocks_are_told_their_rank()
    {
        var fit = (TwoFactors with { MaxStocks = 2 }).Fit(Returns);
        string ReasonOf(string ticker) => fit.Stocks.Single(stock => stock.Ticker == ticker).Reason;

        Assert.That(ReasonOf(fit.Tickers[0]), Does.Contain("ranks 1 of 2"));
        Assert.That(ReasonOf(fit.Tickers[1]), Does.Contain("ranks 2 of 2"));
        Assert.That(
            fit.Stocks.Select(stock => stock.Reason),
            Has.Exactly(fit.PassedCount - 2).Contain("2 faster stocks")
        );
    }

    [Test]
    public void A_constant_stock_has_nothing_to_explain()
    {
        var prices = Prices([1, 1, 1, 1, 1], [1, 2, 3, 5, 4]);
        var regression = FactorRegression.Fit(prices.Returns(), prices.Select("B").Returns().ToMatrix());
        Assert.That(regression.RSquared, Is.EqualTo(new[] { 0, 1 }).Within(1e-12));
    }

    [Test]
    public void Factors_are_not_built_from_what_the_table_lacks()
    {
        Assert.That(
            () => new NamedFactors("NOPE").Build(Returns),
            Throws.ArgumentException.With.Message.Contain("NOPE")
        );
        Assert.That(
            () => new Eigenportfolios(3).Build(Returns.Last(3)),
            Throws.ArgumentException.With.Message.Contain("3 usable stocks and 4 rows")
        );
    }

    [Test]
    public void Sums_of_three_points_give_the_statistic_by_hand_and_those_of_a_line_none()
    {
        // For 1, 2 and 1 the slope is −1/5 and the residuals are 1.2 and −0.6, so t = −0.2/√(1.8/5).
        var test = new DickeyFuller();

        Assert.That(
            test.TestFromSums(new(3, 1, 1, 4.0 / 3, 2.0 / 3, 2))?.Statistic,
            Is.EqualTo(-1.0 / 3).Within(1e-12)
        );
        Assert.That(test.TestFromSums(new(3, 1, 3, 2, 2, 2)), Has.Property(nameof(UnitRootResult.Statistic)).Null);
    }

    [Test]
    public void A_series_without_autocorrelation_has_no_speed() =>
        Assert.That(OrnsteinUhlenbeck.Fit([1, 0, -1, 0]), Is.Null);

    [Test]
    public void Options_out_of_range_are_refused_by_name()
    {
        (Func<object> Make, string Name)[] cases =
        [
            (() => new SpreadModelEstimator { MaxStocks = 0 }, "MaxStocks"),
            (() => new SpreadModelEstimator { MaxPValue = 1.1 }, "MaxPValue"),
            (() => new SpreadModelEstimator { MinRSquared = -0.1 }, "MinRSquared"),
            (() => new SpreadModelEstimator { HedgeRisk = -0.1 }, "HedgeRisk"),
            (() => new MarketSettings { Rate = -1.1 }, "Rate"),
            (() => new MarketSettings { PeriodsPerYear = 367 }, "PeriodsPerYear"),
            (() => new CloseCheckOptions { MaxSigmas = 0 }, "MaxSigmas"),
            (() => new CloseCheckOptions { MaxMove = -0.1 }, "MaxMove"),
            (() => new CloseCheckOptions { MaxSplitSigmas = 0 }, "MaxSplitSigmas"),
            (() => new PairScreen { Lags = 251 }, "Lags"),
            (() => new PairScreen { MinOverlap = 0 }, "MinOverlap"),
            (() => new PairScreen { Significance = 1.1 }, "Significance"),
            (() => new PairScreen { Threads = 0 }, "Threads"),
            (() => new DickeyFuller { Lags = -1 }, "Lags"),
            (() => new Kpss { Lags = -1 }, "Lags"),
            (() => new Kpss { Trend = Trend.None }, "Trend"),
            (() => new NamedFactors(), "number of tickers"),
            (() => OrnsteinUhlenbeck.Fit([1, 2])!, "series"),
            (() => OrnsteinUhlenbeck.Fit([1, 2, double.NaN])!, "series"),
            (() => OrnsteinUhlenbeck.Fit([1, 2, 3], 0)!, "periodsPerYear"),
            (() => new CointegrationReport(Market, ["S1", "S2"], -1), "lags"),
        ];

        foreach (var (make, name) in cases)
        {
            Assert.That(() => make(), Throws.InstanceOf<ArgumentException>().With.Message.Contain(name));
        }
    }

    [Test]
    public void A_screen_writes_its_best_pairs_with_each_figure_under_its_name()
    {
        var screen = new PairScreen().Run(Market.Select(Market.Tickers.Take(4)));
        var best = screen.Pairs[0];
        using var csv = new StringWriter();

        screen.WriteCsv(csv, top: 2);

        var lines = $"{csv}".TrimEnd().Split('\n');
        object?[] cells =
        [
            best.First,
            best.Second,
            best.Statistic,
            best.PValue,
            best.QValue,
            best.HedgeRatio,
            best.HalfLifePeriods,
            130,
        ];
        Assert.That(lines, Has.Length.EqualTo(3));
        Assert.That(lines[1].Split(','), Is.EqualTo(cells.Select(cell => FormattableString.Invariant($"{cell}"))));
        Assert.That(screen.ExpectedByChance, Is.EqualTo(0.3).Within(1e-15));
        Assert.That(() => screen.Pairs[6], Throws.InstanceOf<ArgumentException>());
        Assert.That(() => screen.WriteCsv(csv, top: 0), Throws.InstanceOf<ArgumentException>());
    }

    [TestCase(5, 130, "carried over gaps")]
    [TestCase(6, 114, "longest stretch")]
    public void A_screen_bridges_a_gap_of_five_rows(int gap, int overlap, string note)
    {
        var four = Market.Select(Market.Tickers.Take(4));
        var screen = new PairScreen().Run(four.Edit((t, j) => j == 0 && t >= 10 && t < 10 + gap ? null : four[t, j]));

        Assert.That(screen.Pairs.Min(pair => pair.Overlap), Is.EqualTo(overlap));
        Assert.That(screen.Notes[0], Does.Contain(note).And.EndWith($"1 ({four.Tickers[0]})."));
        Assert.That(screen.Notes, Has.Count.EqualTo(gap - 4));
    }

    [TestCase(60, 3)]
    [TestCase(59, 1)]
    public void A_stock_needs_sixty_prices(int prices, int pairs)
    {
        var three = Market.Select(Market.Tickers.Take(3));
        var screen = new PairScreen().Run(three.Edit((t, j) => j == 0 && t >= prices ? null : three[t, j]));
        Assert.That(screen.Pairs, Has.Count.EqualTo(pairs));
    }

    [Test]
    public void Returns_are_screened_as_the_prices_that_they_came_from()
    {
        var three = Market.Select(Market.Tickers.Take(3));
        var late = three.Edit((t, j) => j == 1 && t < 20 ? null : three[t, j]);
        double[] Figures(DatedTable table) =>
            [.. new PairScreen().Run(table).Pairs.SelectMany(pair => new[] { pair.Statistic, pair.Overlap })];

        Assert.That(Figures(late.Returns()), Is.EqualTo(Figures(late)).Within(1e-8));
    }
}

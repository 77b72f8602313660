using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Backtesting;
using StatArb.Core.Backtesting.Checks;
using StatArb.Core.Data;
using StatArb.Core.Models;
using StatArb.Core.Solvers;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>The small sums behind a check, each against one done another way.</summary>
public class CheckArithmeticTests
{
    [TestCase(19, null)]
    [TestCase(20, 0.5)]
    public void Realized_reversion_needs_twenty_days_with_a_prediction(int days, double? slope)
    {
        double[] squares = [0, .. Enumerable.Repeat(2.0, days)];
        var sample = new ReversionSample(3, Array.ConvertAll(squares, square => square / 2), squares);
        Assert.That(ReversionSample.Pool([Window(sample)])?.Slope, Is.EqualTo(slope));
    }

    [Test]
    public void Its_error_has_Bartlett_weights_on_the_days_that_windows_share()
    {
        // Two windows add up to scores of +1 on ten days and −1 on the next ten. With two lags the variance is
        // 20 + 2·(2/3)·17 + 2·(1/3)·14 = 52, and the squares come to 40.
        double[] ones = [.. Enumerable.Repeat(1.0, 20)];
        double[] products = [.. Enumerable.Repeat(1.0, 10), .. Enumerable.Repeat(-1.0, 10)];

        var pooled = ReversionSample.Pool([Window(new(5, products, ones)), Window(new(5, ones, ones)), Window(null)]);

        Assert.That(pooled?.Slope, Is.EqualTo(0.5));
        Assert.That(pooled?.StandardError, Is.EqualTo(Math.Sqrt(52) / 40).Within(1e-15));
    }

    [Test]
    public void Every_order_of_three_days_is_about_as_likely()
    {
        var shuffler = new DayShuffler(Prices([1, 2, 3, 4]).Returns());
        var orders = Enumerable
            .Range(0, 1200)
            .Select(seed => string.Join(' ', shuffler.Shuffle(seed).ToMatrix().Column(0)));
        Assert.That(
            orders.CountBy(order => order).Select(count => count.Value).ToList(),
            Has.Count.EqualTo(6).And.All.InRange(155, 245)
        );
    }

    [TestCase(9, "1-2 3-4 5-6 7-8")]
    [TestCase(7, "1-1 2-3 4-4 5-6")]
    [TestCase(3, "1-1 2-2")]
    public void Quarters_share_out_the_returns(int dates, string expected)
    {
        static int Number(DateOnly date) => date.DayNumber - Day(0).DayNumber;
        var quarters = Quarters.Of([.. Enumerable.Range(0, dates).Select(Day)]);
        Assert.That(
            quarters.Select(part => $"{Number(part.First)}-{Number(part.Last)}"),
            Is.EqualTo(expected.Split(' '))
        );
    }

    [TestCase(0.1, 2, 0, 0.05)]
    [TestCase(0.1, 2, 0.04, 0.03)]
    [TestCase(-0.1, 0.5, 0, -0.2)]
    [TestCase(50, 1, -0.99, 50.99)]
    [TestCase(0.1, 0, 0, null)]
    [TestCase(-1, 1, 0, null)]
    public void One_day_breaks_even_at_its_lead_over_its_turnover(
        double gain,
        double traded,
        double interest,
        double? cost
    ) =>
        Assert.That(
            BreakEven.Cost([gain], [traded], interest),
            cost is null ? Is.Null : Is.EqualTo(cost).Within(1e-10)
        );

    [Test]
    public void A_loss_or_no_profit_has_no_shares()
    {
        Assert.That(Concentration.OfBestDays([1, -1]), Is.Null);
        Assert.That(Concentration.OfBestDays([.. Enumerable.Repeat(1.0, 10), -6]), Is.EqualTo(2.5));
    }

    [Test]
    public void The_true_parameters_hold_the_policy_of_the_simulations_own_model()
    {
        var settings = new SimulatedMarketOptions
        {
            Stocks = 8,
            Days = 30,
            Factors = 2,
            CointegratedShare = 0.25,
        };
        var truth = new SimulatedMarket(settings);
        var planted = new PlantedMarket(settings);
        var options = new BacktestOptions
        {
            Train = 20,
            Rate = 0.03,
            Strategies = [planted.TrueParameters],
        };

        var held = Backtest.Run(planted.Prices, options).Strategies[0].Days[0].Positions;

        // The market has a volatility of 18% and a drift of 7%, and the other factor a volatility of 8%.
        var beta = truth.Beta.SubMatrix(0, 2, 0, 2);
        var own = CreateMatrix.DenseDiagonal(2, 2, i => truth.Sigma[i] * truth.Sigma[i]);
        var shared = CreateMatrix.Dense(2, 2, (i, j) =>
            (0.0324 * beta[i, 0] * beta[j, 0]) + (0.0064 * beta[i, 1] * beta[j, 1])
        );
        var total = own + shared.MapIndexed((i, j, value) => i == j ? 2 * value : value);
        var drift = (0.07 * beta.Column(0)) - 0.03;
        var model = new SpreadModel(total, own, own, beta, truth.Delta.SubVector(0, 2), 0 * drift, drift, 0.03);
        var stocks = truth.Prices.Returns().ToMatrix().SubMatrix(0, 20, 0, 2).ColumnSums();
        var spreads = stocks - (beta * truth.FactorReturns.ToMatrix().SubMatrix(0, 20, 0, 2).ColumnSums());
        var expected = new double[2];
        Hjb.SolveSteadyState(model, options.Gamma).Policy.Weights(spreads.ToArray(), expected);
        Assert.That(held.Select(position => position.Weight), Is.EqualTo(expected).Within(1e-10));
    }

    [Test]
    public void A_planted_market_has_an_edge_and_its_truth_trades_no_other()
    {
        var planted = new PlantedMarket(new() { Stocks = 8, Days = 30 });
        var later = Table(planted.Prices.Dates.Select(date => date.AddYears(1)), planted.Prices.Tickers, (t, j) =>
            planted.Prices[t, j]
        );

        Assert.That(() => new PlantedMarket(new() { CointegratedShare = 0 }), Throws.ArgumentException);
        Assert.That(planted.Prices.Notes.Single().Kind, Is.EqualTo(DataFindingKind.Simulated));
        Assert.That(
            () => Backtest.Run(later, new() { Train = 20, Strategies = [planted.TrueParameters] }),
            Throws.ArgumentException.With.Message.Contain("only its own market")
        );
    }

    [Test]
    public void The_chance_figures_are_means_over_the_shuffles()
    {
        var backtest = Backtest.Run(Prices([1, 2, 3, 5]), Fixtures.Custom.Holding(1));
        Performance[] figures = [backtest.Strategies[0].Performance];
        CheckRun[] placebos = [new(figures, 0.25, new(-0.5, 1)), new(figures, 0.75, new(0.25, 1))];

        var check = new CheckResult(backtest, new(), new([figures, figures, figures], figures, [], placebos), 1);

        Assert.That(new[] { check.ChancePassRate, check.ChanceReversion }, Is.EqualTo(new[] { 0.5, -0.125 }));
    }

    private static BacktestWindow Window(ReversionSample? sample) =>
        new(new(1, 1), Day(0), null) { Reversion = sample };
}

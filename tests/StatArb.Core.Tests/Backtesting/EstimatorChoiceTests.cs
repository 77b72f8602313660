using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>Backtests with other estimators and factors than the default ones.</summary>
public class EstimatorChoiceTests
{
    private static readonly SpreadModelEstimator Estimator = (SpreadModelEstimator)Small.Estimator;

    [Test]
    public void A_users_estimator_and_factor_builder_give_what_the_library_does_with_the_same_numbers()
    {
        var expected = Backtest.Run(Ragged(1), Small with { Benchmark = "MARKET" }).Strategies[1].Curve.Wealth;
        var actual = Backtest
            .Run(Ragged(1), Small with { Benchmark = "MARKET", Estimator = new Rebuilding() })
            .Strategies[1]
            .Curve.Wealth;
        Assert.That(actual, Is.EqualTo(expected).Within(1e-10));
    }

    [Test]
    public void A_users_estimator_gets_its_inputs_and_may_find_too_few_stocks()
    {
        var prices = Market.Edit((t, j) => j is > 1 and < 36 && t < 20 ? null : Market[t, j]);
        var members = new Membership(
            Market.Tickers.Take(36).Select(ticker => new MembershipSpell(ticker, DateOnly.MinValue))
        );
        foreach (var estimator in new[] { Estimator, Estimator with { Factors = new NamedFactors("INDEX") } })
        {
            var options = Small with { Estimator = estimator, Membership = members };
            Assert.That(
                Backtest.Run(prices, options with { Estimator = new Forwarding(estimator) }).Strategies[1].Curve.Wealth,
                Is.EqualTo(Backtest.Run(prices, options).Strategies[1].Curve.Wealth)
            );
        }

        Assert.That(
            () => Backtest.Run(Market.Select("S0", "S1"), Small),
            Throws.ArgumentException.With.Message.Contain("at least 3 stocks")
        );
    }

    [Test]
    public void A_hedge_in_a_named_factor_cancels_the_exposure()
    {
        var options = Small with
        {
            Estimator = Estimator with { Factors = new NamedFactors("INDEX") },
            Strategies = [new SScoreStrategy()],
        };
        var days = Backtest.Run(Market, options).Strategies[0].Days;
        Assert.That(days.Count(day => day.Leverage > 0.1), Is.GreaterThan(20));
        Assert.That(days.SelectMany(day => day.FactorExposure), Is.Not.Empty.And.All.Zero.Within(1e-12));
    }

    private sealed class Rebuilding : IModelEstimator, IFactorBuilder
    {
        public FactorSet Build(ReturnTable returns) =>
            new(returns.Tickers, new Eigenportfolios(2).Build(returns).Weights);

        public SpreadFit Fit(ReturnTable returns, MarketSettings? market = null) =>
            (Estimator with { Factors = this }).Fit(returns, market) is { HasModel: true } fit
                ? new(returns, fit.Tickers, fit.Model, fit.Factors, fit.Alpha)
                : SpreadFit.Failed(returns, "Nothing passed.");
    }

    private sealed class Forwarding(IModelEstimator estimator) : IModelEstimator
    {
        public IReadOnlyList<string> Inputs => estimator.Inputs;

        public SpreadFit Fit(ReturnTable returns, MarketSettings? market = null) => estimator.Fit(returns, market);
    }
}

using System.Reflection;
using System.Runtime.CompilerServices;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Solvers;
using StatArb.Extension.Tests.Parts;
using static StatArb.Extension.Tests.Market;

namespace StatArb.Extension.Tests;

public class PartTests
{
    private static readonly Assembly Core = typeof(PriceTable).Assembly;

    private static IEnumerable<Type> Interfaces => Core.ExportedTypes.Where(type => type.IsInterface);

    [Test]
    public void This_assembly_sees_no_internals() =>
        Assert.That(
            Core.GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName),
            Has.None.Contain("Extension")
        );

    [TestCaseSource(nameof(Interfaces))]
    public void Every_interface_is_implemented_here_and_hides_no_member(Type contract)
    {
        Assert.That(typeof(PartTests).Assembly.GetTypes().Where(contract.IsAssignableFrom), Is.Not.Empty);
        Assert.That(contract.GetMethods(BindingFlags.NonPublic | BindingFlags.Instance), Is.Empty);
    }

    [Test]
    public void Factors_from_the_stocks() =>
        AssertSameBacktest(With(Estimator with { Factors = new PlainEigenportfolios(2) }), Options);

    [Test]
    public void Factors_from_a_named_column() =>
        AssertSameBacktest(
            With(Estimator with { Factors = new OneTickerFactor("MARKET") }),
            With(Estimator with { Factors = new NamedFactors("MARKET") })
        );

    [Test]
    public void A_factor_builder_may_keep_its_table()
    {
        ReturnTable? kept = null;
        var keeper = new InlineFactors(returns => Estimator.Factors.Build(kept = returns));

        var fit = (Estimator with { Factors = keeper }).Fit(Prices.Returns().Last(60));

        Matrices.AssertClose(Estimator.Factors.Build(kept!).Weights, fit.Factors.Weights, 1e-12);
    }

    [Test]
    public void A_factor_builder_can_ask_for_enough_stocks() =>
        Assert.That(
            () => Backtest.Run(Prices, With(Estimator with { Factors = new PlainEigenportfolios(16) })),
            Throws.ArgumentException.With.Message.Contain("at least 17 stocks")
        );

    [Test]
    public void Covariances() =>
        AssertSameBacktest(
            With(Estimator with { FactorCovariance = new PlainCovariance(), SpreadCovariance = new PlainCovariance() }),
            With(Estimator with { FactorCovariance = new SampleCovariance() })
        );

    [Test]
    public void A_stationarity_test([Values] bool fromSums) =>
        AssertSameBacktest(
            With(Estimator with { StationarityTest = fromSums ? new SumsOnlyTest() : new SeriesOnlyTest() }),
            Options
        );

    [Test]
    public void A_strategy_and_its_policy() =>
        AssertSameBacktest(
            Options with
            {
                Strategies = [new PlainMyopicStrategy()],
            },
            Options with
            {
                Strategies = [Strategy.Myopic(Constraint.None)],
            }
        );

    [Test]
    public void A_cost_model() =>
        AssertSameBacktest(
            Options with
            {
                Costs = new PlainCosts(basisPoints: 7, borrowFee: 0.03),
            },
            Options with
            {
                Costs = Costs.Sum(Costs.BasisPoints(7), Costs.BorrowFee(0.03)),
            }
        );

    [Test]
    public void A_file_format()
    {
        using var folder = new TempFolder();
        BinaryPriceFormat.Write(Prices, folder["prices.bin"]);

        var read = PriceFile.Read(folder["prices.bin"], new() { Formats = [new BinaryPriceFormat()] });

        Assert.That(read.Tickers, Is.EqualTo(Prices.Tickers));
        Assert.That(read.Dates.Select(read.On), Is.EqualTo(Prices.Dates.Select(Prices.On)));
    }

    private static BacktestOptions With(IModelEstimator estimator) => Options with { Estimator = estimator };
}

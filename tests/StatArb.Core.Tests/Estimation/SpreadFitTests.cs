using System.Security.Cryptography;
using System.Text;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;
using StatArb.Core.Tests.Fixtures;
using StatArb.Core.Tests.Solvers;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Estimation;

public class SpreadFitTests
{
    // A fit with a model as release 1.0.0 wrote it: without Σ0, η and loadings.
    private const string FirstRelease = """
        {"date":"2024-01-03","periodsPerYear":12,"failure":null,"passed":2,
        "model":{"tickers":["A"],"alpha":[0.12],"spreads":[[0.01],[0.02]],"factorTickers":["F"],"factorWeights":[[1]],
        "sigma1":[[0.09]],"sigma2":[[0.03]],"sigma3":[[0.04]],"beta":[[2]],"delta":[6],"theta":[0.5],"mu":[0.25],
        "rate":0.02},
        "stocks":[{"ticker":"B","verdict":"Outranked","reason":"Slow.","alpha":0.3,"beta":[0.7],"rSquared":0.4,
        "test":{"statistic":-3,"pValue":0.005,"lags":1,"observations":9,"criticalValues":[-2.6,-1.9,-1.6],
        "failure":null},"process":{"theta":0.1,"deviation":0.2,"autocorrelation":0.8,"delta":2.7,"deltaError":1.5}},
        {"ticker":"C","verdict":"Gap","reason":"Gap.","alpha":null,"beta":[],"rSquared":null,"test":null,
        "process":null}]}
        """;

    // Monthly bars. B is exactly 0.01 + 3F, and C lists late.
    private static readonly ReturnTable Returns = new(
        Enumerable.Range(0, 5).Select(Fixture.Day),
        ["B", "F", "A", "C"],
        new double?[,]
        {
            { 0.04, 0.01, 0.05, null },
            { -0.05, -0.02, 0.01, 0.01 },
            { 0.10, 0.03, 0.02, 0.02 },
            { 0.01, 0.00, null, 0.01 },
            { 0.07, 0.02, 0.09, 0.03 },
        }
    );

    private static readonly ReturnTable Training = Returns.Between(Fixture.Day(0), Fixture.Day(2));
    private static readonly SpreadModel Model = RandomModels.Scalar(0.09, 0.03, 0.04, 6).WithBeta(Rows([2]));
    private static readonly FactorSet Factor = new(["F"], Rows([1]));

    private static SpreadFit Plain => new(Training, ["A"], Model, Factor, Vec(0.12), 12);

    [Test]
    public void The_spreads_are_those_worked_by_hand()
    {
        // ΔZ = A − 0.01 − 2F, and a day without a price has a return of 0.
        AssertClose(Plain.TrainingSpreads.Column(0), Vec(0.02, 0.06, 0.01), 1e-14);
        AssertClose(Plain.Spreads, Vec(0.01), 1e-14);
        AssertClose(Plain.SpreadsOver(Returns).Column(0), Vec(0, 0.04), 1e-14);
        AssertClose(Plain.SpreadsOver(Returns.Last(3)).Column(0), Vec(0, 0.04), 1e-14);
        Assert.That(Plain.ToString(), Is.EqualTo("2024-01-03: 1 of 1 passing stocks: A"));
    }

    [Test]
    public void By_default_the_model_gives_its_stocks_loadings_and_least_squares_the_others()
    {
        var loadings = Plain.FactorLoadings!;
        Assert.That(loadings.Tickers, Is.EqualTo(["A", "B", "F"]));
        AssertClose(loadings.Beta, Rows([2], [3], [1]), 1e-13);
        Assert.That(Plain is { FactorCovariance: null, FactorDrifts: null, Stocks: [], PeriodsPerYear: 12 });
    }

    [Test]
    public void Collinear_factors_leave_only_the_models_own_loadings()
    {
        var model = Model.WithBeta(Rows([1, 1]));
        var fit = new SpreadFit(Training, ["A"], model, new(["F"], Rows([1, 2])), Vec(0));
        Assert.That(fit.FactorLoadings!.Tickers, Is.EqualTo(["A"]));
    }

    [Test]
    public void All_that_a_user_sets_is_kept_by_saving_and_by_a_new_model()
    {
        using var folder = new TempFolder();
        var given = new SpreadFit(Training, ["A"], Model, Factor, Vec(0.12), 12)
        {
            PassedCount = 4,
            Stocks =
            [
                new("A", Verdict.Selected, "Fast.")
                {
                    Alpha = 0.12,
                    Beta = [2],
                    RSquared = 0.5,
                },
            ],
            FactorLoadings = new(["Z", "A"], Rows([7], [2])),
            FactorCovariance = Rows([0.0125]),
            FactorDrifts = Vec(0.08),
        };
        given.Save(folder["fit.json"]);

        foreach (var fit in new[] { given, SpreadFit.Load(folder["fit.json"]), given.WithModel(Model, Vec(0)) })
        {
            Assert.That(fit is { PassedCount: 4, PeriodsPerYear: 12, FactorLoadings.Tickers: ["Z", "A"] });
            Assert.That(fit.Stocks is [{ Ticker: "A", Reason: "Fast.", Alpha: 0.12, Beta: [2], RSquared: 0.5 }]);
            Assert.That(fit.FactorLoadings!.Beta, Is.EqualTo(Rows([7], [2])));
            Assert.That(fit.FactorCovariance, Is.EqualTo(Rows([0.0125])));
            Assert.That(fit.FactorDrifts, Is.EqualTo(Vec(0.08)));
        }
    }

    [Test]
    public void A_new_alpha_moves_the_spreads_of_the_copy_alone()
    {
        var fit = Plain;
        var changed = fit.WithModel(Model.WithSpeeds(9), Vec(0.36));

        AssertClose(changed.TrainingSpreads.Column(0), Vec(0, 0.02, -0.05), 1e-14);
        AssertClose(changed.SpreadsOver(Returns).Column(0), Vec(-0.08, -0.06), 1e-14);
        AssertClose(fit.Spreads, Vec(0.01), 1e-14);
        Assert.That(changed.Model.Delta[0], Is.EqualTo(9));
    }

    [Test]
    public void Parts_that_disagree_are_refused()
    {
        static void Refuses(string message, Func<object> build) =>
            Assert.That(build, Throws.InstanceOf<ArgumentException>().With.Message.Contain(message));
        static SpreadFit Loaded(FactorLoadings loadings) =>
            new(Training, ["A"], Model, Factor, Vec(0)) { FactorLoadings = loadings };

        Refuses("one for each ticker", () => new SpreadFit(Training, ["A", "B"], Model, Factor, Vec(0, 0)));
        Refuses("one for each factor", () => new SpreadFit(Training, ["A"], Model, new(["F"], Rows([1, 2])), Vec(0)));
        Refuses("alpha must have 1", () => new SpreadFit(Training, ["A"], Model, Factor, Vec(0, 0)));
        Refuses("'X' is not among", () => new SpreadFit(Training, ["X"], Model, Factor, Vec(0)));
        Refuses("periodsPerYear", () => new SpreadFit(Training, ["A"], Model, Factor, Vec(0), 0));
        Refuses("periodsPerYear", () => new SpreadFit(Training, "None.", 0));
        Refuses("training returns", () => SpreadFit.Failed(Training.Last(0), "None."));
        Refuses("model", () => new SpreadFit(Training, ["A"], null!, Factor, Vec(0)));
        Refuses("factors", () => new SpreadFit(Training, ["A"], Model, null!, Vec(0)));
        Refuses("PassedCount", () => new SpreadFit(Training, ["A"], Model, Factor, Vec(0)) { PassedCount = 0 });
        Refuses("1×1", () => new SpreadFit(Training, ["A"], Model, Factor, Vec(0)) { FactorCovariance = Rows([1, 0]) });
        Refuses("1 elements", () => new SpreadFit(Training, ["A"], Model, Factor, Vec(0)) { FactorDrifts = Vec(1, 0) });
        Refuses("lack A", () => Loaded(new(["B"], Rows([1]))));
        Refuses("number of factors", () => Loaded(new(["A"], Rows([1, 2]))));
        Refuses("2×1", () => new FactorLoadings(["A", "B"], Rows([1])));
        Refuses("number of tickers", () => new FactorLoadings([], Rows([1])));
        Refuses("number of factors", () => new FactorLoadings(["A"], Matrix<double>.Build.Dense(1, 0)));
        Refuses("the fit's β", () => Plain.WithModel(Model.WithBeta(Rows([2.1])), Vec(0)));
        Refuses("alpha must have 1", () => Plain.WithModel(Model, Vec(0, 0)));

        StockFit stock = new("A", Verdict.Selected, "Fast.");
        Refuses("repeats A", () => new SpreadFit(Training, "None.", 12) { Stocks = [stock, stock] });
    }

    [Test]
    public void A_fit_without_a_model_may_still_have_loadings()
    {
        var fit = new SpreadFit(Training, "None passed.", 12) { FactorLoadings = new(["A"], Rows([2])), Stocks = [] };

        Assert.That(fit is { HasModel: false, PassedCount: 0, FactorCovariance: null, FactorLoadings.Tickers: ["A"] });
        Assert.That(fit.ToString(), Is.EqualTo("2024-01-03: None passed."));
        Assert.That(SpreadFit.Failed(Training, "None passed.").FactorLoadings, Is.Null);
    }

    [Test]
    public void A_file_of_the_first_release_opens_whole_and_saves_again()
    {
        using var folder = new TempFolder();
        var opened = Open(FirstRelease);
        opened.Save(folder["again.json"]);

        foreach (var fit in new[] { opened, SpreadFit.Load(folder["again.json"]) })
        {
            var model = fit.Model;
            double[] covariances = [model.Sigma1[0, 0], model.Sigma2[0, 0], model.Sigma3[0, 0]];
            double[] drifts = [model.Delta[0], model.Theta[0], model.Mu[0], model.Rate];
            Assert.That(covariances, Is.EqualTo([0.09, 0.03, 0.04]));
            Assert.That(drifts, Is.EqualTo([6, 0.5, 0.25, 0.02]));
            AssertClose(fit.SpreadsOver(Returns).Column(0), Vec(0.01, 0.05), 1e-14);
            Assert.That(fit is { PassedCount: 2, FactorCovariance: null, FactorLoadings.Tickers: ["A", "B"] });
            Assert.That(fit.FactorLoadings!.Beta, Is.EqualTo(Rows([2], [0.7])));

            var stock = fit.Stocks[0];
            Assert.That(stock.UnitRoot is { Statistic: -3, PValue: 0.005, Lags: 1, Observations: 9 });
            Assert.That(stock.UnitRoot!.CriticalValues, Is.EqualTo(new CriticalValues(-2.6, -1.9, -1.6)));
            Assert.That(stock.Process is { Theta: 0.1, StationaryDeviation: 0.2, Delta: 2.7, DeltaStandardError: 1.5 });
            Assert.That(fit.Stocks[1] is { Verdict: Verdict.Gap, UnitRoot: null, Process: null });
        }
    }

    [TestCase("[[0.01],[0.02]]", "[[0.01],[0.02,0]]", "rows differ")]
    [TestCase("[[0.01],[0.02]]", "[]", "is empty")]
    [TestCase("[[0.01],[0.02]]", "[[0.01,0]]", "Spreads must be")]
    [TestCase("\"periodsPerYear\":12", "\"periodsPerYear\":0", "PeriodsPerYear")]
    [TestCase("\"stocks\":[", "\"stocks\":[null,", "is damaged")]
    [TestCase("\"failure\":null,\"passed\"", "\"failure\":\"None.\",\"passed\"", "either a model or a failure")]
    public void A_file_with_a_true_checksum_is_still_checked(string good, string bad, string message) =>
        Assert.That(
            () => Open(FirstRelease.Replace(good, bad, StringComparison.Ordinal)),
            Throws.TypeOf<InvalidDataException>().With.Message.Contain(message)
        );

    [Test]
    public void The_factors_covariance_and_drifts_are_those_of_their_returns([Values] bool hasBenchmark)
    {
        var returns = Fixture.Market.Returns();
        var estimator = new SpreadModelEstimator
        {
            Factors = new Eigenportfolios(2),
            FactorCovariance = new SampleCovariance(),
            HedgeRisk = 0,
        };
        var market = new MarketSettings
        {
            Benchmark = hasBenchmark ? "INDEX" : null,
            Rate = 0.03,
            PeriodsPerYear = 52,
        };

        var fit = estimator.Fit(returns, market);

        var factors = (returns.Select(fit.Factors.Tickers).ToMatrix() * fit.Factors.Weights).ToColumnArrays();
        var sigma0 = Matrix<double>.Build.Dense(2, 2, (i, j) => 52 * factors[i].Covariance(factors[j]));
        var marketMean = hasBenchmark ? returns.Select("INDEX").ToMatrix().Column(0).Mean() : factors[0].Mean();
        var eta = Vec(52 * marketMean, 0.03);
        var model = fit.Model;
        AssertClose(fit.FactorCovariance!, sigma0, 1e-12);
        AssertClose(fit.FactorDrifts!, eta, 1e-12);
        AssertClose(model.Sigma1, (model.Beta * sigma0 * model.Beta.Transpose()) + model.Sigma3, 1e-12);
        AssertClose(model.Theta, (model.Mu + 0.03 - fit.Alpha - (model.Beta * eta)) / model.Delta, 1e-10);
    }

    private static SpreadFit Open(string content)
    {
        using var folder = new TempFolder();
        var compact = content.ReplaceLineEndings("");
        var checksum = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(compact))).ToLowerInvariant();
        File.WriteAllText(
            folder["fit.json"],
            $$"""{"format":"statarb-fit","version":1,"sha256":"{{checksum}}","content":{{compact}}}"""
        );
        return SpreadFit.Load(folder["fit.json"]);
    }
}

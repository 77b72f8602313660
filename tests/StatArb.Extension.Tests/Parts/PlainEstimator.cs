using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;

namespace StatArb.Extension.Tests.Parts;

/// <summary>The paper's estimation, as a user would write it from the documentation.</summary>
internal sealed record PlainEstimator(int Factors, int MaxStocks) : IModelEstimator
{
    public ModelSize Size => new() { Factors = Factors, MaxStocks = MaxStocks };

    public IModelEstimator WithSize(ModelSize size) =>
        new PlainEstimator(size.Factors ?? Factors, size.MaxStocks ?? MaxStocks);

    public SpreadFit Fit(ReturnTable returns, MarketSettings? market = null)
    {
        market ??= new();
        var periods = market.PeriodsPerYear;
        var stocks = returns.Select(returns.Tickers.Where(ticker => ticker != market.Benchmark));
        var factors = new PlainEigenportfolios(Factors).Build(stocks);
        var factorReturns = factors.Returns(stocks);
        var regression = FactorRegression.Fit(stocks, factorReturns, periods);
        var spreads = regression.Spreads.ToColumnArrays();
        var processes = Array.ConvertAll(spreads, spread => OrnsteinUhlenbeck.Fit(spread, periods));
        var passed = Enumerable
            .Range(0, spreads.Length)
            .Where(j => processes[j] is not null && new DickeyFuller().Test(spreads[j]).PValue <= 0.01)
            .OrderByDescending(j => processes[j]!.Delta)
            .ToArray();
        if (passed.Length == 0)
        {
            return new(returns, "Nothing passed.", periods) { FactorLoadings = new(stocks.Tickers, regression.Beta) };
        }

        var chosen = passed.Take(MaxStocks).ToArray();
        Vector<double> OfChosen(Func<int, double> value) =>
            Vector<double>.Build.DenseOfEnumerable(chosen.Select(value));
        var beta = Matrix<double>.Build.DenseOfRowVectors(chosen.Select(j => regression.Beta.Row(j)));
        var residuals = Matrix<double>.Build.DenseOfColumnVectors(chosen.Select(j => regression.Residuals.Column(j)));
        var alpha = OfChosen(j => regression.Alpha[j]);
        var delta = OfChosen(j => processes[j]!.Delta);
        var theta = OfChosen(j => processes[j]!.Theta);

        var sigma0 = periods * new LedoitWolf().Estimate(factorReturns);
        var sigma3 = periods * new PlainCovariance().Estimate(residuals);
        var explained = periods * OfChosen(j => regression.RSquared[j] * stocks.ToMatrix().Column(j).Variance());
        var sigma1 =
            (beta * sigma0 * beta.Transpose()) + sigma3 + Matrix<double>.Build.DiagonalOfDiagonalVector(explained);

        var index = market.Benchmark is { } benchmark ? returns.Select(benchmark).ToMatrix() : factorReturns;
        var eta = Vector<double>.Build.Dense(Factors, market.Rate);
        eta[0] = periods * index.Column(0).Mean();
        var mu = alpha + (beta * eta) + delta.PointwiseMultiply(theta) - market.Rate;

        var model = new SpreadModel(sigma1, sigma3, sigma3, beta, delta, theta, mu, market.Rate);
        return new(returns, chosen.Select(j => stocks.Tickers[j]), model, factors, alpha, periods)
        {
            PassedCount = passed.Length,
            FactorCovariance = sigma0,
            FactorDrifts = eta,
        };
    }
}

using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StatArb.Core.Data;
using StatArb.Core.Estimation;

namespace StatArb.Extension.Tests.Parts;

/// <summary>Eigenportfolios from a full decomposition.</summary>
internal sealed class PlainEigenportfolios(int count) : IFactorBuilder
{
    public int? Count => count;

    public int MinFactorsFromStocks => count;

    public FactorSet Build(ReturnTable returns)
    {
        var columns = returns.ToMatrix().ToColumnArrays();
        var vectors = Correlation.PearsonMatrix(columns).Evd(Symmetricity.Symmetric).EigenVectors;
        var weights = Matrix<double>.Build.Dense(columns.Length, count);
        for (var k = 0; k < count; k++)
        {
            var portfolio = vectors.Column(columns.Length - 1 - k);
            portfolio.MapIndexedInplace((i, loading) => loading / columns[i].StandardDeviation());
            weights.SetColumn(k, portfolio / portfolio.Sum());
        }

        return new(returns.Tickers, weights);
    }
}

/// <summary>One factor that is a column of the table.</summary>
internal sealed class OneTickerFactor(string ticker) : IFactorBuilder
{
    public IReadOnlyList<string> Inputs => [ticker];

    public FactorSet Build(ReturnTable returns) => new([ticker], Matrix<double>.Build.Dense(1, 1, 1));
}

internal sealed class PlainCovariance : ICovarianceEstimator
{
    public Matrix<double> Estimate(Matrix<double> observations)
    {
        var columns = observations.ToColumnArrays();
        return Matrix<double>.Build.Dense(columns.Length, columns.Length, (i, j) => columns[i].Covariance(columns[j]));
    }
}

/// <summary>Implements only the member that is required.</summary>
internal sealed class SeriesOnlyTest : IStationarityTest
{
    public UnitRootResult Test(ReadOnlySpan<double> series) => new DickeyFuller().Test(series);
}

/// <summary>Fails if the estimator ignores its short cut.</summary>
internal sealed class SumsOnlyTest : IStationarityTest
{
    public UnitRootResult Test(ReadOnlySpan<double> series) => throw new InvalidOperationException("Not the sums.");

    public UnitRootResult? TestFromSums(SeriesSums sums) => new DickeyFuller().TestFromSums(sums);
}

/// <summary>An estimator written in place, with only the member that is required.</summary>
internal sealed class InlineEstimator(Func<ReturnTable, MarketSettings, SpreadFit> fit) : IModelEstimator
{
    public SpreadFit Fit(ReturnTable returns, MarketSettings? market = null) => fit(returns, market ?? new());
}

/// <summary>A factor builder written in place.</summary>
internal sealed class InlineFactors(Func<ReturnTable, FactorSet> build) : IFactorBuilder
{
    public FactorSet Build(ReturnTable returns) => build(returns);
}

using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>Estimates a <see cref="RiskModel"/> from the eigenportfolios of one window.</summary>
internal static class RiskModelFit
{
    // Where the factors explain most stocks wholly, as with duplicates, the median residual is no floor. This share of
    // the median stock's whole risk then keeps the covariance invertible.
    private const double LeastSpecificShare = 1e-3;

    public static RiskModel Fit(Universe universe, int[] columns, RiskModelOptions options)
    {
        var rows = universe.Window.Dates.Count;
        var wanted = Math.Min(options.MaxFactors, Math.Min((int)Math.Sqrt(columns.Length), rows - 1));
        using var workspace = new Workspace(1, rows, columns.Length);
        var stocks = new StockSample(universe, columns, workspace[0]);
        IFactorBuilder builder = new Eigenportfolios(wanted);
        var portfolios = builder.Build(stocks, []).Portfolios;

        var factors = new Dense(portfolios.Rows, rows);
        factors.AddProductTranspose(1, portfolios.Copy().Scale([], stocks.Deviations), stocks.Values);
        for (var k = 0; k < factors.Rows; k++)
        {
            var deviation = Math.Sqrt(Vectors.Dot(factors.Row(k), factors.Row(k)) / (rows - 1));
            Vectors.Scale(1 / deviation, factors.Row(k));
            Vectors.Scale(1 / deviation, portfolios.Row(k));
        }

        var correlations = new Dense(factors.Rows, columns.Length).AddProduct(1.0 / (rows - 1), factors, stocks.Values);
        var specific = SpecificRisk(correlations, stocks.Deviations, options.SpecificRiskFloor);
        var loadings = correlations.Scale([], stocks.Deviations);
        return new(stocks.Tickers.AsReadOnly(), loadings, specific, portfolios);
    }

    private static double[] SpecificRisk(Dense correlations, double[] deviations, double floorShare)
    {
        // The factors are uncorrelated, so the shares of a stock's variance that they explain add up.
        var specific = new double[deviations.Length];
        for (var i = 0; i < specific.Length; i++)
        {
            var explained = 0.0;
            for (var k = 0; k < correlations.Rows; k++)
            {
                explained += correlations[k, i] * correlations[k, i];
            }

            specific[i] = deviations[i] * Math.Sqrt(Math.Max(1 - explained, 0));
        }

        var floor = Math.Max(floorShare * Median(specific), LeastSpecificShare * Median(deviations));
        return Array.ConvertAll(specific, deviation => Math.Max(deviation, floor));
    }

    private static double Median(double[] values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}

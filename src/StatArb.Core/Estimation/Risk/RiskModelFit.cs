using MathNet.Numerics.Statistics;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;
using StatArb.Core.Numerics.Spectrum;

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

        // A score has a length of 1, so a factor of unit variance is √(n − 1) times it.
        var correlations = PrincipalComponents.Largest(stocks.Values, wanted).Loadings;
        var portfolios = correlations.Copy().Scale([], Array.ConvertAll(stocks.Deviations, deviation => 1 / deviation));
        for (var k = 0; k < portfolios.Rows; k++)
        {
            // The portfolio l/σ returns ‖l‖² times its score. It takes the sign of the eigenportfolio.
            var divisor = Eigenportfolios.Normalize(portfolios.Row(k));
            var squares = Vectors.Dot(correlations.Row(k), correlations.Row(k));
            Vectors.Scale(Math.Abs(divisor) * Math.Sqrt(rows - 1) / squares, portfolios.Row(k));
            Vectors.Scale(Math.Sign(divisor) / Math.Sqrt(rows - 1), correlations.Row(k));
        }

        var specific = SpecificRisk(correlations, stocks.Deviations, options.SpecificRiskFloor);
        var loadings = correlations.Scale([], stocks.Deviations);
        return new(stocks.Tickers.AsReadOnly(), loadings, specific, portfolios);
    }

    private static double[] SpecificRisk(Dense correlations, double[] deviations, double floorShare)
    {
        // The factors are uncorrelated, so the shares of a stock's variance that they explain add up.
        var explained = new double[deviations.Length];
        for (var k = 0; k < correlations.Rows; k++)
        {
            var row = correlations.Row(k);
            for (var i = 0; i < row.Length; i++)
            {
                explained[i] += row[i] * row[i];
            }
        }

        var specific = new double[deviations.Length];
        for (var i = 0; i < specific.Length; i++)
        {
            specific[i] = deviations[i] * Math.Sqrt(Math.Max(1 - explained[i], 0));
        }

        var floor = Math.Max(floorShare * Median(specific), LeastSpecificShare * Median(deviations));
        return Array.ConvertAll(specific, deviation => Math.Max(deviation, floor));
    }

    private static double Median(double[] values) => ArrayStatistics.MedianInplace((double[])values.Clone());
}

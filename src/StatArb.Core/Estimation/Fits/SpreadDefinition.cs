using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Data;
using StatArb.Core.Models;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// A model, and what ties its spreads to tickers: ΔZ = R − αΔt − βF. The arrays are never written to.
/// </summary>
/// <param name="Model">The model, with β.</param>
/// <param name="Tickers">Its stocks.</param>
/// <param name="Factors">F.</param>
/// <param name="Alpha">α, annual.</param>
/// <param name="Path">Z on each training day.</param>
internal sealed record SpreadDefinition(
    SpreadModel Model,
    string[] Tickers,
    FactorSet Factors,
    double[] Alpha,
    Dense Path
)
{
    /// <summary>Σ0, annual, where the estimator gave it.</summary>
    public Dense? Sigma0 { get; init; }

    /// <summary>η, annual, where the estimator gave it.</summary>
    public double[]? Eta { get; init; }

    /// <summary>Checks a caller's parts against each other, and copies them. The path is left at 0.</summary>
    public static SpreadDefinition Checked(
        IEnumerable<string> tickers,
        SpreadModel model,
        FactorSet factors,
        Vector<double> alpha,
        int days
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(factors);
        string[] names = [.. new TickerIndex(tickers).Names];
        Guard.Range(model.StockCount == names.Length, model.StockCount, $"{names.Length}, one for each ticker");
        Guard.Range(model.FactorCount == factors.Count, model.FactorCount, $"{factors.Count}, one for each factor");
        return new(model, names, factors, Guard.Copy(alpha, names.Length), new(days, names.Length));
    }
}

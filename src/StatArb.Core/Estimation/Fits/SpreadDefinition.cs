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
);

/// <summary>βᵀ of some stocks: a row for each factor and a column for each ticker.</summary>
internal sealed record FactorLoadings(string[] Tickers, Dense Beta);

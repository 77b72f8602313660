using StatArb.Core.Data;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;
using StatArb.Core.Numerics.Spectrum;
using static System.FormattableString;

namespace StatArb.Core.Estimation;

/// <summary>
/// Factors from the largest eigenvectors v of the stocks' correlation matrix: ωᵢ = vᵢ/σᵢ, scaled to sum to 1. Their
/// returns are uncorrelated in the window, and the first follows the market.
/// </summary>
public sealed record Eigenportfolios : IFactorBuilder, IDescribed
{
    /// <summary>
    /// A fixed number of factors. There are fewer where the returns have fewer independent directions.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is below 1.</exception>
    public Eigenportfolios(int count) => Count = Guard.AtLeast(count, 1);

    private Eigenportfolios(double share) => Share = share;

    /// <summary>The number of factors, or null where each window's explained variance decides it.</summary>
    public int? Count { get; }

    /// <inheritdoc/>
    public int MinFactorsFromStocks => Count ?? 1;

    string IDescribed.Settings => Count is null ? Invariant($"explaining {Share}") : $"{Count}";

    internal double Share { get; }

    /// <summary>The fewest factors whose eigenvalues add up to this share of the number of stocks.</summary>
    /// <param name="share">Between 0 and 1. Avellaneda and Lee use 0.55.</param>
    public static Eigenportfolios Explaining(double share)
    {
        Guard.Range(share is > 0 and < 1, share, "above 0 and below 1");
        return new(share);
    }

    /// <summary>
    /// Builds the factors from every column that is listed throughout, has no gap above five days and is not constant.
    /// </summary>
    /// <exception cref="ArgumentException">There are too few such columns, or too few rows.</exception>
    public FactorSet Build(ReturnTable returns)
    {
        ArgumentNullException.ThrowIfNull(returns);
        if (returns.Origin is StockSample sample)
        {
            RequireRoom(returns, sample.Columns.Length);
            return Build(sample);
        }

        var universe = new Universe(returns);
        RequireRoom(returns, universe.Eligible.Length);
        using var workspace = new Workspace(1, returns.Dates.Count, universe.Eligible.Length);
        return Build(new StockSample(universe, universe.Eligible, workspace[0]));
    }

    /// <summary>The rule, such as "6 eigenportfolios".</summary>
    public override string ToString() =>
        Count switch
        {
            null => Invariant($"eigenportfolios that explain {Share} of the variance"),
            1 => "1 eigenportfolio",
            _ => $"{Count} eigenportfolios",
        };

    /// <summary>
    /// Scales weights to sum to 1, or, where they all but cancel, so that their sizes do and the largest is long.
    /// Returns what they were divided by.
    /// </summary>
    internal static double Normalize(Span<double> weights)
    {
        var sum = 0.0;
        var gross = 0.0;
        foreach (var weight in weights)
        {
            sum += weight;
            gross += Math.Abs(weight);
        }

        var cancels = Math.Abs(sum) < 1e-8 * gross;
        var divisor = cancels ? Math.CopySign(gross, weights.ToArray().MaxBy(Math.Abs)) : sum;
        Vectors.Scale(1 / divisor, weights);
        return divisor;
    }

    private void RequireRoom(ReturnTable returns, int stocks)
    {
        var days = returns.Dates.Count;
        var least = MinFactorsFromStocks;
        if (stocks < least || days <= least)
        {
            throw new ArgumentException(
                $"{least} eigenportfolios need {least} usable stocks and {least + 1L} rows, "
                    + $"but the table has {stocks} and {days}.",
                nameof(returns)
            );
        }
    }

    private FactorSet Build(StockSample stocks)
    {
        var (scores, loadings) = Count is { } count
            ? PrincipalComponents.Largest(stocks.Values, count)
            : PrincipalComponents.Explaining(stocks.Values, Share);
        var portfolios = loadings.Copy().Scale([], Array.ConvertAll(stocks.Deviations, deviation => 1 / deviation));
        for (var k = 0; k < portfolios.Rows; k++)
        {
            // The portfolio l/σ returns Xl = ‖l‖²u. So the scores are the factors' returns and the loadings their β,
            // but for a scale.
            var divisor = Normalize(portfolios.Row(k));
            var scale = Vectors.Dot(loadings.Row(k), loadings.Row(k)) / divisor;
            Vectors.Scale(scale, scores.Row(k));
            Vectors.Scale(1 / scale, loadings.Row(k));
        }

        var factors = new FactorSet(stocks, portfolios);
        stocks.KnownRegression = new(factors, scores.Transpose(), portfolios * stocks.Means, loadings);
        return factors;
    }
}

using StatArb.Core.Estimation;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>
/// Chooses the settings anew for each window. The cells are the pairs of <see cref="BacktestOptions.Ensemble"/>, each
/// with every number of <see cref="Factors"/> and <see cref="MaxStocks"/>. All are run on paper, and each strategy
/// trades the cell in which its own Sharpe ratio has been highest so far, until that cell is next fitted.
/// </summary>
/// <remarks>
/// A record is what the cell's targets earned above the interest rate, with the delay but before caps, limits and
/// costs. γ is not chosen: it sets the size of the positions, which a Sharpe ratio cannot judge.
/// </remarks>
public sealed record SettingsChoice
{
    /// <summary>The numbers of eigenportfolios to choose among; null for the estimator's own factors.</summary>
    public IReadOnlyList<int>? Factors
    {
        get;
        init => field = Counts(value, nameof(Factors));
    }

    /// <summary>The most stocks in a model, to choose among; null for the estimator's own number.</summary>
    public IReadOnlyList<int>? MaxStocks
    {
        get;
        init => field = Counts(value, nameof(MaxStocks));
    }

    /// <summary>The rows in which a record's memory halves. The default is 756, three years of daily closes.</summary>
    public double HalfLife
    {
        get;
        init => field = Guard.Positive(value, nameof(HalfLife));
    } = 756;

    /// <summary>
    /// The rows of record before the first choice, at least 2. Until then the mean of the cells is traded. The default
    /// is 60.
    /// </summary>
    public int Probation
    {
        get;
        init => field = Guard.AtLeast(value, 2, nameof(Probation));
    } = 60;

    /// <summary>The sizes to choose among; a single null where the estimator stays as it is.</summary>
    internal IReadOnlyList<ModelSize?> Sizes
    {
        get
        {
            if (Factors is null && MaxStocks is null)
            {
                return [null];
            }

            var sizes = new List<ModelSize?>();
            foreach (var factors in Factors?.Cast<int?>() ?? [null])
            {
                foreach (var stocks in MaxStocks?.Cast<int?>() ?? [null])
                {
                    sizes.Add(new() { Factors = factors, MaxStocks = stocks });
                }
            }

            return sizes;
        }
    }

    private static IReadOnlyList<int>? Counts(IReadOnlyList<int>? values, string name) =>
        values is null ? null : Guard.Distinct(values, count => Guard.AtLeast(count, 1, name), name);
}

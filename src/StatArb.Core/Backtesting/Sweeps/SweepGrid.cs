using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>
/// The values that a sweep tries, in every combination. Each list needs at least one value, and none twice.
/// </summary>
public sealed record SweepGrid
{
    /// <summary>The lengths of the training window. The default is the paper's: 190 to 250 in steps of 10.</summary>
    public IReadOnlyList<int> Train
    {
        get;
        init
        {
            field = Values(value, nameof(Train));
            NamesWindows = true;
        }
    } = [.. WindowPair.PaperGrid.Select(pair => pair.Train).Distinct()];

    /// <summary>The lengths of the trading window. The default is the paper's: 10, 12, 14 and 16.</summary>
    public IReadOnlyList<int> Test
    {
        get;
        init
        {
            field = Values(value, nameof(Test));
            NamesWindows = true;
        }
    } = [.. WindowPair.PaperGrid.Select(pair => pair.Test).Distinct()];

    /// <summary>The values of γ; null for the options' own.</summary>
    public IReadOnlyList<double>? Gamma
    {
        get;
        init => field = value is null ? null : Values(value, nameof(Gamma));
    }

    /// <summary>The numbers of eigenportfolios; null for the estimator's own factors.</summary>
    public IReadOnlyList<int>? Factors
    {
        get;
        init => field = value is null ? null : Values(value, nameof(Factors));
    }

    /// <summary>The most stocks in a model; null for the estimator's own number.</summary>
    public IReadOnlyList<int>? MaxStocks
    {
        get;
        init => field = value is null ? null : Values(value, nameof(MaxStocks));
    }

    /// <summary>
    /// The cost models; null for the options' own. Cells that differ only in this share their targets.
    /// </summary>
    public IReadOnlyList<ICostModel>? Costs
    {
        get;
        init => field = value is null ? null : Values(value, nameof(Costs));
    }

    /// <summary>The amounts of capital, which need traded values; null for the options' own.</summary>
    public IReadOnlyList<double>? Capital
    {
        get;
        init => field = value is null ? null : Values(value, nameof(Capital));
    }

    /// <summary>
    /// The dates on which the second and later sub-periods begin; null for four equal parts of the span that all cells
    /// share.
    /// </summary>
    public IReadOnlyList<DateOnly>? Splits
    {
        get;
        init => field = value is null ? null : Values(value, nameof(Splits));
    }

    /// <summary>Whether other lists were set, and neither <see cref="Train"/> nor <see cref="Test"/>.</summary>
    internal bool VariesOnlyOtherThanWindows =>
        !NamesWindows && new object?[] { Gamma, Factors, MaxStocks, Costs, Capital }.Any(list => list is not null);

    private bool NamesWindows { get; init; }

    private static IReadOnlyList<T> Values<T>(IReadOnlyList<T> values, string name) =>
        Guard.Distinct(values, value => value, name);
}

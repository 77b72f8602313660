using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Portfolios;

/// <summary>
/// What all of one optimizer's dual problems share. There is a multiplier for each factor, then one for each linear
/// limit that touches a stock of the model, then one each for leverage and turnover where those are limited.
/// </summary>
internal sealed class DualLayout
{
    // For each multiplier after the factors', its place in the limits' sums.
    private readonly int[] _sums;

    public DualLayout(RiskModel risk, double riskAversion, LimitSet limits)
    {
        Risk = risk;
        RiskAversion = riskAversion;
        Limits = limits;
        var touching = Enumerable
            .Range(0, limits.Sums.Length)
            .Where(j => limits.Coefficients.Row(j).ContainsAnyExcept(0.0));
        _sums = [.. touching.OrderBy(j => !limits.Sums[j].IsLinear)];
        Count = Factors + _sums.Length;
        Leverage = Find(LimitKind.Leverage, null);
        Turnover = Find(LimitKind.Turnover, null);

        var rows = new Dense(Count, Stocks);
        risk.LoadingRows.CopyTo(rows.SliceRows(0, Factors));
        for (var j = Factors; j < Count; j++)
        {
            Vectors.AddScaled(1 / LimitOf(j).Unit, limits.Coefficients.Row(SumOf(j)), rows.Row(j));
        }

        LinearRows = rows.SliceRows(0, Factors + _sums.Count(j => limits.Sums[j].IsLinear));
        ByStock = new Dense(Stocks, Padded(Count));
        ByStock.Slice(0, Stocks, 0, Count).SetTranspose(rows);

        Stiffness = new double[Padded(Stocks)];
        Array.Fill(Stiffness, 1);
        Reach = new double[Count];
        var leastSpecific = double.PositiveInfinity;
        for (var i = 0; i < Stocks; i++)
        {
            var specific = risk.SpecificSpan[i];
            var row = ByStock.Row(i);
            Stiffness[i] = riskAversion * specific * specific;
            for (var j = Factors; j < Count; j++)
            {
                Reach[j] += row[j] * row[j] / Stiffness[i];
            }

            var variance = (specific * specific) + Vectors.Dot(row[..Factors], row);
            LargestDeviation = Math.Max(LargestDeviation, Math.Sqrt(variance));
            leastSpecific = Math.Min(leastSpecific, specific);
        }

        RootOfFullGive = Array.ConvertAll(Stiffness, stiffness => 1 / Math.Sqrt(stiffness));

        // An error e in the factor exposures moves no weight by more than e over the least specific risk. The second
        // term keeps the demand above rounding where the factors dwarf that.
        FactorUnit = leastSpecific + (0.01 * LargestDeviation);
    }

    public RiskModel Risk { get; }

    /// <summary>κ.</summary>
    public double RiskAversion { get; }

    public LimitSet Limits { get; }

    public int Stocks => Risk.Tickers.Count;

    public int Factors => Risk.FactorCount;

    /// <summary>The number of multipliers.</summary>
    public int Count { get; }

    /// <summary>The place of the leverage limit's multiplier, or −1.</summary>
    public int Leverage { get; }

    /// <summary>The place of the turnover limit's multiplier, or −1.</summary>
    public int Turnover { get; }

    /// <summary>The loadings, then the linear limits' coefficients over their units; a column for each stock.</summary>
    public Dense LinearRows { get; }

    /// <summary>The same with a row for each stock, and a padded column for every multiplier.</summary>
    public Dense ByStock { get; }

    /// <summary>κσ² for each stock, padded with ones.</summary>
    public double[] Stiffness { get; }

    /// <summary>1/√stiffness: the root of how fast a free stock without impact follows the force on it.</summary>
    public double[] RootOfFullGive { get; }

    /// <summary>
    /// How fast each limit's sum would follow its multiplier if every stock were free; 0 for a factor.
    /// </summary>
    public double[] Reach { get; }

    /// <summary>The standard deviation of the riskiest stock.</summary>
    public double LargestDeviation { get; }

    /// <summary>The error in a factor exposure that counts as much as a unit of weight.</summary>
    public double FactorUnit { get; }

    /// <summary>A length that whole vectors of any width fill.</summary>
    public static int Padded(int length) => (length + 7) / 8 * 8;

    /// <summary>A limit's multiplier's place in <see cref="LimitSet.Sums"/>.</summary>
    public int SumOf(int multiplier) => _sums[multiplier - Factors];

    public SumLimit LimitOf(int multiplier) => Limits.Sums[SumOf(multiplier)];

    /// <summary>
    /// The multipliers to start from. Those of limits carry over from any optimizer, and those of factors only from the
    /// same risk model.
    /// </summary>
    public double[] Start(OptimizedPortfolio? earlier)
    {
        var start = new double[Count];
        if (earlier is null)
        {
            return start;
        }

        if (earlier.Layout.Risk == Risk)
        {
            earlier.Multipliers.AsSpan(0, Factors).CopyTo(start);
        }

        for (var j = Factors; j < Count; j++)
        {
            var place = earlier.Layout == this ? j : earlier.Layout.Find(LimitOf(j).Kind, LimitOf(j).Name);
            start[j] = place < 0 ? 0 : earlier.Multipliers[place];
        }

        return start;
    }

    private int Find(LimitKind kind, string? name)
    {
        var place = Array.FindIndex(_sums, j => Limits.Sums[j].Kind == kind && Limits.Sums[j].Name == name);
        return place < 0 ? -1 : Factors + place;
    }
}

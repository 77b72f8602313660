using System.Diagnostics;

namespace StatArb.Core.Portfolios;

/// <summary>A limit that ties stocks together: leverage, turnover, or a net, sector or other exposure.</summary>
/// <param name="Kind">The kind of limit.</param>
/// <param name="Name">The sector or the exposure's name; otherwise null.</param>
/// <param name="Max">The largest size of the sum.</param>
/// <param name="Coefficient">A ticker's coefficient in the sum.</param>
/// <param name="Unit">
/// The size of the largest coefficient. Dividing by it turns the sum into a fraction of wealth.
/// </param>
internal sealed record SumLimit(LimitKind Kind, string? Name, double Max, Func<string, double> Coefficient, double Unit)
{
    /// <summary>Whether the sum is of the weights themselves, and not of sizes.</summary>
    public bool IsLinear => Kind is LimitKind.Net or LimitKind.Sector or LimitKind.Exposure;

    /// <summary>What one position adds to the sum.</summary>
    public double Term(double coefficient, double held, double weight) =>
        Kind switch
        {
            LimitKind.Leverage => Math.Abs(weight),
            LimitKind.Turnover => Math.Abs(weight - held),
            _ when IsLinear => coefficient * weight,
            _ => throw new UnreachableException($"A limit of kind {Kind} needs a term here, and in the optimizer."),
        };

    /// <summary>How far a sum is beyond the limit, as a fraction of wealth; negative where there is room.</summary>
    public double Excess(double sum) => (Math.Abs(sum) - Max) / Unit;
}

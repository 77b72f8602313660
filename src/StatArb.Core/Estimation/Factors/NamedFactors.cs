using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// Factors that are columns of the table: sector funds, the benchmark, or published series added with
/// <see cref="ReturnTable.Join"/>. Those columns are not modelled as stocks.
/// </summary>
public sealed class NamedFactors : IFactorBuilder, IDescribed
{
    /// <summary>
    /// Names the factors. The first is taken as the market; the others are expected to earn the interest rate.
    /// </summary>
    /// <exception cref="ArgumentException">There is no ticker, or one repeats.</exception>
    public NamedFactors(params IEnumerable<string> tickers)
    {
        Inputs = new TickerIndex(tickers).Names;
        Guard.AtLeast(Inputs.Count, 1, "The number of tickers");
    }

    /// <summary>The factors' tickers.</summary>
    public IReadOnlyList<string> Inputs { get; }

    string IDescribed.Settings => $"named {string.Join(' ', Inputs)}";

    /// <summary>One portfolio for each ticker, holding it alone.</summary>
    /// <exception cref="ArgumentException">The table lacks one of the tickers.</exception>
    public FactorSet Build(ReturnTable returns)
    {
        ArgumentNullException.ThrowIfNull(returns);
        returns.Index.Require(Inputs);
        return new([.. Inputs], Dense.Identity(Inputs.Count));
    }

    /// <summary>The tickers, such as "factors XLK, XLF".</summary>
    public override string ToString() => $"factors {string.Join(", ", Inputs)}";
}

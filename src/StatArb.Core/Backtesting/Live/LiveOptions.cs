using StatArb.Core.Estimation;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>How a <see cref="LiveTrader"/> treats closes that look wrong. It always reports them.</summary>
public sealed record LiveOptions
{
    /// <summary>
    /// The thresholds and the holidays. For one day's real move, use <see cref="LiveTrader.Accept"/>.
    /// </summary>
    public CloseCheckOptions Checks
    {
        get;
        init => field = Guard.NotNull(value, nameof(Checks));
    } = new();

    /// <summary>
    /// Whether a suspect stock counts as having no price in <see cref="LiveTrader.Weights"/>. The default is false. In
    /// orders it always does.
    /// </summary>
    public bool WithholdSuspects { get; init; }
}

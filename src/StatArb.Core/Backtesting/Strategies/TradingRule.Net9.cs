// Before .NET 9 an Action cannot take a span.
#if NET9_0_OR_GREATER
using System.Runtime.CompilerServices;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

public sealed partial class TradingRule
{
    /// <inheritdoc cref="TradingRule(IEnumerable{string}, WeightWriter)"/>
    [OverloadResolutionPriority(-1)]
    public TradingRule(IEnumerable<string> tickers, Action<TradingDay, Span<double>> weights)
        : this(tickers, new WeightWriter(Guard.NotNull(weights))) { }
}
#endif

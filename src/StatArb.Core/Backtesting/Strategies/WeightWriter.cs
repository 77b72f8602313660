namespace StatArb.Core.Backtesting;

/// <summary>Sets the weights of a <see cref="TradingRule"/> at a close.</summary>
/// <param name="day">The close.</param>
/// <param name="weights">A fraction of wealth for each of the rule's tickers, all 0 at first.</param>
public delegate void WeightWriter(TradingDay day, Span<double> weights);

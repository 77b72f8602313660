using StatArb.Core.Backtesting.Output;

namespace StatArb.Core.Backtesting;

/// <summary>
/// How much of the reversion that the fits predicted arrived out of sample: the slope, through the origin, of each
/// chosen spread's next change on its predicted change, (1 − e^(−δΔt))(θ − Z), over all the stocks and trading days.
/// </summary>
/// <param name="Slope">1 where all of it arrived, and about 0 where the spreads were random walks.</param>
/// <param name="StandardError">
/// Driscoll and Kraay's. It allows for stocks that move together, for a stock that several members of an ensemble
/// chose, and for a fit's error that lasts through its trading window.
/// </param>
public readonly record struct RealizedReversion(double Slope, double StandardError)
{
    /// <summary>Both as percentages, such as "5.1% ± 1.2%".</summary>
    public override string ToString() => $"{TextTable.Percent(Slope)} ± {TextTable.Percent(StandardError)}";
}

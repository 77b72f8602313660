namespace StatArb.Core.Estimation;

/// <summary>One stock's return, set against what the other stocks did.</summary>
/// <param name="Return">Its own return.</param>
/// <param name="Expected">The return that the other stocks explain.</param>
/// <param name="Deviation">The standard deviation of what they leave unexplained.</param>
internal readonly record struct StockMove(double Return, double Expected, double Deviation)
{
    /// <summary>The unexplained move. It is a ratio, so that a split has the same size on any day.</summary>
    public double Residual => ((1 + Return) / (1 + Expected)) - 1;

    public double Sigmas => Math.Abs(Residual) / Deviation;
}

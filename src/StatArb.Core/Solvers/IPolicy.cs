using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;

namespace StatArb.Core.Solvers;

/// <summary>
/// A rule that turns the time and the spreads into portfolio weights π: fractions of wealth, negative when short.
/// </summary>
public interface IPolicy
{
    /// <summary>d: the number of spreads read, and of weights written.</summary>
    int StockCount { get; }

    /// <summary>Writes the weights. The library's policies do not allocate here.</summary>
    /// <param name="time">t, in years from the start. A stationary policy ignores it.</param>
    /// <param name="spreads">z: the d spreads, in units of cumulative return.</param>
    /// <param name="weights">Receives the d weights. It must not overlap <paramref name="spreads"/>.</param>
    void Weights(double time, ReadOnlySpan<double> spreads, Span<double> weights);

    /// <summary>The weights, as a new vector.</summary>
    /// <param name="time">t, in years from the start. A stationary policy ignores it.</param>
    /// <param name="spreads">z: the d spreads, in units of cumulative return.</param>
    Vector<double> Weights(double time, Vector<double> spreads)
    {
        var weights = new double[StockCount];
        Weights(time, Guard.Copy(spreads, StockCount), weights);
        return Vector<double>.Build.Dense(weights);
    }
}

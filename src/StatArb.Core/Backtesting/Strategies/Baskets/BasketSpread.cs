using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Backtesting;

/// <summary>
/// A basket that passed, over its training window: z = Σ vᵢ·ln Pᵢ less its mean. Figures are for one row.
/// </summary>
internal sealed class BasketSpread
{
    /// <param name="fit">A fit with a vector and a half-life.</param>
    /// <param name="legs">The log prices on which it was made.</param>
    public BasketSpread(BasketFit fit, double[][] legs)
    {
        Tickers = fit.Tickers;
        Vector = [.. fit.Vector];
        Speed = Math.Log(2) / fit.Test.HalfLifePeriods!.Value;
        LegVariances = new double[legs.Length];
        CenteredChanges = new double[legs[0].Length - 1];
        Last = -fit.Test.Intercept!.Value;
        for (var i = 0; i < legs.Length; i++)
        {
            var changes = CenteredChangesOf(legs[i]);
            LegVariances[i] = Vectors.Dot(changes, changes) / (changes.Length - 1);
            Vectors.AddScaled(Vector[i], changes, CenteredChanges);
            Last += Vector[i] * legs[i][^1];
        }
    }

    public IReadOnlyList<string> Tickers { get; }

    /// <summary>v: each leg's weight in one unit of the spread.</summary>
    public double[] Vector { get; }

    /// <summary>δ·Δt.</summary>
    public double Speed { get; }

    /// <summary>The sample variance of each leg's log returns.</summary>
    public double[] LegVariances { get; }

    /// <summary>Δz less its mean.</summary>
    public double[] CenteredChanges { get; }

    /// <summary>z at the window's last close.</summary>
    public double Last { get; }

    private static double[] CenteredChangesOf(double[] levels)
    {
        var mean = (levels[^1] - levels[0]) / (levels.Length - 1);
        return [.. levels.Skip(1).Zip(levels, (now, before) => now - before - mean)];
    }
}

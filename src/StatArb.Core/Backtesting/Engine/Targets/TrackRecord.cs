namespace StatArb.Core.Backtesting.Engine;

/// <summary>What a part's directions have earned so far, and the variance that they ran for it.</summary>
internal sealed class TrackRecord
{
    /// <summary>By column: the sum of the past directions, each faded over the horizon.</summary>
    public double[] Lingering { get; private set; } = [];

    public double Payoff { get; private set; }

    public double Variance { get; private set; }

    /// <summary>The rows on which there was a direction.</summary>
    public int Rows { get; private set; }

    public static TrackRecord Of(double[] lingering, double payoff, double variance, int rows) =>
        new()
        {
            Lingering = [.. lingering],
            Payoff = payoff,
            Variance = variance,
            Rows = rows,
        };

    public TrackRecord Copy() => Of(Lingering, Payoff, Variance, Rows);

    public double Trust(RecordSizing sizing) =>
        Rows >= sizing.Probation && Variance > 0 ? Math.Max(Payoff / Variance, 0) : 0;

    /// <summary>Adds one row.</summary>
    /// <param name="columns">The columns that the direction is in.</param>
    /// <param name="direction">The direction at the close before the row.</param>
    /// <param name="variance">Its forecast variance.</param>
    /// <param name="returns">The row, by column.</param>
    /// <param name="sizing">The memory.</param>
    /// <param name="horizon">The rows over which a direction lingers.</param>
    public void Add(
        int[] columns,
        ReadOnlySpan<double> direction,
        double variance,
        ReadOnlySpan<double> returns,
        RecordSizing sizing,
        double horizon
    )
    {
        if (Lingering.Length < returns.Length)
        {
            Lingering = [.. Lingering, .. new double[returns.Length - Lingering.Length]];
        }

        var lingering = Lingering;
        var kept = 1 - (1 / horizon);
        for (var column = 0; column < lingering.Length; column++)
        {
            // Fading would otherwise end in subnormal numbers, which are slow.
            lingering[column] = Math.Abs(lingering[column]) < 1e-200 ? 0 : kept * lingering[column];
        }

        for (var i = 0; i < columns.Length; i++)
        {
            lingering[columns[i]] += direction[i];
        }

        var earned = 0.0;
        for (var column = 0; column < lingering.Length; column++)
        {
            earned += double.IsNaN(returns[column]) ? 0 : lingering[column] * returns[column];
        }

        var memory = Math.Pow(0.5, 1 / sizing.HalfLife);
        Payoff = (memory * Payoff) + earned;
        Variance = (memory * Variance) + variance;
        Rows += variance > 0 ? 1 : 0;
    }
}

using StatArb.Core.Data;
using StatArb.Core.Numerics;
using static System.FormattableString;

namespace StatArb.Core.Estimation;

/// <summary>The outcome of a <see cref="PairScreen"/>. <see cref="ToString"/> sums it up.</summary>
public sealed class PairScreenResult
{
    internal PairScreenResult(RankedPairs pairs, double significance, IEnumerable<string> notes)
    {
        Pairs = pairs;
        Significance = significance;
        PassedCount = pairs.CountPValuesUpTo(significance);
        DiscoveryCount = pairs.CountQValuesUpTo(significance);
        Notes = [.. notes, .. pairs.Omissions()];
    }

    /// <summary>The pairs that were tested, with the lowest statistic first.</summary>
    public IReadOnlyList<ScreenedPair> Pairs { get; }

    /// <inheritdoc cref="PairScreen.Significance"/>
    public double Significance { get; }

    /// <summary>The number of pairs with a p-value of at most <see cref="Significance"/>.</summary>
    public int PassedCount { get; }

    /// <summary>
    /// How many would pass on average if none were cointegrated. Pairs share stocks, so the actual number strays from
    /// this much further than that of independent tests would.
    /// </summary>
    public double ExpectedByChance => Significance * Pairs.Count;

    /// <summary>The number of pairs with a <see cref="ScreenedPair.QValue"/> of at most that level.</summary>
    public int DiscoveryCount { get; }

    /// <summary>Doubts about the table, and each thing that was left out or filled in, with the reason.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>
    /// Writes the pairs as CSV, best first: first, second, statistic, p_value, q_value, hedge_ratio, half_life (in
    /// rows) and overlap.
    /// </summary>
    /// <param name="writer">Receives the text.</param>
    /// <param name="top">The most pairs to write; null for all.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public void WriteCsv(TextWriter writer, int? top = null, CancellationToken cancellationToken = default)
    {
        Guard.NotNull(writer);
        var count = Guard.AtLeast(top ?? int.MaxValue, 1, nameof(top));
        writer.Write("first,second,statistic,p_value,q_value,hedge_ratio,half_life,overlap\n");
        foreach (var pair in Pairs.Take(count))
        {
            cancellationToken.ThrowIfCancellationRequested();
            writer.Write($"{CsvText.Cell(pair.First)},{CsvText.Cell(pair.Second)},");
            writer.Write(Invariant($"{pair.Statistic},{pair.PValue},{pair.QValue},"));
            writer.Write(Invariant($"{pair.HedgeRatio},{pair.HalfLifePeriods},{pair.Overlap}\n"));
        }
    }

    /// <summary>How many pairs pass, how many would by chance, and the notes.</summary>
    public override string ToString()
    {
        string[] lines =
        [
            Invariant($"Pairs tested: {Pairs.Count:N0}. Passing at {Significance:0.###%}: {PassedCount:N0}, ")
                + Invariant($"where chance alone would pass about {ExpectedByChance:N0}. ")
                + Invariant($"Passing at a false-discovery rate of {Significance:0.###%}: {DiscoveryCount:N0}."),
            .. Notes,
        ];
        return string.Join(Environment.NewLine, lines);
    }
}

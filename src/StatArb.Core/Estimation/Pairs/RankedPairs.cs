using System.Collections;
using System.Runtime.CompilerServices;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// The tested pairs, best first. There can be millions, so each becomes an object only when it is read.
/// </summary>
internal sealed class RankedPairs : IReadOnlyList<ScreenedPair>
{
    private readonly IReadOnlyList<Stretch> _stocks;
    private readonly PairFit[] _fits;
    private readonly int _minOverlap;

    // These three are by rank. The order holds each rank's position among the fits.
    private readonly double[] _statistics;
    private readonly int[] _order;
    private readonly double[] _qValues;

    /// <summary>Takes over the arrays of the statistics.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RankedPairs(PairStatistics pairs)
    {
        _stocks = pairs.Stretches;
        _fits = pairs.Fits;
        _minOverlap = pairs.MinOverlap;
        (_statistics, _order) = Sort(pairs.Statistics);
        Count = _statistics.AsSpan().LastIndexOfAnyExcept(PairStatistics.Untested) + 1;

        // The unsorted statistics are done with, and their memory is needed.
        _qValues = pairs.Statistics;
        var lowest = 1.0;
        for (var rank = Count - 1; rank >= 0; rank--)
        {
            lowest = Math.Min(lowest, PValue(rank) * Count / (rank + 1));
            _qValues[rank] = lowest;
        }
    }

    public int Count { get; }

    public ScreenedPair this[int index]
    {
        get
        {
            Guard.Range((uint)index < Count, index, "the index of one of the pairs");
            var fit = _fits[_order[index]];
            return new()
            {
                First = _stocks[fit.First].Ticker,
                Second = _stocks[fit.Second].Ticker,
                Statistic = _statistics[index],
                PValue = PValue(index),
                QValue = _qValues[index],
                HedgeRatio = fit.HedgeRatio,
                HalfLifePeriods = EngleGranger.HalfLife(fit.Autocorrelation),
                Overlap = Overlap(fit),
            };
        }
    }

    public int CountPValuesUpTo(double level) => Enumerable.Range(0, Count).TakeWhile(i => PValue(i) <= level).Count();

    public int CountQValuesUpTo(double level) => _qValues.Take(Count).TakeWhile(value => value <= level).Count();

    /// <summary>A sentence for each reason why some pairs were not tested.</summary>
    public IEnumerable<string> Omissions()
    {
        var untested = _order.Skip(Count).Select(pair => _fits[pair]);
        var tooShort = untested.Where(fit => Overlap(fit) < _minOverlap);
        var degenerate = untested.Where(fit => Overlap(fit) >= _minOverlap);
        if (tooShort.Any())
        {
            yield return $"Pairs left out, with fewer than {_minOverlap} prices in common: {Few(tooShort)}.";
        }

        if (degenerate.Any())
        {
            yield return $"Pairs left out, as one stock is constant or a copy of the other: {Few(degenerate)}.";
        }
    }

    public IEnumerator<ScreenedPair> GetEnumerator() => Enumerable.Range(0, Count).Select(i => this[i]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>
    /// Deals the statistics into narrow buckets, and sorts each. One sort of them all would take a fifth of a screen.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[] Sorted, int[] Order) Sort(double[] statistics)
    {
        // Nearly every statistic lies between −6 and 2.
        var buckets = (statistics.Length / 8) + 1;
        int Bucket(double statistic) => (int)Math.Clamp((statistic + 6) / 8 * buckets, 0, buckets - 1);

        var next = new int[buckets + 1];
        foreach (var statistic in statistics)
        {
            next[Bucket(statistic) + 1]++;
        }

        for (var bucket = 0; bucket < buckets; bucket++)
        {
            next[bucket + 1] += next[bucket];
        }

        var sorted = new double[statistics.Length];
        var order = new int[statistics.Length];
        for (var pair = 0; pair < statistics.Length; pair++)
        {
            var rank = next[Bucket(statistics[pair])]++;
            sorted[rank] = statistics[pair];
            order[rank] = pair;
        }

        var start = 0;
        foreach (var end in next)
        {
            Array.Sort(sorted, order, start, end - start);
            start = end;
        }

        return (sorted, order);
    }

    private double PValue(int rank) => EngleGrangerDistribution.PValue(_statistics[rank], Trend.Constant, 2);

    private int Overlap(PairFit fit) => _stocks[fit.First].Overlap(_stocks[fit.Second]);

    private string Few(IEnumerable<PairFit> fits) => PairSample.Few(fits.Select(Name), fits.Count());

    private string Name(PairFit fit) => $"{_stocks[fit.First].Ticker}/{_stocks[fit.Second].Ticker}";
}

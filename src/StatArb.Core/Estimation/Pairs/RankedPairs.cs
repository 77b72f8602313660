using System.Collections;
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
    public RankedPairs(PairStatistics pairs)
    {
        _stocks = pairs.Stretches;
        _fits = pairs.Fits;
        _minOverlap = pairs.MinOverlap;
        _statistics = pairs.Statistics;
        _order = [.. Enumerable.Range(0, _statistics.Length)];
        Array.Sort(_statistics, _order);
        Count = _statistics.AsSpan().LastIndexOfAnyExcept(PairStatistics.Untested) + 1;

        _qValues = new double[Count];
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

    public int CountQValuesUpTo(double level) => _qValues.TakeWhile(value => value <= level).Count();

    /// <summary>A sentence for each reason why some pairs were not tested.</summary>
    public IEnumerable<string> Omissions()
    {
        var untested = _order.Skip(Count).Select(pair => _fits[pair]);
        foreach (var isShort in (bool[])[true, false])
        {
            var names = untested.Where(fit => Overlap(fit) < _minOverlap == isShort).Select(Name);
            var count = names.Count();
            var reason = isShort
                ? $"with fewer than {_minOverlap} prices in common"
                : "as one stock is constant or a copy of the other";
            if (count > 0)
            {
                yield return $"Pairs left out, {reason}: {PairSample.Few(names, count)}.";
            }
        }
    }

    public IEnumerator<ScreenedPair> GetEnumerator() => Enumerable.Range(0, Count).Select(i => this[i]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private double PValue(int rank) => EngleGrangerDistribution.PValue(_statistics[rank], Trend.Constant, 2);

    private int Overlap(PairFit fit) => _stocks[fit.First].Overlap(_stocks[fit.Second]);

    private string Name(PairFit fit) => $"{_stocks[fit.First].Ticker}/{_stocks[fit.Second].Ticker}";
}

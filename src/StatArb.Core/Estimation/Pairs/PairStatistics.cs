using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// The tests of every pair of some stocks. The Gram matrices are formed a tile at a time, so memory goes only to the
/// results. Tiles are the same for any number of threads, and so are the results.
/// </summary>
internal sealed class PairStatistics
{
    /// <summary>The statistic of a pair that cannot be tested, which sorts last.</summary>
    public const double Untested = double.PositiveInfinity;

    private const int Tile = 96;

    // The pairs of more stocks than this would not fit in an array.
    private const int MostStocks = 65_000;

    private readonly StockSums[] _stocks;
    private readonly int _rows;
    private readonly int _lags;
    private readonly int _orders;

    public PairStatistics(PairSample sample, int lags)
    {
        Stretches = sample.Stretches;
        if (Stretches.Count > MostStocks)
        {
            throw new ArgumentException($"A screen takes up to {MostStocks} stocks, but got {Stretches.Count}.");
        }

        MinOverlap = (int)Math.Max(sample.MinOverlap, PointsNeeded(lags));
        _rows = sample.Rows;
        _lags = lags;
        _orders = lags + 2;

        int[] starts = [.. Stretches.Select(stretch => stretch.Start).Distinct().Order()];
        int[] ends = [.. Stretches.Select(stretch => stretch.End).Distinct().Order()];
        _stocks = [.. Stretches.Select(stretch => new StockSums(stretch, _orders, starts, ends))];

        var count = (int)((long)_stocks.Length * (_stocks.Length - 1) / 2);
        Statistics = new double[count];
        Fits = new PairFit[count];
    }

    public IReadOnlyList<Stretch> Stretches { get; }

    /// <summary>The fewest shared rows on which a pair is tested.</summary>
    public int MinOverlap { get; }

    /// <summary>By the first stock, then by the second, which is always the later column.</summary>
    public double[] Statistics { get; }

    /// <summary>In the order of <see cref="Statistics"/>.</summary>
    public PairFit[] Fits { get; }

    public static long PointsNeeded(int lags) =>
        SeriesCheck.PointsNeeded(EngleGranger.PointsUsedUp(2, Trend.Constant, lags));

    public void Compute(int? threads, IProgress<double>? progress, CancellationToken cancellation)
    {
        var tiles = new List<(int First, int Second)>();
        for (var first = 0; first < _stocks.Length; first += Tile)
        {
            for (var second = first; second < _stocks.Length; second += Tile)
            {
                tiles.Add((first, second));
            }
        }

        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Math.Min(threads ?? int.MaxValue, Environment.ProcessorCount),
            CancellationToken = cancellation,
        };
        var done = 0;
        Parallel.For(0, tiles.Count, options, tile =>
        {
            ComputeTile(tiles[tile].First, tiles[tile].Second);
            lock (tiles)
            {
                done++;
                progress?.Report((double)done / tiles.Count);
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ComputeTile(int first, int second)
    {
        var height = Math.Min(Tile, _stocks.Length - first);
        var width = Math.Min(Tile, _stocks.Length - second);
        using var series = new Workspace(2, Tile, _rows);
        using var products = new Workspace(_orders, height, width);
        var grams = new Dense[_orders];
        for (var order = 0; order < _orders; order++)
        {
            var left = Gather(order, first, series[0].SliceRows(0, height));
            if (first == second)
            {
                grams[order] = products[order].SetGramOfRows(left);
            }
            else
            {
                var right = Gather(order, second, series[1].SliceRows(0, width));
                grams[order] = products[order].Clear().AddProductTranspose(1, left, right);
            }
        }

        var regression = new PairRegression(_lags);
        var lanes = Vector<double>.Count;
        for (var i = first; i < first + height; i++)
        {
            for (var j = Math.Max(second, i + 1); j < second + width; j += lanes)
            {
                var count = Math.Min(lanes, second + width - j);
                for (var order = 0; order < _orders; order++)
                {
                    var cross = MemoryMarshal.Cast<Vector<double>, double>(regression.Cross.AsSpan(order, 1));
                    grams[order].Row(i - first).Slice(j - second, count).CopyTo(cross);
                }

                TestPairs(regression, i, j, count);
            }
        }
    }

    private Dense Gather(int order, int firstStock, Dense series)
    {
        for (var i = 0; i < series.Rows; i++)
        {
            _stocks[firstStock + i].Write(order, series.Row(i));
        }

        return series;
    }

    /// <summary>Tests one stock against a few that follow each other, whose cross products are in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TestPairs(PairRegression regression, int first, int second, int count)
    {
        Span<bool> overlaps = stackalloc bool[Vector<double>.Count];
        for (var lane = 0; lane < count; lane++)
        {
            var x = _stocks[first];
            var y = _stocks[second + lane];
            overlaps[lane] = Math.Min(x.End, y.End) - Math.Max(x.Start, y.Start) >= MinOverlap;
            if (overlaps[lane])
            {
                regression.X.Load(lane, x, y);
                regression.Y.Load(lane, y, x);
            }
        }

        var statistics = regression.Test();
        var autocorrelations = regression.Autocorrelations;
        var pairsBefore = ((long)first * ((2L * _stocks.Length) - first - 1) / 2) + (second - first - 1);
        for (var lane = 0; lane < count; lane++)
        {
            Statistics[pairsBefore + lane] = overlaps[lane] ? statistics[lane] : Untested;
            Fits[pairsBefore + lane] = new(first, second + lane, regression.HedgeRatios[lane], autocorrelations[lane]);
        }
    }
}

/// <summary>A pair of stocks by their positions, and its fit, which means nothing where it is untested.</summary>
internal readonly record struct PairFit(int First, int Second, double HedgeRatio, double Autocorrelation);

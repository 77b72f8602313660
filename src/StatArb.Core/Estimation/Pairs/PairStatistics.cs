using System.Runtime.CompilerServices;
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

    private readonly StockSums[] _stocks;
    private readonly int _rows;
    private readonly int _lags;
    private readonly int _orders;

    public PairStatistics(PairSample sample, int lags)
    {
        Stretches = sample.Stretches;
        MinOverlap = (int)Math.Max(sample.MinOverlap, PointsNeeded(lags));
        _rows = sample.Rows;
        _lags = lags;
        _orders = lags + 2;

        int[] starts = [.. Stretches.Select(stretch => stretch.Start).Distinct().Order()];
        int[] ends = [.. Stretches.Select(stretch => stretch.End).Distinct().Order()];
        _stocks = [.. Stretches.Select(stretch => new StockSums(stretch, _orders, starts, ends))];

        var count = checked((int)((long)_stocks.Length * (_stocks.Length - 1) / 2));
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

        TestPairs(first, second, grams);
    }

    private Dense Gather(int order, int firstStock, Dense series)
    {
        for (var i = 0; i < series.Rows; i++)
        {
            _stocks[firstStock + i].Write(order, series.Row(i));
        }

        return series;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TestPairs(int first, int second, Dense[] grams)
    {
        var regression = new PairRegression(_lags);
        var cross = new double[_orders];
        for (var i = first; i < first + grams[0].Rows; i++)
        {
            var x = _stocks[i];
            var pairsBefore = (long)i * ((2L * _stocks.Length) - i - 1) / 2;
            for (var j = Math.Max(second, i + 1); j < second + grams[0].Columns; j++)
            {
                var y = _stocks[j];
                for (var order = 0; order < cross.Length; order++)
                {
                    cross[order] = grams[order][i - first, j - second];
                }

                var overlap = Math.Min(x.End, y.End) - Math.Max(x.Start, y.Start);
                var statistic = overlap >= MinOverlap ? regression.Test(x, y, cross) : null;
                var pair = pairsBefore + (j - i - 1);
                Statistics[pair] = statistic ?? Untested;
                Fits[pair] = new(i, j, regression.HedgeRatio, regression.Autocorrelation);
            }
        }
    }
}

/// <summary>A pair of stocks by their positions, and its fit, which means nothing where it is untested.</summary>
internal readonly record struct PairFit(int First, int Second, double HedgeRatio, double Autocorrelation);

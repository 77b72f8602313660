using System.Runtime.CompilerServices;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// One stock's own part in its pairs' regressions. It has a series for each order d: at 0 its centered log prices xₜ,
/// and above that the differences xₜ − xₜ₋d. All are zero outside its stretch, so a product of two stocks' series sums
/// over just the rows that they share. Its own sums over those rows come from running sums, which are kept at each row
/// where some stock starts or ends.
/// </summary>
internal sealed class StockSums
{
    // By cut, then Σx and the sum of squares of each order.
    private readonly double[] _beforeStart;
    private readonly double[] _beforeEnd;
    private readonly int _width;

    /// <param name="stretch">The stock. Its levels are centered in place.</param>
    /// <param name="orders">The number of series.</param>
    /// <param name="starts">The distinct starts of all the stretches, ascending.</param>
    /// <param name="ends">Their distinct ends, ascending.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StockSums(Stretch stretch, int orders, int[] starts, int[] ends)
    {
        Levels = stretch.Levels;
        Start = stretch.Start;
        End = stretch.End;
        StartCut = Array.BinarySearch(starts, Start);
        EndCut = Array.BinarySearch(ends, End);
        _width = orders + 1;

        // A pair's rows lie within this stock's own, so no earlier start or later end is ever asked for.
        starts = starts[StartCut..];
        ends = ends[..(EndCut + 1)];
        _beforeStart = new double[starts.Length * _width];
        _beforeEnd = new double[ends.Length * _width];

        var mean = Sum(stretch.Span) / stretch.Length;
        foreach (ref var level in stretch.Span)
        {
            level -= mean;
        }

        var series = new double[Levels.Length];
        for (var order = 0; order < orders; order++)
        {
            Write(order, series);
            if (order == 0)
            {
                Accumulate(series, starts, 0, Sum, _beforeStart);
                Accumulate(series, ends, 0, Sum, _beforeEnd);
            }

            // A difference of order d lies within a span only from d rows after its start.
            Accumulate(series, starts, order, SumOfSquares, _beforeStart.AsSpan(1 + order));
            Accumulate(series, ends, 0, SumOfSquares, _beforeEnd.AsSpan(1 + order));
        }
    }

    private delegate double Reduction(ReadOnlySpan<double> values);

    public double[] Levels { get; }

    public int Start { get; }

    public int End { get; }

    /// <summary>The position of <see cref="Start"/> among the distinct starts.</summary>
    public int StartCut { get; }

    /// <summary>The position of <see cref="End"/> among the distinct ends.</summary>
    public int EndCut { get; }

    /// <summary>Σx and each order's sum of squares, of the terms that reach back before one of the starts.</summary>
    public ReadOnlySpan<double> SumsBeforeStart(int cut) => _beforeStart.AsSpan((cut - StartCut) * _width, _width);

    /// <summary>The same sums of all the terms before one of the ends.</summary>
    public ReadOnlySpan<double> SumsBeforeEnd(int cut) => _beforeEnd.AsSpan(cut * _width, _width);

    /// <summary>Writes one order's series, with a value for every row.</summary>
    public void Write(int order, Span<double> series)
    {
        var first = Math.Min(Start + order, End);
        series[..first].Clear();
        series[End..].Clear();
        Levels.AsSpan(first..End).CopyTo(series[first..]);
        if (order > 0)
        {
            Vectors.AddScaled(-1, Levels.AsSpan(Start, End - first), series[first..End]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Sum(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }

    private static double SumOfSquares(ReadOnlySpan<double> values) => Vectors.Dot(values, values);

    /// <summary>Records, for each cut, the reduction of all the rows before that cut plus the offset.</summary>
    private void Accumulate(double[] series, int[] cuts, int offset, Reduction reduce, Span<double> table)
    {
        var sum = 0.0;
        var done = 0;
        for (var cut = 0; cut < cuts.Length; cut++)
        {
            var row = Math.Min(cuts[cut] + offset, series.Length);
            sum += reduce(series.AsSpan(done..row));
            done = row;
            table[cut * _width] = sum;
        }
    }
}

using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Data.Quality;

/// <summary>
/// Finds tickers whose returns go with the market's of the next or the previous row. A backtest would trade on that,
/// though it only shows dates that are a day off, or closes hours apart. The market is the other tickers' mean.
/// </summary>
internal static class LeadLag
{
    /// <summary>Returns are cut to this size, so that one wrong price cannot make or hide a correlation.</summary>
    private const double LargestReturn = 0.1;
    private const double LeastCorrelation = 0.2;
    private const double StandardErrors = 4.5;

    /// <summary>Where half the tickers are a day off, each goes as much with the same row as with the other.</summary>
    private const double ShareOfSameRow = 0.8;

    public static IEnumerable<DataFinding> Find(DatedTable table)
    {
        var (previous, sameRow, next) = Correlate(table.AsReturns().Cells);
        for (var j = 0; j < table.Tickers.Count; j++)
        {
            var leads = next.Correlation(j) > previous.Correlation(j);
            var shiftedRow = leads ? next : previous;
            var shifted = shiftedRow.Correlation(j);
            var opposite = Math.Max(0, (leads ? previous : next).Correlation(j));
            var same = sameRow.Correlation(j);
            var least = Math.Max(LeastCorrelation, StandardErrors / Math.Sqrt(shiftedRow.Count(j)));
            if (shifted - opposite > least && shifted > ShareOfSameRow * same)
            {
                var (day, fault) = leads ? ("next", "early") : ("previous", "late");
                var message = string.Create(
                    CultureInfo.InvariantCulture,
                    $"{table.Tickers[j]}'s returns correlate by {shifted:0.00} with the market's {day} "
                        + $"day, and by {same:0.00} with the same day. If its dates are a day {fault}, or its closes "
                        + $"hours from the others', a backtest sees the future."
                );
                yield return new(DataFindingKind.LeadLag, table.Tickers[j], null, message);
            }
        }
    }

    /// <summary>Each column's moments with the market of the previous, the same and the next row.</summary>
    private static (Moments Previous, Moments Same, Moments Next) Correlate(Dense returns)
    {
        var previous = new Moments(returns.Columns);
        var same = new Moments(returns.Columns);
        var next = new Moments(returns.Columns);
        var today = new Day(returns.Columns);
        var yesterday = new Day(returns.Columns);
        for (var row = 0; row < returns.Rows; row++)
        {
            today.Read(returns.Row(row));
            previous.Add(today.Own, yesterday.Market);
            same.Add(today.Own, today.Market);
            next.Add(yesterday.Own, today.Market);
            (today, yesterday) = (yesterday, today);
        }

        return (previous, same, next);
    }

    private static Vector<double>[] WholeVectors(int columns, double fill)
    {
        var vectors = new Vector<double>[(columns + Vector<double>.Count - 1) / Vector<double>.Count];
        Array.Fill(vectors, new(fill));
        return vectors;
    }

    private static Span<double> Cells(Vector<double>[] vectors) =>
        MemoryMarshal.Cast<Vector<double>, double>(vectors.AsSpan());

    /// <summary>Each column's return on one row, and the market's without it. NaN stands for none.</summary>
    private sealed class Day(int columns)
    {
        public Vector<double>[] Own { get; } = WholeVectors(columns, double.NaN);

        public Vector<double>[] Market { get; } = WholeVectors(columns, double.NaN);

        public void Read(ReadOnlySpan<double> returns)
        {
            returns.CopyTo(Cells(Own));
            var largest = new Vector<double>(LargestReturn);
            var sums = Vector<double>.Zero;
            var counts = Vector<double>.Zero;
            foreach (ref var own in Own.AsSpan())
            {
                var isPriced = Simd.IsNumber(own);
                var clipped = Simd.Smaller(Simd.Larger(own, -largest), largest);
                own = Vector.ConditionalSelect(isPriced, clipped, own);
                sums += own & isPriced;
                counts += Vector<double>.One & isPriced;
            }

            var sum = new Vector<double>(Vector.Sum(sums));
            var count = new Vector<double>(Vector.Sum(counts));
            for (var i = 0; i < Own.Length; i++)
            {
                var isPriced = Simd.IsNumber(Own[i]);
                Market[i] = (sum - (Own[i] & isPriced)) / (count - (Vector<double>.One & isPriced));
            }
        }
    }

    /// <summary>Each column's sums about 0, from which a day's mean return differs little.</summary>
    private sealed class Moments(int columns)
    {
        private readonly Vector<double>[] _ownSquares = WholeVectors(columns, 0);
        private readonly Vector<double>[] _marketSquares = WholeVectors(columns, 0);
        private readonly Vector<double>[] _products = WholeVectors(columns, 0);
        private readonly Vector<double>[] _counts = WholeVectors(columns, 0);

        public double Count(int column) => Cells(_counts)[column];

        public double Correlation(int column)
        {
            var product = Cells(_products)[column];
            return product == 0 ? 0 : product / Math.Sqrt(Cells(_ownSquares)[column] * Cells(_marketSquares)[column]);
        }

        public void Add(Vector<double>[] own, Vector<double>[] market)
        {
            for (var i = 0; i < own.Length; i++)
            {
                var hasBoth = Simd.IsNumber(own[i] + market[i]);
                var x = own[i] & hasBoth;
                var y = market[i] & hasBoth;
                _ownSquares[i] += x * x;
                _marketSquares[i] += y * y;
                _products[i] += x * y;
                _counts[i] += Vector<double>.One & hasBoth;
            }
        }
    }
}

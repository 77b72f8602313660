using System.Globalization;
using System.Runtime.CompilerServices;
using StatArb.Core.Numerics;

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
        var moments = Correlate(table.AsReturns().Cells);
        for (var j = 0; j < table.Tickers.Count; j++)
        {
            var leads = moments[j, 2].Correlation > moments[j, 0].Correlation;
            var shifted = moments[j, leads ? 2 : 0];
            var opposite = Math.Max(0, moments[j, leads ? 0 : 2].Correlation);
            var same = moments[j, 1].Correlation;
            var least = Math.Max(LeastCorrelation, StandardErrors / Math.Sqrt(shifted.Count));
            if (shifted.Correlation - opposite > least && shifted.Correlation > ShareOfSameRow * same)
            {
                var (day, fault) = leads ? ("next", "early") : ("previous", "late");
                var message = string.Create(
                    CultureInfo.InvariantCulture,
                    $"{table.Tickers[j]}'s returns correlate by {shifted.Correlation:0.00} with the market's {day} "
                        + $"day, and by {same:0.00} with the same day. If its dates are a day {fault}, or its closes "
                        + $"hours from the others', a backtest sees the future."
                );
                yield return new(DataFindingKind.LeadLag, table.Tickers[j], null, message);
            }
        }
    }

    /// <summary>For each column, its moments with the market of the previous, the same and the next row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Moments[,] Correlate(Dense returns)
    {
        var moments = new Moments[returns.Columns, 3];
        var before = new (double Own, double Market)[returns.Columns];
        Array.Fill(before, (double.NaN, double.NaN));
        for (var i = 0; i < returns.Rows; i++)
        {
            var row = returns.Row(i);
            var sum = 0.0;
            var count = 0;
            foreach (var value in row)
            {
                sum += double.IsNaN(value) ? 0 : Math.Clamp(value, -LargestReturn, LargestReturn);
                count += double.IsNaN(value) ? 0 : 1;
            }

            for (var j = 0; j < row.Length; j++)
            {
                var own = Math.Clamp(row[j], -LargestReturn, LargestReturn);
                var market = double.IsNaN(own) ? sum / count : (sum - own) / (count - 1);
                moments[j, 0].Add(own, before[j].Market);
                moments[j, 1].Add(own, market);
                moments[j, 2].Add(before[j].Own, market);
                before[j] = (own, market);
            }
        }

        return moments;
    }

    /// <summary>Sums about 0, from which a day's mean return differs little.</summary>
    private struct Moments
    {
        private double _own;
        private double _market;
        private double _product;

        public int Count { get; private set; }

        public readonly double Correlation => _product == 0 ? 0 : _product / Math.Sqrt(_own * _market);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double own, double market)
        {
            if (double.IsFinite(own + market))
            {
                _own += own * own;
                _market += market * market;
                _product += own * market;
                Count++;
            }
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StatArb.Core.Estimation;

/// <summary>One stock of each of a few pairs, summed up over the rows that its pair shares. Each has a lane.</summary>
internal sealed class SideOfPairs(int lags)
{
    private const int FirstSquares = 2;

    // A difference of two running sums that is below this share of them is rounding.
    private const double Rounding = 1e-12;

    private readonly int _firstHead = FirstSquares + lags + 2;
    private readonly int _firstTail = FirstSquares + (2 * lags) + 3;
    private readonly Vector<double>[] _values = new Vector<double>[FirstSquares + (3 * lags) + 4];

    /// <summary>The number of shared rows.</summary>
    public Vector<double> Count => _values[0];

    /// <summary>The sum of the levels.</summary>
    public Vector<double> Total => _values[1];

    /// <summary>The sum of squares of one order's series.</summary>
    public Vector<double> Squares(int order) => _values[FirstSquares + order];

    /// <summary>The level this many rows after the first.</summary>
    public Vector<double> Head(int rows) => _values[_firstHead + rows];

    /// <summary>The level this many rows before the last.</summary>
    public Vector<double> Tail(int rows) => _values[_firstTail + rows];

    /// <summary>Puts a stock in a lane. It must share more rows with its partner than there are lags.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int lane, StockSums stock, StockSums partner)
    {
        var start = Math.Max(stock.Start, partner.Start);
        var end = Math.Min(stock.End, partner.End);
        var before = stock.SumsBeforeStart(Math.Max(stock.StartCut, partner.StartCut));
        var through = stock.SumsBeforeEnd(Math.Min(stock.EndCut, partner.EndCut));
        var levels = stock.Levels;
        var cells = MemoryMarshal.Cast<Vector<double>, double>(_values.AsSpan())[lane..];
        var stride = Vector<double>.Count;

        cells[0] = end - start;
        for (var i = 0; i < through.Length; i++)
        {
            // A stock that is frozen on the shared rows must have changes of exactly 0.
            var sum = through[i] - before[i];
            cells[(1 + i) * stride] = Math.Abs(sum) > Rounding * Math.Abs(before[i]) ? sum : 0;
        }

        for (var i = 0; i <= lags; i++)
        {
            cells[(_firstHead + i) * stride] = levels[start + i];
            cells[(_firstTail + i) * stride] = levels[end - 1 - i];
        }
    }
}

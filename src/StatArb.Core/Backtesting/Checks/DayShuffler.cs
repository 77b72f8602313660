using MathNet.Numerics.Random;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Checks;

/// <summary>
/// Deals a table's days out again in a random order. The stocks of a day stay together, which keeps their volatilities
/// and correlations and destroys all reversion. The dates and the empty cells stay where they are, and with them
/// listings, gaps, delistings, membership and traded values.
/// </summary>
/// <remarks>
/// A stock may lack a return on the day that a date is dealt. It then takes the day dealt to that day, and so on until
/// it has one, which uses each of its own days exactly once. The market's part of that return is exchanged for that of
/// the day that the other stocks took, so that it still moves with them.
/// </remarks>
internal sealed class DayShuffler
{
    private readonly ReturnTable _table;
    private readonly double[] _market;
    private readonly double[] _betas;

    public DayShuffler(ReturnTable table)
    {
        _table = table;
        _market = [.. table.Dates.Select((_, row) => MeanOfPriced(table.Cells.Row(row)))];
        _betas = [.. table.Tickers.Select((_, column) => Beta(table.Cells.Column(column), _market))];
    }

    public ReturnTable Shuffle(int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        int[] dealt = [.. Enumerable.Range(0, _table.Dates.Count)];
        for (var i = dealt.Length - 1; i > 0; i--)
        {
            var other = random.Next(i + 1);
            (dealt[i], dealt[other]) = (dealt[other], dealt[i]);
        }

        return Deal(dealt);
    }

    /// <param name="dealt">For each row, the row whose returns it takes: a permutation.</param>
    public ReturnTable Deal(int[] dealt)
    {
        var cells = new Dense(_table.Cells.Rows, _table.Cells.Columns);
        for (var row = 0; row < cells.Rows; row++)
        {
            var original = _table.Cells.Row(row);
            var returns = cells.Row(row);
            _table.Cells.Row(dealt[row]).CopyTo(returns);
            for (var column = 0; column < returns.Length; column++)
            {
                if (double.IsNaN(original[column]))
                {
                    returns[column] = double.NaN;
                }
                else if (double.IsNaN(returns[column]))
                {
                    returns[column] = Substitute(column, dealt[row], dealt);
                }
            }
        }

        return new(_table.DateSegment, _table.Index, cells, _table.Coverage);
    }

    private static double MeanOfPriced(ReadOnlySpan<double> returns)
    {
        var sum = 0.0;
        var count = 0;
        foreach (var value in returns)
        {
            if (!double.IsNaN(value))
            {
                sum += value;
                count++;
            }
        }

        return sum / Math.Max(1, count);
    }

    /// <summary>The slope through the origin, over the days on which the stock has a return.</summary>
    private static double Beta(double[] returns, double[] market)
    {
        var products = 0.0;
        var squares = 0.0;
        for (var row = 0; row < returns.Length; row++)
        {
            if (!double.IsNaN(returns[row]))
            {
                products += returns[row] * market[row];
                squares += market[row] * market[row];
            }
        }

        return squares > 0 ? products / squares : 0;
    }

    private double Substitute(int column, int lacking, int[] dealt)
    {
        // A permutation's cycle leads back to the row being filled, where the stock has a return.
        var own = lacking;
        while (double.IsNaN(_table.Cells[own, column]))
        {
            own = dealt[own];
        }

        return Math.Max(-1, _table.Cells[own, column] + (_betas[column] * (_market[lacking] - _market[own])));
    }
}

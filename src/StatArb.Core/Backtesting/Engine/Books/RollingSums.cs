using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>The mean and variance of each column's last few rows, without their empty cells.</summary>
/// <param name="cells">The values; NaN where there is none.</param>
/// <param name="length">The rows in the window.</param>
internal sealed class RollingSums(Dense cells, int length)
{
    private readonly int[] _counts = new int[cells.Columns];
    private readonly double[] _sums = new double[cells.Columns];
    private readonly double[] _squares = new double[cells.Columns];

    /// <summary>Makes a row the window's last. Rows come in order, from 0.</summary>
    public void MoveTo(int row)
    {
        // Summing afresh once in each length keeps an outlier's rounding error from lasting.
        if (row % length == 0)
        {
            Array.Clear(_counts);
            Array.Clear(_sums);
            Array.Clear(_squares);
            for (var earlier = Math.Max(0, row - length + 1); earlier < row; earlier++)
            {
                Add(earlier, 1);
            }
        }
        else if (row >= length)
        {
            Add(row - length, -1);
        }

        Add(row, 1);
    }

    public int Count(int column) => _counts[column];

    public double Mean(int column) => _sums[column] / _counts[column];

    /// <summary>The sample variance; 0 with fewer than two values.</summary>
    public double Variance(int column) =>
        _counts[column] < 2
            ? 0
            : Math.Max(_squares[column] - (_sums[column] * Mean(column)), 0) / (_counts[column] - 1);

    private void Add(int row, int sign)
    {
        var values = cells.Row(row);
        for (var j = 0; j < values.Length; j++)
        {
            var value = values[j];
            if (!double.IsNaN(value))
            {
                _counts[j] += sign;
                _sums[j] += sign * value;
                _squares[j] += sign * value * value;
            }
        }
    }
}

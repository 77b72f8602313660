using System.Runtime.CompilerServices;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// Nets the members' weights for one close into a capped target, in time linear in the positions and not in the
/// tickers.
/// </summary>
internal sealed class TargetMix(int tickers, BacktestOptions options)
{
    private readonly double[] _weights = new double[tickers];
    private readonly bool[] _included = new bool[tickers];
    private readonly int[] _columns = new int[tickers];
    private int _count;

    public ReadOnlySpan<int> Columns => _columns.AsSpan(0, _count);

    public double this[int column] => _weights[column];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear()
    {
        foreach (var column in Columns)
        {
            (_weights[column], _included[column]) = (0, false);
        }

        _count = 0;
    }

    /// <summary>Lists a column even if nobody wants it.</summary>
    public void Include(int column)
    {
        if (!_included[column])
        {
            (_included[column], _columns[_count++]) = (true, column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int[] columns, ReadOnlySpan<double> weights)
    {
        for (var i = 0; i < columns.Length; i++)
        {
            Include(columns[i]);
            _weights[columns[i]] += weights[i];
        }
    }

    /// <summary>Turns the sum into a mean, or into as much of the mean as the caps allow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Average(int members)
    {
        double gross = 0,
            largest = 0;
        foreach (var column in Columns)
        {
            (gross, largest) = (gross + Math.Abs(_weights[column]), Math.Max(largest, Math.Abs(_weights[column])));
        }

        var divisor = Math.Max(members, Math.Max(gross / options.MaxLeverage ?? 0, largest / options.MaxPosition ?? 0));
        foreach (var column in Columns)
        {
            _weights[column] /= divisor;
        }
    }
}

using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>The stocks of one window, standardised into borrowed memory, on which the factors and the regression both work.</summary>
internal sealed class StockSample
{
    public StockSample(Universe universe, int[] columns, Dense memory)
    {
        (Universe, Columns, Picker) = (universe, columns, new(columns));
        Values = Picker.Copy(universe.Window.Cells, memory);
        var moments = new ColumnMoments(Values);
        (Tickers, Means, Deviations) = (new string[columns.Length], moments.Means.ToArray(), new double[columns.Length]);
        Scales = new double[columns.Length];
        for (var j = 0; j < columns.Length; j++)
        {
            Tickers[j] = universe.Window.Tickers[columns[j]];
            Deviations[j] = Math.Sqrt(moments.Squares[j] / (Values.Rows - 1));
            Scales[j] = 1 / Deviations[j];
        }

        for (var t = 0; t < Values.Rows; t++)
        {
            Vectors.AddScaled(-1, Means, Values.Row(t));
            Vectors.Scale(Scales, Values.Row(t));
        }
    }

    public Universe Universe { get; }

    /// <summary>Each stock's column in the window.</summary>
    public int[] Columns { get; }

    public ColumnPicker Picker { get; }

    public string[] Tickers { get; }

    /// <summary>Days by stocks: (return − mean)/deviation, until <see cref="Screen"/> turns them into spreads.</summary>
    public Dense Values { get; }

    public double[] Means { get; }

    /// <summary>The standard deviations, with divisor n − 1.</summary>
    public double[] Deviations { get; }

    /// <summary>1/deviation.</summary>
    public double[] Scales { get; }
}

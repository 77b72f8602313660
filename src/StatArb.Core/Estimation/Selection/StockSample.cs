using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// The stocks of one window, standardised into borrowed memory, on which the factors and the regression both work.
/// </summary>
internal sealed class StockSample
{
    public StockSample(Universe universe, int[] columns, Dense memory)
    {
        (Universe, Columns, Picker) = (universe, columns, new(columns));
        Values = Picker.Copy(universe.Window.Cells, memory);
        (Means, Deviations) = Standardize.Columns(Values);
        Tickers = Array.ConvertAll(columns, column => universe.Window.Tickers[column]);
    }

    public Universe Universe { get; }

    /// <summary>Each stock's column in the window.</summary>
    public int[] Columns { get; }

    public ColumnPicker Picker { get; }

    public string[] Tickers { get; }

    /// <summary>
    /// Days by stocks: (return − mean)/deviation, until <see cref="Screen"/> turns them into spreads.
    /// </summary>
    public Dense Values { get; }

    public double[] Means { get; }

    /// <summary>The standard deviations, with divisor n − 1.</summary>
    public double[] Deviations { get; }
}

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
        Universe = universe;
        Columns = columns;
        Picker = new(columns);
        Values = Picker.Copy(universe.Window.Cells, memory);
        (Means, Deviations) = Standardize.Columns(Values);
        Tickers = universe.Window.Index.NamesAt(columns);
    }

    public Universe Universe { get; }

    /// <summary>Each stock's column in the window.</summary>
    public int[] Columns { get; }

    public ColumnPicker Picker { get; }

    public string[] Tickers { get; }

    /// <summary>
    /// Days by stocks: (return − mean)/deviation, until <see cref="Regress"/> leaves their residuals.
    /// </summary>
    public Dense Values { get; }

    public double[] Means { get; }

    /// <summary>The standard deviations, with divisor n − 1.</summary>
    public double[] Deviations { get; }

    /// <summary>A regression that came as a by-product of building its factors from this sample.</summary>
    public SampleRegression? KnownRegression { get; set; }

    /// <summary>
    /// Overwrites <see cref="Values"/> with their residuals on some factors; null where those are collinear.
    /// </summary>
    public SampleRegression? Regress(FactorSet factors)
    {
        if (KnownRegression is { } known && known.Factors == factors)
        {
            Values.AddProduct(-1, known.FactorReturns, known.Beta);
            return known;
        }

        var window = Universe.Window;
        var returns = factors.Returns(window.Cells, factors.PickerFor(window.Index));
        var means = returns.CentreColumns();
        return FactorRegression.Regress(returns, Values) is { } beta ? new(factors, returns, means, beta) : null;
    }
}

/// <summary>The least-squares fit of a <see cref="StockSample"/> on some factors.</summary>
/// <param name="Factors">The factors.</param>
/// <param name="FactorReturns">Their returns less their means: days by factors.</param>
/// <param name="FactorMeans">Those means.</param>
/// <param name="Beta">βᵀ of the standardised stocks: factors by stocks.</param>
internal sealed record SampleRegression(FactorSet Factors, Dense FactorReturns, double[] FactorMeans, Dense Beta);

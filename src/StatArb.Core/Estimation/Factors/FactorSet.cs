using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Data;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// Factors as portfolios with fixed weights ω, so that their returns F = ωᵀR are known on any later day.
/// </summary>
public sealed class FactorSet
{
    // The table that the portfolios were built from, if they hold exactly its stocks. It spares looking up their names.
    private readonly (TickerIndex Index, ColumnPicker Picker)? _source;

    /// <summary>Copies the portfolios.</summary>
    /// <param name="tickers">The n distinct tickers that they hold.</param>
    /// <param name="weights">ω, n×m: a column for each of at least one factor.</param>
    /// <exception cref="ArgumentException">A ticker repeats, the sizes disagree or a weight is not finite.</exception>
    public FactorSet(IEnumerable<string> tickers, Matrix<double> weights)
    {
        Tickers = new TickerIndex(tickers).Names;
        Portfolios = Guard.Copy(weights, Tickers.Count).Transpose();
        Guard.AtLeast(weights.ColumnCount, 1);
    }

    /// <summary>Takes ownership of its arguments.</summary>
    internal FactorSet(string[] tickers, Dense portfolios) =>
        (Tickers, Portfolios) = (tickers.AsReadOnly(), portfolios);

    /// <summary>Takes ownership of portfolios of a sample's stocks.</summary>
    internal FactorSet(StockSample stocks, Dense portfolios)
        : this(stocks.Tickers, portfolios) => _source = (stocks.Universe.Window.Index, stocks.Picker);

    /// <summary>m: the number of factors.</summary>
    public int Count => Portfolios.Rows;

    /// <summary>The tickers that the portfolios hold.</summary>
    public IReadOnlyList<string> Tickers { get; }

    /// <summary>ω: a row for each ticker and a column for each factor.</summary>
    public Matrix<double> Weights => Portfolios.Transpose().ToMatrix();

    /// <summary>ωᵀ: a row for each factor.</summary>
    internal Dense Portfolios { get; }

    /// <summary>
    /// The factors' returns, with a row for each date of the table. An empty cell counts as a return of 0.
    /// </summary>
    /// <exception cref="ArgumentException">The table lacks one of the tickers.</exception>
    public Matrix<double> Returns(ReturnTable returns)
    {
        ArgumentNullException.ThrowIfNull(returns);
        return Returns(returns.Cells, PickerFor(returns.Index)).ToMatrix();
    }

    internal ColumnPicker PickerFor(TickerIndex index) =>
        _source is var (source, picker) && source == index ? picker : new(index.Require(Tickers));

    /// <summary>The returns in a sample's window, less their means, and the means.</summary>
    internal (Dense Centred, double[] Means) Returns(StockSample stocks)
    {
        if (_source?.Picker == stocks.Picker)
        {
            // The standardised stocks are already in the cache.
            using var workspace = new Workspace(1, Count, Tickers.Count);
            var weights = Portfolios.CopyTo(workspace[0]).Scale([], stocks.Deviations);
            var centred = new Dense(Count, stocks.Values.Rows).AddProductTranspose(1, weights, stocks.Values);
            return (centred.Transpose(), Portfolios * stocks.Means);
        }

        var returns = Returns(stocks.Universe.Window.Cells, PickerFor(stocks.Universe.Window.Index));
        return (returns, returns.CentreColumns());
    }

    /// <summary>
    /// The returns for rows that hold the tickers in these columns. A row's result does not depend on the other rows.
    /// </summary>
    internal Dense Returns(Dense rows, ColumnPicker columns)
    {
        using var workspace = new Workspace(1, 1, columns.Count);
        var returns = new Dense(rows.Rows, Count);
        for (var t = 0; t < rows.Rows; t++)
        {
            MatrixVector.Multiply(Portfolios, columns.Copy(rows.SliceRows(t, 1), workspace[0]).Row(0), returns.Row(t));
        }

        return returns;
    }
}

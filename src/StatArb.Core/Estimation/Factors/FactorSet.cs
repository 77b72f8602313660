using System.Text.Json.Serialization;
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
    internal FactorSet(string[] tickers, Dense portfolios)
    {
        Tickers = tickers.AsReadOnly();
        Portfolios = portfolios;
    }

    /// <summary>Takes ownership of portfolios of a sample's stocks.</summary>
    internal FactorSet(StockSample stocks, Dense portfolios)
        : this(stocks.Tickers, portfolios) => _source = (stocks.Universe.Window.Index, stocks.Picker);

    /// <summary>m: the number of factors.</summary>
    public int Count => Portfolios.Rows;

    /// <summary>The tickers that the portfolios hold.</summary>
    public IReadOnlyList<string> Tickers { get; }

    /// <summary>ω: a row for each ticker and a column for each factor.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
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
        _source is { } source && source.Index == index ? source.Picker : new(index.Require(Tickers));

    /// <summary>
    /// The returns for rows that hold the tickers in these columns. A row's result does not depend on the other rows.
    /// </summary>
    internal Dense Returns(Dense rows, ColumnPicker columns)
    {
        using var workspace = new Workspace(1, 1, columns.Count);
        var returns = new Dense(rows.Rows, Count);
        for (var t = 0; t < rows.Rows; t++)
        {
            var held = columns.Copy(rows.SliceRows(t, 1), workspace[0]);
            MatrixVector.Multiply(Portfolios, held.Row(0), returns.Row(t));
        }

        return returns;
    }
}

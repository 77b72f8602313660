using StatArb.Core.Data;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>Carries a fit's spreads forward, one row of a table at a time, with the fitted ω, α and β.</summary>
internal sealed class SpreadTracker(
    SpreadDefinition definition,
    double periodsPerYear,
    TickerIndex columns,
    ReadOnlySpan<double> start
)
{
    private readonly ColumnPicker _stocks = new(columns.Require(definition.Tickers));
    private readonly ColumnPicker _factors = definition.Factors.PickerFor(columns);
    private readonly double[] _spreads = start.ToArray();
    private readonly Dense _returns = new(1, definition.Tickers.Length);

    public ReadOnlySpan<double> Spreads => _spreads;

    /// <summary>
    /// Moves over these rows, and writes the spreads after each to <paramref name="path"/> if there is one.
    /// </summary>
    public void Advance(Dense rows, Dense? path = null)
    {
        var factorReturns = definition.Factors.Returns(rows, _factors);
        for (var t = 0; t < rows.Rows; t++)
        {
            var returns = _stocks.Copy(rows.SliceRows(t, 1), _returns).Row(0);
            for (var i = 0; i < _spreads.Length; i++)
            {
                var explained = Vectors.Dot(definition.Model.Parts.Beta.Row(i), factorReturns.Row(t));
                _spreads[i] += returns[i] - (definition.Alpha[i] / periodsPerYear) - explained;
            }

            if (path is { } target)
            {
                _spreads.CopyTo(target.Row(t));
            }
        }
    }
}

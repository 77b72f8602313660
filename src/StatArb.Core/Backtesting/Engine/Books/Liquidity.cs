using MathNet.Numerics.Statistics;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// Each stock's recent mean traded value V and volatility s at each close, from that close and earlier ones alone.
/// A stock with no recent value keeps its last mean. One that never had any takes the median stock's.
/// </summary>
internal sealed class Liquidity
{
    /// <summary>
    /// V before any stock has a value: so large that there is no impact and no limit on participation.
    /// </summary>
    private const double Unlimited = 1e100;

    private readonly Dense _tradedValue;
    private readonly Dense _unitImpact;

    private Liquidity(ReturnTable table, DatedTable tradedValues, int lookback)
    {
        var rows = table.Dates.Count;
        var columns = table.Tickers.Count;
        var aligned = Align(tradedValues, table);
        var values = new RollingSums(aligned, lookback);
        var returns = new RollingSums(table.Cells, lookback);
        var latestMeans = new double[columns];
        Array.Fill(latestMeans, double.NaN);
        _tradedValue = new(rows, columns);
        _unitImpact = new(rows, columns);
        for (var row = 0; row < rows; row++)
        {
            values.MoveTo(row);
            returns.MoveTo(row);
            for (var j = 0; j < columns; j++)
            {
                latestMeans[j] = values.Count(j) > 0 ? Math.Max(values.Mean(j), 1) : latestMeans[j];
            }

            double? median = null;
            for (var j = 0; j < columns; j++)
            {
                var isKnown = !double.IsNaN(latestMeans[j]);
                var mean = isKnown || returns.Count(j) == 0 ? latestMeans[j] : median ??= Median(latestMeans);
                _tradedValue[row, j] = double.IsNaN(mean) ? Unlimited : mean;
                _unitImpact[row, j] = double.IsNaN(mean) ? 0 : Math.Sqrt(returns.Variance(j) / mean);
            }
        }
    }

    /// <summary>Null where the options have no traded values.</summary>
    public static Liquidity? Of(ReturnTable table, BacktestOptions options) =>
        options.TradedValue is { } values ? new(table, values, options.LiquidityRows) : null;

    /// <summary>V by column, in money.</summary>
    public ReadOnlySpan<double> TradedValueAt(int close) => _tradedValue.Row(close - 1);

    /// <summary>s/√V by column.</summary>
    public ReadOnlySpan<double> UnitImpactAt(int close) => _unitImpact.Row(close - 1);

    /// <summary>The traded values on the table's dates and tickers; NaN where they have none.</summary>
    private static Dense Align(DatedTable values, ReturnTable table)
    {
        int[] sources = [.. table.Tickers.Select(values.Index.Find)];
        var aligned = new Dense(table.Dates.Count, sources.Length);
        for (var row = 0; row < aligned.Rows; row++)
        {
            var sourceRow = values.RowOf(table.Dates[row]);
            for (var j = 0; j < sources.Length; j++)
            {
                aligned[row, j] = sourceRow < 0 || sources[j] < 0 ? double.NaN : values.Cells[sourceRow, sources[j]];
            }
        }

        return aligned;
    }

    private static double Median(double[] means) =>
        ArrayStatistics.MedianInplace(Array.FindAll(means, mean => !double.IsNaN(mean)));
}

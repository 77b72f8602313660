using System.Runtime.CompilerServices;
using StatArb.Core.Data;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;
using StatArb.Core.Numerics.Spectrum;

namespace StatArb.Core.Estimation;

/// <summary>
/// The paper's treatment of a panel that holds only survivors. It uses the whole sample, so it is for replication, not
/// for trading.
/// </summary>
public static class Survivorship
{
    /// <summary>
    /// Keeps the tickers that have a return on every date, and subtracts from the stocks' returns the intercept of
    /// their first eigenportfolio on the benchmark. The result carries a <see cref="DataFindingKind.LookAhead"/> note,
    /// which a backtest repeats.
    /// </summary>
    /// <param name="sample">The whole sample, as prices or returns.</param>
    /// <param name="benchmark">The market index's ticker. Its returns stay as they are.</param>
    /// <exception cref="ArgumentException">
    /// The benchmark is unknown, incomplete or constant, or no stock is complete.
    /// </exception>
    public static ReturnTable AdjustWithLookAhead(DatedTable sample, string benchmark)
    {
        var returns = Guard.NotNull(sample).AsReturns();
        var (days, market) = (returns.Dates.Count, returns.Index.Require(benchmark, nameof(benchmark)));
        Guard.AtLeast(days, 3, "The number of returns");
        bool IsComplete(int column) =>
            returns.Coverage.IsListed(column, 0) && returns.Coverage.LongestGap(column, days) == 0;
        int[] complete = [.. Enumerable.Range(0, returns.Tickers.Count).Where(IsComplete)];
        var varying = new Universe(returns);
        if (!complete.Contains(market) || !varying.HasPrices(market))
        {
            throw new ArgumentException(
                $"The survivorship adjustment needs a benchmark that moves and has a price on every day, but {benchmark} does not.",
                nameof(benchmark)
            );
        }

        // Returns just made from prices are ours to overwrite, which spares a second table.
        var cells = new ColumnPicker(complete).Copy(
            returns.Cells,
            returns == sample ? new(days, complete.Length) : returns.Cells.Slice(0, days, 0, complete.Length)
        );
        var moments = new ColumnMoments(cells);
        double[] scales =
        [
            .. complete.Select((j, k) => j != market && varying.HasPrices(j) ? 1 / Math.Sqrt(moments.Squares[k]) : 0),
        ];
        if (!scales.Any(scale => scale > 0))
        {
            throw new ArgumentException(
                "The survivorship adjustment needs stocks that have a price on every day, but there is none.",
                nameof(sample)
            );
        }

        market = Array.IndexOf(complete, market);
        var portfolio = cells * FirstEigenportfolio(cells, moments.Means.ToArray(), scales);
        var (intercept, _) = MathNet.Numerics.Fit.Line(cells.Column(market), portfolio);
        double[] drift = [.. scales.Select((_, k) => k == market ? 0 : intercept)];
        for (var t = 0; t < days; t++)
        {
            Vectors.AddScaled(-1, drift, cells.Row(t));
        }

        var note = FormattableString.Invariant(
            $"Look-ahead: only the {complete.Length - 1} stocks with a price on every day were kept, and a drift of {1e4 * intercept:0.##} bp a period, fitted on the whole sample, was taken from their returns."
        );
        return new(returns.DateSegment, returns.Index.Select(complete), cells, returns.Coverage.Select(complete))
        {
            Notes = [.. returns.Notes, new(DataFindingKind.LookAhead, null, null, note)],
        };
    }

    /// <summary>
    /// Multiplies by the correlation matrix without forming it or copying the table: one pass over the rows for each
    /// step.
    /// </summary>
    private static double[] FirstEigenportfolio(Dense returns, double[] means, double[] scales)
    {
        var weights = new double[means.Length];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Correlate(ReadOnlySpan<double> x, Span<double> y)
        {
            x.CopyTo(weights);
            Vectors.Scale(scales, weights);
            var mean = Vectors.Dot(means, weights);
            y.Clear();
            for (var t = 0; t < returns.Rows; t++)
            {
                // These multipliers sum to zero, so the rows need no centring.
                Vectors.AddScaled(Vectors.Dot(returns.Row(t), weights) - mean, returns.Row(t), y);
            }

            Vectors.Scale(scales, y);
        }

        var pair = Lanczos.Largest(Correlate, means.Length, 1)
            ?? throw new ArgumentException("The stocks have no distinct first eigenportfolio.", nameof(returns));
        pair.Vectors.Row(0).CopyTo(weights);
        Vectors.Scale(scales, weights);
        Eigenportfolios.Normalize(weights);
        return weights;
    }
}
